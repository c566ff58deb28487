# @package _global_
# The published check as it stands. Its three numbers were chosen on the dev sets of these histories.
defaults:
  - override /task: proofread
  - override /encoder: none

data:
  corpora: [ja_starter, ja_learner, jsprimer, rails]

task:
  formula:
    alpha: 1.0  # The weight of two words' edit distance,
    beta: 1.0  # and of their distance in meaning.
    threshold: 0.4  # The greatest distance at which a case applies.

trainer:
  epochs: 1
  learning_rate: 2.0e-2
