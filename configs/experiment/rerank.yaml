# @package _global_
# The recipe of checkpoints/rerank.
defaults:
  - override /task: rerank
  - override /encoder: roberta_top

data:
  corpora: [fce, wi, pillars, esc, t5_5best]

analyzer:
  name: syntax-fast

task:
  judge_sentences: 16384
  judge_trainer:
    epochs: 1
