# Adapters in the top of RoBERTa, over cached lower layers.
defaults: [minilm_top, _self_]

name: FacebookAI/roberta-base
tuned_layers: 4
