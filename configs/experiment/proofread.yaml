# @package _global_
# The first stage of checkpoints/proofread.
defaults:
  - override /task: proofread

data:
  corpora: [ja_starter, ja_learner, jsprimer, rails, ja_prose]

task:
  int8: true
  general_histories: [starter, learner]
  language_model: FacebookAI/xlm-roberta-base
  reads_cases: true
  scorer_trainer:
    batch_tokens: 2048

trainer:
  epochs: 8
  batch_tokens: 256
