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
  general_histories: []  # The folders of those that mend errors, and so should leave anyone's finished text alone.
  language_model: null  # A masked one, by hub name or folder. With it a check reads each result, and slips are found.
  reads_cases: false  # The check also reads each case's own sentence, to see how much its correction helped there.
  slip_rounds: 1.5  # Times that each finished sentence gets generated slips.
  real_slips: 100000  # The most sentences that are taken from a corpus of slips.
  checked_cases: 1000  # The most of each history that the check learns from.
  train_retriever: true  # Or it stays as `start_from` has it.
  train_scorer: true  # So too the scorer, in a model with a check.
  retriever_trainer:  # What differs from `trainer` while the retriever learns.
    epochs: 5
    patience: 5
    batch_tokens: 512
    learning_rate: 3.0e-3
    encoder_learning_rate: 1.5e-3
  scorer_trainer:  # With a language model, `trainer` is the check's, and these two learn before it.
    epochs: 8
    learning_rate: 2.0e-3
  slip_trainer:
    epochs: 8
    batch_tokens: 1536
    learning_rate: 2.0e-3

trainer:
  epochs: 12
  patience: 12
  learning_rate: 3.0e-3
  weight_decay: 0.05
