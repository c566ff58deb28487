# @package _global_
# A large encoder tuned whole. It needs a GPU, and its settings are a starting point that has not been measured.
defaults:
  - override /task: tense
  - override /data: fce_wi
  - override /encoder: minilm

encoder:
  name: FacebookAI/roberta-large
  tune_embeddings: true
  dropout: 0.1

task:
  generated:
    epochs: 4
    versions: 4

trainer:
  epochs: 5
  batch_tokens: 4096
  learning_rate: 5.0e-4
  encoder_learning_rate: 1.0e-5
