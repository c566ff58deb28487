# @package _global_
# More slips for the detector, and the check again. checkpoints/proofread had this with task.slip_rounds=0.
defaults: [proofread, _self_]

output_dir: runs/proofread_2

task:
  start_from: runs/proofread
  train_retriever: false
  train_scorer: false
  slip_rounds: 4
  slip_trainer:
    epochs: 3
