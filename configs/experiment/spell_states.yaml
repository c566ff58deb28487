# @package _global_
# The spelling model on the grammar tagger's states. Of its own encoder, only the embeddings and one layer are left.
defaults:
  - spell

encoder:
  layers: 1
  tuned_layers: 1

task:
  model:
    tagger_states: true
