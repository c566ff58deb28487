# @package _global_
# The teachers: `learnerfix jackknife` trains each on four fifths of FCE and W&I, as docs/grammar.md shows.
# Their lists for the other fifth are what the edit scorer of checkpoints/rerank learns from.
defaults:
  - grammar_teacher
  - override /data: everyday_fce_wi

output_dir: runs/grammar_teacher_2

data:
  train: null

encoder:
  dropout: 0.1

task:
  start_from: runs/grammar_teacher
  mix_seed: 10
  pretraining:
    - {correct: 0.5, error_rate: 0.02, prose_error_rate: 0.04, each_kind: 150}
    - {correct: 0.5, error_rate: 0.01, prose_error_rate: 0.02, each_kind: 150}
  mix:
    last_documents: null
    erroneous: 1.0
    correct: 0.7
    prose: 0.08
    error_rate: 0.005
    prose_error_rate: 0.01
    messages: 0.04
    each_kind: 100
    drills: 0.4

trainer:
  batch_tokens: 2560
  learning_rate: 5.0e-4
  encoder_learning_rate: 8.0e-4
