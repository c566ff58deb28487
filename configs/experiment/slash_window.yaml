# @package _global_
# The baseline of the paper: the same SVM on a fixed window of words, tags, commas and earlier slashes.
defaults: [slash_paper, _self_]

task:
  model:
    kind: window
