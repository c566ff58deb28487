# @package _global_
defaults:
  - override /encoder: minilm

task:
  name: grammar
  model:
    width: 512  # Of the layer under the detection and operation heads.
    dropout: 0.05
    neighbours: false  # Judge a word by the gaps on each side of it, as well as by its own state.
    landings: false  # Judge a move by the gap where it ends, as well as by the word where it starts.
    spelling: false  # Choose among candidates for each unknown word, so that no spell model is needed.
  start_from: null  # A shipped name or a checkpoint folder to go on from. Its model and encoder become the defaults.
  start_share: 0.0  # What is scored and saved is an average with the start's weights, which have this share of it.
  teachers: []  # Grammar checkpoints that tag each batch. The model then learns their probabilities, not the corrections.
  unlabelled: []  # Files of learners' essays for the teachers to tag. Any corrections in them are ignored.
  wide_tags: false  # Add operations for degrees, adverbs, and moving a word past several.
  passages: false  # Read a possible fragment, such as "Because…", together with the sentence before it.
  passes: 4  # Of prediction, at most. Each reads again the sentences that the last one changed.
  textbook_rules: false  # Has no effect. Commands and recipes that set it still run.
  int8: false  # Predict in int8 where the processor can.
  phrases: 2000  # How many words and short phrases the tagger can write, beside what its transforms make.
  dev_sentences: 3000  # At most so many are decoded after each epoch.
  min_precision: 62  # The threshold is chosen on dev to reach it, if it can be reached.
  mix:  # What an epoch trains on.
    erroneous: 1.0  # The share that is taken of the sentences with errors,
    correct: 1.0  # of the other sentences of the same essays,
    labelled: 1.0  # of the sentences that `learnerfix label` corrected,
    unlabelled: 1.0  # of the sentences of `task.unlabelled`,
    prose: 1.0  # and of the documents that have no correction at all.
    last_documents: null  # Take only the last so many of the essays that people corrected.
    error_rate: 0.05  # Errors generated for each word of an essay,
    prose_error_rate: 0.1  # and for each word of prose.
    messages: 0.1  # The share of sentences that lose capitals and punctuation, as in a typed message.
    each_kind: 0  # Sentences generated for each kind of error in a learner's grammar. Above 0, the data is parsed.
    drills: 0.0  # The share that is taken of the model-written correct sentences.
  mix_seed: 0  # A stage that goes on from another draws other sentences if this differs.
  pretraining: []  # Epochs that come first, each given as its changes to `mix`.

trainer:
  epochs: 6
  learning_rate: 1.0e-3
