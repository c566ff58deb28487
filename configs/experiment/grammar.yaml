# @package _global_
# The recipe of checkpoints/grammar: erroneous sentences first, with more errors generated in them, and W&I last.
# It takes about a third of the sentences, to suit a slow CPU. Raise the shares on a faster machine.
defaults:
  - override /task: grammar
  - override /data: prose_fce_wi
  - override /encoder: roberta_lora

task:
  dev_sentences: 800
  pretraining:
    - last_documents: null
      erroneous: 0.29
      correct: 0.05
      prose: 0.015
      error_rate: 0.07
      prose_error_rate: 0.08
      messages: 0.1
  mix:
    last_documents: 3000
    erroneous: 0.32
    correct: 0.18
    prose: 0.03
    error_rate: 0.0
    prose_error_rate: 0.0
    messages: 0.06

trainer:
  epochs: 1
  batch_tokens: 512
  learning_rate: 5.0e-4
  encoder_learning_rate: 7.0e-4
