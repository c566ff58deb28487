defaults:
  - common
  - _self_
  - data: starter
  - analyzer: null
  - override hydra/job_logging: none
  - override hydra/hydra_logging: none

checkpoint: null  # A shipped name, a pipeline such as correct, or a folder.
split: dev
threshold: null  # Else the checkpoint's own. For the correctors but spell.
style: null  # Else the checkpoint's first. For slash.
cases: null  # Else the data's train split. For proofread.
analyzer:
  name: null  # Else the one that the checkpoint was trained with.
output_dir: runs/evaluate-${now:%Y%m%d-%H%M%S}

# In place of a checkpoint, measure a recipe: the settings of train.py, in one string.
recipe: null
folds: 0  # Cross-validate over the training data.
sizes: null  # Or draw the figure on `split` against this [list] of numbers of training documents.
