# @package _global_
# The paper's joint model on all that checkpoints/spell learned from, generated errors included.
defaults:
  - spell_paper
  - override /data: prose_fce_wi_ewt_esl

data:
  train: runs/labels  # docs/grammar.md says how to get them.

task:
  generated_share: 0.7
  prose_share: 0.1
  every_slip: true
  drills: true
