# Fits a checkpoint's thresholds, calibration and stacking to other dev data. Its weights stay.
defaults:
  - common
  - _self_
  - data: files
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

checkpoint: null  # A shipped name, or a folder. It is left as it is.
output_dir: runs/tune-${now:%Y%m%d-%H%M%S}  # Gets the new checkpoint.
min_precision: 62  # For grammar. The threshold is chosen to reach it, if it can be reached.
in_correct: false  # For grammar. Fit the confidences and the threshold that `correct` has with this tagger instead.
in_best: false  # The same for `correct --quality best`, which then uses the reranker beside this tagger.
