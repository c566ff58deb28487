# @package _global_
# Tagging alone, on the words as written.
defaults: [spell_paper, _self_]

task:
  model:
    mode: tagging
