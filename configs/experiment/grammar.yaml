# @package _global_
# The first stage of checkpoints/grammar: erroneous sentences first, with more errors generated in them, and W&I last.
defaults:
  - override /task: grammar
  - override /data: prose_fce_wi
  - override /encoder: roberta_lora

task:
  int8: true
  dev_sentences: 1500
  pretraining:  # Fewer and fewer of the errors are generated.
    - last_documents: null
      correct: 0.25
      prose: 0.35
      error_rate: 0.07
      prose_error_rate: 0.1
      messages: 0.1
    - last_documents: null
      correct: 0.3
      prose: 0.2
      error_rate: 0.05
      prose_error_rate: 0.07
      messages: 0.1
    - last_documents: null
      correct: 0.4
      prose: 0.12
      error_rate: 0.02
      prose_error_rate: 0.04
      messages: 0.08
  mix:
    last_documents: 3000
    erroneous: 1.0
    correct: 0.8
    prose: 0.12
    error_rate: 0.0
    prose_error_rate: 0.0
    messages: 0.06

trainer:
  epochs: 1
  batch_tokens: 704
  learning_rate: 5.0e-4
  encoder_learning_rate: 7.0e-4
