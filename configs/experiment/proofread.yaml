# @package _global_
# The recipe of checkpoints/proofread.
defaults:
  - override /task: proofread

data:
  corpora: [ja_starter, ja_learner, jsprimer, rails]
