# @package _global_
# The last stage of checkpoints/proofread: more slips for the detector, and the check again.
defaults: [proofread, _self_]

output_dir: runs/proofread_2

task:
  start_from: runs/proofread
  train_retriever: false
  train_scorer: false
  slip_rounds: 4
  slip_trainer:
    epochs: 3
