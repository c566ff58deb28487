# @package _global_
# The recipe of checkpoints/spell.
defaults:
  - override /task: spell
  - override /data: fce_wi_ewt_esl

task:
  int8: true
  tagger: grammar
  clean_share: 0.2

trainer:
  epochs: 2
  batch_tokens: 1024
