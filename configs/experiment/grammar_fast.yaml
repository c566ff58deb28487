# @package _global_
# The first stage of checkpoints/grammar-fast: three layers of DistilRoBERTa, which also spell.
# Fewer and fewer of the errors are generated.
defaults:
  - override /task: grammar
  - override /data: files
  - override /encoder: roberta_lora

output_dir: runs/grammar_fast

data:
  corpora: [tatoeba, common_voice, stories, onestop, clear, realec, fce, wi]
  train: runs/labels  # docs/grammar.md says how to get them.

encoder:
  name: distilbert/distilroberta-base
  layers: 3
  adapter_rank: 64

analyzer:
  name: syntax-fast

task:
  model:
    width: 384
    neighbours: true
    landings: true
    spelling: true
  wide_tags: true
  passages: true
  passes: 2  # On dev the second gains three points, and two more gain 0.3.
  int8: true
  phrases: 3000
  pretraining:
    - last_documents: null
      erroneous: 0.75
      correct: 0.1
      labelled: 0.0
      prose: 0.1
      error_rate: 0.05
      prose_error_rate: 0.1
      messages: 0.1
      each_kind: 300
      drills: 0.6
    - last_documents: 4824  # FCE and W&I.
      correct: 0.35
      labelled: 1.0
      prose: 0.05
      error_rate: 0.025
      prose_error_rate: 0.05
      messages: 0.06
      each_kind: 250
      drills: 0.6
  mix:
    last_documents: 3000  # W&I.
    correct: 0.8
    labelled: 0.4
    prose: 0.05
    error_rate: 0.0
    prose_error_rate: 0.0
    messages: 0.04
    each_kind: 90
    drills: 0.4

trainer:
  epochs: 1
  batch_tokens: 704
  accumulate: 2
  encoder_learning_rate: 8.0e-4
