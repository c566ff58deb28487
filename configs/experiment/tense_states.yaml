# @package _global_
# The tense model on the grammar tagger's states, with no encoder of its own.
defaults:
  - tense
  - override /encoder: none

task:
  model:
    tagger_states: true
