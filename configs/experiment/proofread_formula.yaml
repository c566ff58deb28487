# @package _global_
# The published check as it stands. Of twelve choices of its three numbers, none did better on the dev sentences of
# ja_learner, jsprimer and rails.
defaults:
  - override /task: proofread
  - override /encoder: none

task:
  formula:
    alpha: 1.0  # The weight of two words' edit distance,
    beta: 1.0  # and of their distance in meaning.
    threshold: 0.2  # The greatest distance at which a case applies.

trainer:
  epochs: 1
  learning_rate: 2.0e-2
