# @package _global_
defaults:
  - override /data: ja_starter
  - override /encoder: xlmr_top

task:
  name: proofread
  start_from: null  # A shipped name or a checkpoint folder to go on from. Its model and encoder become the defaults.
  int8: false  # Predict in int8 where the processor can.
  evidence:  # What the scorer sees.
    keys: true
    word_match: true
    counts: true
    naturalness: true
    embedding: true
  formula: null  # The published check, in place of the scorer. See experiment=proofread_formula.
  retriever_trainer:  # What differs from `trainer` while the retriever learns.
    epochs: 5
    patience: 5
    batch_tokens: 512
    learning_rate: 3.0e-3
    encoder_learning_rate: 1.5e-3

trainer:
  epochs: 12
  patience: 12
  learning_rate: 3.0e-3
  weight_decay: 0.05
