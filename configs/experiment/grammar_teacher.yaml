# @package _global_
# What the teachers start from: generated errors, REALEC and the first large tagger's labels. It needs a GPU.
# It reads no sentence of FCE or W&I with its correction, so that grammar_teacher_2 can hold any of them out.
defaults:
  - override /task: grammar
  - override /data: everyday_fce_wi_realec
  - override /encoder: roberta_large

output_dir: runs/grammar_teacher

data:
  train: runs/labels  # docs/grammar.md says how to get them.

task:
  model:
    neighbours: true
    landings: true
  wide_tags: true
  passages: true
  int8: true
  phrases: 5000
  mix:
    last_documents: 3165  # REALEC. The other essays only lend the patterns of their errors.
    erroneous: 0.5
    correct: 0.3
    prose: 0.8
    error_rate: 0.05
    prose_error_rate: 0.1
    messages: 0.05
    each_kind: 500
    drills: 0.6

trainer:
  epochs: 1
  batch_tokens: 5120
  learning_rate: 8.0e-4
  encoder_learning_rate: 1.0e-3
