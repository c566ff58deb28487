# @package _global_
# The recipe of checkpoints/tense-fast.
defaults:
  - override /task: tense
  - override /data: fce_wi
  - override /encoder: minilm_top

analyzer:
  name: syntax-fast

encoder:
  layers: 4
  tuned_layers: 2

task:
  generated:
    epochs: 1
    versions: 1

trainer:
  epochs: 3
  batch_tokens: 2048
  encoder_learning_rate: 2.0e-3
