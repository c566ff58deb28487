# @package _global_
# A large encoder tuned whole. It needs a GPU, and its settings are a starting point that has not been measured.
defaults:
  - override /task: grammar
  - override /data: prose_fce_wi
  - override /encoder: minilm

encoder:
  name: FacebookAI/roberta-large
  tune_embeddings: true
  dropout: 0.1

task:
  phrases: 5000
  pretraining:  # The last stage takes the last essays. To add Lang-8, see docs/grammar.md.
    - {last_documents: null, prose: 1.0, error_rate: 0.05, prose_error_rate: 0.1, correct: 0.2}
    - {last_documents: null, prose: 0.3, error_rate: 0.03, correct: 0.2}
    - {last_documents: null, prose: 0.1, error_rate: 0.0, correct: 0.5}
  mix: {last_documents: 3000, prose: 0.05, error_rate: 0.0, prose_error_rate: 0.0, messages: 0.05}

trainer:
  epochs: 3
  batch_tokens: 8192
  learning_rate: 3.0e-4
  encoder_learning_rate: 1.0e-5
