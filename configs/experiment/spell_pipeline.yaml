# @package _global_
# Spelling first, then tags for the chosen words.
defaults: [spell_paper, _self_]

task:
  model:
    mode: pipeline
