# @package _global_
# The second stage of checkpoints/grammar-fast: all the labelled essays, twice, and then mostly W&I.
defaults:
  - grammar_fast

output_dir: runs/grammar_fast_2

data:
  corpora: [tatoeba, common_voice, stories, onestop, clear, fce, wi]

task:
  start_from: runs/grammar_fast
  start_share: 0.5
  mix_seed: 10
  pretraining:
    - last_documents: 4824  # FCE and W&I.
      erroneous: 0.3
      correct: 0.1
      labelled: 1.0
      prose: 0.08
      prose_error_rate: 0.07
      each_kind: 200
      drills: 0.5
    - last_documents: 4824
      erroneous: 0.3
      correct: 0.1
      labelled: 1.0
      prose: 0.04
      prose_error_rate: 0.04
      each_kind: 150
      drills: 0.5
  mix:
    erroneous: 0.6
    correct: 0.5
    labelled: 0.25

trainer:
  learning_rate: 7.0e-4
  encoder_learning_rate: 7.0e-4
