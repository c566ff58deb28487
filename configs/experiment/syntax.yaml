# @package _global_
# The recipe of checkpoints/syntax.
defaults:
  - override /task: syntax
  - override /data: ewt_esl
  - override /encoder: minilm

trainer:
  epochs: 7
  batch_tokens: 768
  encoder_learning_rate: 3.0e-4
