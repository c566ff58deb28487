# @package _global_
# The last stage of checkpoints/grammar-large: W&I in its own share of correct sentences, and a little generated text.
defaults:
  - grammar_large_3

output_dir: runs/grammar_large_4

task:
  start_from: runs/grammar_large_3
  mix_seed: 3
  dev_sentences: 3000
  mix:
    last_documents: 3000  # W&I.
    erroneous: 0.7
    correct: 0.7
    prose: 0.03
    error_rate: 0.0
    prose_error_rate: 0.0
    each_kind: 70
    drills: 0.3

trainer:
  learning_rate: 1.5e-4
  encoder_learning_rate: 3.0e-4
