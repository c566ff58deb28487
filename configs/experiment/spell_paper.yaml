# @package _global_
# The joint model of the paper's comparison. The four recipes share this short schedule and differ only in `mode`.
defaults:
  - override /task: spell
  - override /data: fce_esl

task:
  clean_share: 0.1

trainer:
  epochs: 1
