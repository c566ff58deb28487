# @package _global_
# The paper's joint model: a lattice CRF on sparse features. The four recipes of its comparison differ only in `mode`.
defaults:
  - override /task: spell
  - override /data: fce_esl
  - override /encoder: none

task:
  clean_share: 0.2

trainer:
  epochs: 2
  batch_tokens: 1024
  learning_rate: 5.0e-2
  weight_decay: 0.0
