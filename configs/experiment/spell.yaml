# @package _global_
# The recipe of checkpoints/spell, which also had data.train=runs/labels. docs/grammar.md says how to get those.
defaults:
  - override /task: spell
  - override /data: prose_fce_wi_ewt_esl

task:
  int8: true
  tagger: grammar
  model:
    weighs_forms: true
  clean_share: 0.2
  generated_share: 0.7
  prose_share: 0.1
  every_slip: true
  drills: true

trainer:
  epochs: 3
  batch_tokens: 1024
