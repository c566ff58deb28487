# @package _global_
# A large encoder tuned whole. It needs a GPU, and its settings are a starting point that has not been measured.
defaults:
  - override /task: syntax
  - override /data: ewt_esl
  - override /encoder: minilm

encoder:
  name: FacebookAI/roberta-large
  tune_embeddings: true
  dropout: 0.1

trainer:
  epochs: 15
  batch_tokens: 4096
  learning_rate: 1.0e-3
  encoder_learning_rate: 1.0e-5
