# @package _global_
# The recipe of checkpoints/slash.
defaults:
  - override /task: slash

data:
  corpora: [slash_starter, clauses, phrases, verse]

task:
  model:
    dropout: 0.3
    set_phrases: true
  int8: true
  start_from: null
  styles:
    phrase: starter/
    clause: clauses/
    prose: phrases/
    verse: verse/

trainer:
  epochs: 6
  batch_tokens: 512
  learning_rate: 1.5e-3
