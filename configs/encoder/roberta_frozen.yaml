# The output of RoBERTa's eighth layer, cached. Nothing in it is trained.
defaults: [minilm, _self_]

name: FacebookAI/roberta-base
layers: 8
tuned_layers: 0
focus: true
