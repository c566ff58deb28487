# @package _global_
defaults:
  - override /task: grammar
  - override /data: prose_fce_wi_realec
  - override /encoder: roberta_large

task:
  phrases: 5000
  dev_sentences: 1500
  mix:
    last_documents: 3165  # REALEC. The other essays only lend the patterns of their errors.
    erroneous: 0.75
    correct: 0.1
    prose: 0.08
    error_rate: 0.03
    prose_error_rate: 0.1
    messages: 0.05

trainer:
  epochs: 1
  batch_tokens: 704
  learning_rate: 5.0e-4
  encoder_learning_rate: 6.0e-4
