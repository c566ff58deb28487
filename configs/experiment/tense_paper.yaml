# @package _global_
# B-CRF, the paper's model: its features in a plain CRF with label transitions.
defaults:
  - override /task: tense
  - override /data: fce_wi
  - override /encoder: none

task:
  model:
    width: 0
    dropout: 0.0
  min_feature_count: 5
  generated:
    epochs: 0

trainer:
  epochs: 4
  batch_tokens: 8192
  learning_rate: 2.0e-2
