# @package _global_
# G-SVM: a max-margin classifier of each phrase, on local and global features.
defaults: [tense_ucrf, _self_]

task:
  model:
    objective: margin
