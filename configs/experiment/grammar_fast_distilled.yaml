# @package _global_
# The last stage of checkpoints/grammar-fast: wider adapters, which learn from the same teachers as the large tagger.
defaults:
  - grammar_distilled

output_dir: runs/grammar_fast_distilled

encoder:
  name: distilbert/distilroberta-base
  layers: 3
  adapter_rank: 192

analyzer:
  name: syntax-fast

task:
  start_from: runs/grammar_fast_2
  model:
    width: 384
    spelling: true
  passes: 2
  phrases: 3000
  mix_seed: 50
  mix:
    erroneous: 0.6
    correct: 0.6
    prose: 0.35
    error_rate: 0.02
    prose_error_rate: 0.04

trainer:
  epochs: 6
  encoder_learning_rate: 7.0e-4
