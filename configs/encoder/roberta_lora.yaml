# Adapters in every layer of RoBERTa.
defaults: [minilm, _self_]

name: FacebookAI/roberta-base
adapter_rank: 32
