# @package _global_
# Spelling alone.
defaults: [spell_paper, _self_]

task:
  model:
    mode: spelling
