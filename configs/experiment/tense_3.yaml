# @package _global_
# The last stage of checkpoints/tense: FCE and W&I again, with lone sentences from those and from edited prose.
defaults:
  - tense
  - override /data: everyday_fce_wi

output_dir: runs/tense_3

task:
  start_from: runs/tense_2
  generated:
    epochs: 0
    sentences: 14000

trainer:
  epochs: 2
  learning_rate: 5.0e-4
  encoder_learning_rate: 4.0e-4
