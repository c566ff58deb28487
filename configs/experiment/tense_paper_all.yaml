# @package _global_
# The paper's model on the essays and lone sentences that checkpoints/tense learned from.
defaults:
  - tense_paper
  - override /data: everyday_fce_wi_realec

data:
  train: runs/labels  # docs/grammar.md says how to get them.

task:
  generated:
    sentences: 14000
