# Adapters in layers 6 to 8 of a multilingual encoder, over cached lower layers.
defaults: [minilm_top, _self_]

name: FacebookAI/xlm-roberta-base
layers: 8
