# @package _global_
# The third stage of checkpoints/grammar: the labelled essays that the second did not see, and then W&I.
defaults:
  - grammar_2

output_dir: runs/grammar_3

task:
  start_from: runs/grammar_2
  start_share: 0.5  # On dev the average is better than either the start or the end.
  mix_seed: 20
  pretraining:
    - last_documents: null
      erroneous: 0.03
      correct: 0.01
      labelled: 0.9
      prose: 0.015
      prose_error_rate: 0.03
      messages: 0.03
      each_kind: 60
      drills: 0.2
  mix:
    erroneous: 0.3
    correct: 0.3
    prose: 0.025
    each_kind: 40
    drills: 0.2

trainer:
  learning_rate: 3.0e-4
  encoder_learning_rate: 4.0e-4
