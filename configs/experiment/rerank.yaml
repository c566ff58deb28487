# @package _global_
# The recipe of checkpoints/rerank-fast, which also has lists of our own correctors as data.train. It keeps only what
# carried over to a corpus and a corrector that were left out.
defaults:
  - override /task: rerank

data:
  corpora: [fce, wi, pillars, esc, t5_5best]

task:
  int8: true
  model:
    features:
      words: false
      tags: false
      function_words: false
      word_tags: false
      dependencies: false
      language_model: false
      agreement: false
    edit_words: false
    margin: 0.1
  tagger: grammar-large
  judge_trainer:
    epochs: 1

trainer:
  epochs: 4
