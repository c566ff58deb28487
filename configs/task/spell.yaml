# @package _global_
defaults:
  - override /encoder: minilm_top

task:
  name: spell
  start_from: null  # A shipped name or a checkpoint folder to go on from. Its model and encoder become the defaults.
  int8: false  # Predict in int8 where the processor can.
  model:
    width: 256
    dropout: 0.1
    mode: joint  # Or pipeline (words first, then their tags), spelling (no tags), tagging (no corrections).
    weighs_forms: false  # Score "don't" for "dont" and "taught" for "teached". Otherwise they are taken as certain.
    tagger_states: false  # Read the states of `task.tagger`, beside the encoder's.
  tagger: null  # A grammar checkpoint to consult on doubtful words. It must not have been trained on the dev data.
  clean_share: 1.0  # How many of the essays' sentences with no misspelling to train on.
  generated_share: 0.0  # How many of the essays to train on again, corrected and then given generated errors.
  prose_share: null  # If set, a document with no edits is prose: this share is taken, and each sentence with an unknown word.
  every_slip: false  # Train on implausible candidates too, and put loanwords and a user's words into generated text.
  drills: false  # Add model-written sentences whose right words look like slips, as in "hand it in to me".

trainer:
  epochs: 6
  batch_tokens: 512
  learning_rate: 2.0e-3
  encoder_learning_rate: 1.0e-3
