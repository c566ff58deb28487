# Lists for a reranker, each from a corrector that did not train on its sentence. Takes every setting of train.py.
defaults:
  - train
  - _self_
  - override task: grammar

output_dir: runs/jackknife  # The same command continues what is there.
folds: 10
fold: null  # Counted from 0. By default, each in turn.
top: 10  # Hypotheses in a list.
lists: ${output_dir}/lists  # The folder to give the reranker as data.train.
