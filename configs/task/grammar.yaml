# @package _global_
defaults:
  - override /encoder: minilm

task:
  name: grammar
  model:
    width: 512  # Of the layer under the detection and operation heads.
    dropout: 0.05
  phrases: 2000  # How many words and short phrases the tagger can write, beside what its transforms make.
  dev_sentences: 3000  # At most so many are decoded after each epoch.
  min_precision: 62  # The threshold is chosen on dev to reach it, if it can be reached.
  mix:  # What an epoch trains on.
    erroneous: 1.0  # The share that is taken of the sentences with errors,
    correct: 1.0  # of the other sentences of the same essays,
    prose: 1.0  # and of the documents that have no correction at all.
    last_documents: null  # Take only the last so many essays.
    error_rate: 0.05  # Errors generated for each word of an essay,
    prose_error_rate: 0.1  # and for each word of prose.
    messages: 0.1  # The share of sentences that lose capitals and punctuation, as in a typed message.
  pretraining: []  # Epochs that come first, each given as its changes to `mix`.

trainer:
  epochs: 6
  learning_rate: 1.0e-3
