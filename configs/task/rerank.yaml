# @package _global_
defaults:
  - override /encoder: minilm_top

task:
  name: rerank
  start_from: null  # A shipped name or a checkpoint folder to go on from. Its model and encoder become the defaults.
  int8: false  # Predict in int8 where the processor can.
  model:
    loss: listwise  # Or perceptron.
    features:
      words: true  # The paper's five groups.
      tags: true
      function_words: true
      word_tags: true
      dependencies: true
      language_model: true  # The dense ones.
      agreement: true
      judge: true  # The edit scorer.
      combiner: true
    edit_words: true  # Whether the combiner sees an edit's words. From them it learns one corpus's annotators.
    margin: 0.0  # In right edits: what a hypothesis must be expected to gain over a ranked list's first.
  tagger: null  # A grammar checkpoint, whose probabilities the combiner reads. It must not know the lists' sentences.
  gold_candidate: false  # Put the gold sentence among the training candidates, as the paper does.
  language_model: distilbert/distilgpt2  # A hub name or a folder.
  judge_from: rerank-fast  # Where the data holds lists but no essays, the edit scorer is that of this checkpoint.
  judge_lists: null  # A corrector's lists for text that it did not train on. The edit scorer is then a cross-encoder of those.
  judge_adapters: null  # A grammar checkpoint with the same encoder, whose adapters the cross-encoder starts from.
  judge_trainer:  # What differs from `trainer` while the edit scorer learns.
    epochs: 3
    batch_tokens: 1536
    learning_rate: 1.5e-3
    encoder_learning_rate: 1.0e-3

trainer:
  epochs: 8
  patience: 8
  batch_tokens: 256  # Here, distinct candidates.
  learning_rate: 2.0e-2
