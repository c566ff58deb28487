# @package _global_
# A large encoder tuned whole. It needs a GPU, and its settings are a starting point that has not been measured.
defaults:
  - override /task: proofread
  - override /encoder: minilm

data:
  corpora: [ja_starter, ja_learner, jsprimer, rails]

encoder:
  name: FacebookAI/xlm-roberta-large
  tune_embeddings: true
  dropout: 0.1

task:
  retriever_trainer:
    batch_tokens: 4096
    learning_rate: 1.0e-3
    encoder_learning_rate: 1.0e-5

trainer:
  epochs: 12
  batch_tokens: 2048
  learning_rate: 3.0e-3
  encoder_learning_rate: 1.0e-5
