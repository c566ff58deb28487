# @package _global_
defaults:
  - override /data: slash_starter
  - override /encoder: roberta_frozen

task:
  name: slash
  model:
    kind: neural  # Or one of the paper's: odds, svm, window.
    width: 192
    dropout: 0.6  # A book of a hundred sentences is soon learned by heart.
    set_phrases: false  # Whether it sees how strongly the words at a boundary predict each other.
  start_from: slash  # A shipped name, a checkpoint folder, or null.
  int8: false  # Predict in int8 where the processor can.
  styles: null  # To learn several at once: {style: a part of its files' "folder/name"}.

trainer:
  epochs: 30
  patience: 30
  batch_tokens: 256
  learning_rate: 1.0e-3
