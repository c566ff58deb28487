# @package _global_
# U-CRF: the paper's CRF without label transitions.
defaults: [tense_paper, _self_]

task:
  model:
    transitions: false
