# @package _global_
# The recipe of checkpoints/rerank.
defaults:
  - override /task: rerank

data:
  corpora: [fce, wi, pillars, esc, t5_5best]

analyzer:
  name: syntax-fast

task:
  judge_trainer:
    epochs: 1
