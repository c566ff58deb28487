# @package _global_
# The first stage of checkpoints/tense.
defaults:
  - override /task: tense
  - override /data: fce_wi
  - override /encoder: roberta_top

task:
  int8: true
  tagger: grammar
  generated:
    epochs: 1
    versions: 1

trainer:
  epochs: 3
  batch_tokens: 2048
