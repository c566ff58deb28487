defaults:
  - common
  - _self_
  - data: starter
  - analyzer: null
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

checkpoint: ???  # A shipped name, or a folder.
split: dev
threshold: null  # Else the checkpoint's own.
analyzer:
  name: null  # Else the one that the checkpoint was trained with.
output_dir: runs/evaluate-${now:%Y%m%d-%H%M%S}
