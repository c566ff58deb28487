# @package _global_
# The recipe of checkpoints/syntax-fast: a third of the depth and half the width.
defaults: [syntax, _self_]

encoder:
  layers: 2

task:
  model:
    width: 256

trainer:
  epochs: 3
  encoder_learning_rate: 6.0e-4
  learning_rate: 3.0e-3
