# Adapters in all but the lowest layers of the large RoBERTa.
defaults: [minilm, _self_]

name: FacebookAI/roberta-large
tuned_layers: 20
adapter_rank: 16
