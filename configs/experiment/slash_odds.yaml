# @package _global_
# The probabilistic model of the paper.
defaults: [slash_paper, _self_]

task:
  model:
    kind: odds

trainer:
  learning_rate: 1.0e-1
