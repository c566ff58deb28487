# @package _global_
# A tagger that is cheap enough to train once for each fold of `learnerfix jackknife` on a laptop.
defaults:
  - override /task: grammar
  - override /data: fce_wi
  - override /encoder: minilm

task:
  dev_sentences: 1000
  mix: {correct: 0.2, error_rate: 0.03, messages: 0.0}

trainer:
  epochs: 1
  batch_tokens: 768
