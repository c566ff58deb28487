# @package _global_
# A large encoder tuned whole. It needs a GPU, and its settings are a starting point that has not been measured.
defaults:
  - override /task: slash
  - override /data: clauses
  - override /encoder: minilm

encoder:
  name: FacebookAI/roberta-large
  tune_embeddings: true
  dropout: 0.1

task:
  model:
    dropout: 0.3
  start_from: null

trainer:
  epochs: 8
  batch_tokens: 2048
  learning_rate: 5.0e-4
  encoder_learning_rate: 1.0e-5
