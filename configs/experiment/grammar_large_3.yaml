# @package _global_
# The third stage of checkpoints/grammar-large: the second again, with other generated errors and fewer of them.
defaults:
  - grammar_large_2

output_dir: runs/grammar_large_3

task:
  start_from: runs/grammar_large_2
  model:
    neighbours: true
  mix_seed: 2
  mix:
    correct: 0.4
    prose: 0.04
    error_rate: 0.008
    prose_error_rate: 0.03
    each_kind: 300
    drills: 0.4

trainer:
  learning_rate: 3.5e-4
  encoder_learning_rate: 5.5e-4
