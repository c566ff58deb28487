# @package _global_
defaults:
  - override /encoder: minilm_top

task:
  name: tense
  start_from: null  # A shipped name or a checkpoint folder to go on from. Its model and encoder become the defaults.
  int8: false  # Predict in int8 where the processor can.
  model:
    width: 256  # Of the BiLSTM. At 0 there is none, and the features score the labels directly.
    dropout: 0.2
    global_features: true  # The templates over the previous verb phrase.
    features:  # The paper's table 1. Switching one off drops every template that holds it.
      tense: true
      head: true
      left: true
      right: true
      nsubj: true
      dobj: true
      aux: true
      prep: true
      xcomp: true
      tmod: true
      time: true
      advmod: true
      main-sub: true
      sub-main: true
    tagger_states: false  # Read the states of `task.tagger`, beside the encoder's or with encoder=none.
    transitions: true
    objective: crf  # Or margin: a max-margin classifier of each phrase alone.
  min_feature_count: 10
  tagger: null  # A grammar checkpoint to consult on doubtful phrases. It must not have been trained on the dev data.
  generated:  # Errors put into the corrected texts, trained on before the real ones.
    epochs: 6
    versions: 6  # How many differently corrupted copies those epochs take turns with.
    rate: 0.2
    sentences: 0  # So many lone sentences with such errors join the real essays. Texts with no edits then only give those.

trainer:
  epochs: 6
  learning_rate: 1.5e-3
  encoder_learning_rate: 1.0e-3
