# @package _global_
# The second stage of checkpoints/tense: REALEC and the large tagger's labels, which are noisier than the other essays.
defaults:
  - tense
  - override /data: realec

output_dir: runs/tense_2

data:
  train: runs/labels  # docs/grammar.md says how to get them.

task:
  start_from: runs/tense
  tagger: null  # Stacking is fitted in the last stage.
  generated:
    epochs: 0

trainer:
  epochs: 1
  learning_rate: 7.0e-4
  encoder_learning_rate: 5.0e-4
