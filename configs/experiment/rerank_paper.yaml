# @package _global_
# The published reranker: an averaged perceptron over the five sparse groups.
defaults:
  - override /task: rerank
  - override /data: t5_5best
  - override /encoder: none

task:
  model:
    loss: perceptron
    features:
      language_model: false
      agreement: false
      judge: false
      combiner: false
  gold_candidate: true

trainer:
  batch_tokens: 8
