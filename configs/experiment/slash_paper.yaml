# @package _global_
# The paper's best model: a second-degree SVM on the local structure, the two lengths and four words.
defaults:
  - override /task: slash
  - override /encoder: none

task:
  model:
    kind: svm
  start_from: null

trainer:
  epochs: 8
  learning_rate: 3.0e-2
