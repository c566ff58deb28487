# @package _global_
# A large encoder tuned whole. It needs a GPU, and its settings are a starting point that has not been measured.
defaults:
  - override /task: rerank
  - override /encoder: minilm

data:
  corpora: [fce, wi, pillars, esc, t5_5best]

encoder:
  name: FacebookAI/roberta-large
  tune_embeddings: true
  dropout: 0.1

task:
  judge_trainer:
    batch_tokens: 8192
    learning_rate: 5.0e-4
    encoder_learning_rate: 1.0e-5

trainer:
  epochs: 8
  batch_tokens: 1024
  learning_rate: 2.0e-2
  encoder_learning_rate: 1.0e-5
