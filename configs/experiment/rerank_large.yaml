# @package _global_
# The recipe of checkpoints/rerank, which also has lists of our own correctors as data.train. It needs a GPU.
# Its edit scorer is a cross-encoder that learns from the teachers' lists.
defaults:
  - rerank
  - override /encoder: roberta_large

data:
  corpora: [pillars, esc, t5_5best]

encoder:
  dropout: 0.1

task:
  judge_lists: runs/grammar_teacher_2/lists
  judge_adapters: runs/grammar_teacher
  judge_trainer:
    batch_tokens: 6144
    learning_rate: 5.0e-4
    encoder_learning_rate: 7.0e-4
