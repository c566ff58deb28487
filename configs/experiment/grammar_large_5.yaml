# @package _global_
# Goes on from checkpoints/grammar-large: its third and fourth stages again under one schedule, with more clean prose.
# The shipped weights have not had it.
defaults:
  - grammar_large_4

output_dir: runs/grammar_large_5

encoder:
  dropout: 0.1  # It has seen these essays before, and grew surer of itself than dev bore out.

task:
  start_from: grammar-large
  model:
    landings: true
  mix_seed: 4
  pretraining:
    - last_documents: null
      correct: 0.35
      error_rate: 0.008
      prose_error_rate: 0.01
      each_kind: 130
      drills: 0.4
  mix:
    erroneous: 0.85
    correct: 0.85
    prose: 0.055
    each_kind: 50

trainer:
  accumulate: 2
  learning_rate: 4.0e-4
  encoder_learning_rate: 6.0e-4
