# @package _global_
# The recipe of checkpoints/spell.
defaults:
  - override /task: spell
  - override /data: fce_wi_ewt_esl

task:
  int8: true
  tagger: grammar
  model:
    weighs_forms: true
  clean_share: 0.2
  generated_share: 0.9
  drills: true

trainer:
  epochs: 3
  batch_tokens: 1024
