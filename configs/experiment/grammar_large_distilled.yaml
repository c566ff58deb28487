# @package _global_
# The last stage of checkpoints/grammar-large: it learns what six large taggers say together. It needs a GPU.
defaults:
  - override /task: grammar
  - override /data: everyday_fce_wi
  - override /encoder: roberta_large

output_dir: runs/grammar_large_distilled

task:
  start_from: runs/grammar_large_4
  teachers:
    - runs/grammar_large_4
    - runs/grammar_teacher_2/fold-0
    - runs/grammar_teacher_2/fold-1
    - runs/grammar_teacher_2/fold-2
    - runs/grammar_teacher_2/fold-3
    - runs/grammar_teacher_2/fold-4
  unlabelled: [runs/unlabelled]  # docs/grammar.md says which essays.
  model:
    neighbours: true
    landings: true
  wide_tags: true
  passages: true
  int8: true
  phrases: 5000
  dev_sentences: 6000
  mix_seed: 30
  mix:
    erroneous: 0.8
    correct: 0.8
    unlabelled: 0.8
    prose: 0.2
    error_rate: 0.01
    prose_error_rate: 0.02
    messages: 0.04
    each_kind: 250
    drills: 0.6

trainer:
  epochs: 4
  patience: 20
  batch_tokens: 6144
  learning_rate: 5.0e-4
  encoder_learning_rate: 8.0e-4
