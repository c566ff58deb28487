# @package _global_
# The first stage of checkpoints/grammar-large: REALEC, and errors generated from the essays' own patterns.
# grammar_large_2 to _4 go on from it in turn.
defaults:
  - override /task: grammar
  - override /data: everyday_fce_wi_realec
  - override /encoder: roberta_large

output_dir: runs/grammar_large

task:
  wide_tags: true
  int8: true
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
