# @package _global_
# SVM: a max-margin classifier of each phrase, on local features alone.
defaults: [tense_gsvm, _self_]

task:
  model:
    global_features: false
