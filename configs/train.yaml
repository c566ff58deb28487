defaults:
  - common
  - _self_
  - trainer: default
  - data: starter
  - encoder: minilm
  - analyzer: syntax
  - task: tense
  - experiment: null
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

output_dir: runs/${task.name}-${now:%Y%m%d-%H%M%S}
seed: 1
resume: false
deterministic: false  # On CUDA, use only kernels that repeat exactly. They are slower.
