# @package _global_
# The last stage of checkpoints/grammar: wider adapters, which learn from the same teachers as the large tagger.
defaults:
  - grammar_large_distilled
  - override /encoder: roberta_lora

output_dir: runs/grammar_distilled

encoder:
  adapter_rank: 48

task:
  start_from: runs/grammar_3
  mix_seed: 40
  mix:
    error_rate: 0.015

trainer:
  epochs: 5
  learning_rate: 7.0e-4
  encoder_learning_rate: 9.0e-4
