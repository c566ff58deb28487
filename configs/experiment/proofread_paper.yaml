# @package _global_
# The published check, with its weights learned: dependency keys and the word match, and no encoder.
defaults:
  - override /task: proofread
  - override /encoder: none

data:
  corpora: [ja_starter, ja_learner, jsprimer, rails]

task:
  evidence:
    counts: false
    naturalness: false
    embedding: false

trainer:
  epochs: 4
