# Adapters in the top of MiniLM, over cached lower layers.
defaults: [minilm, _self_]

tuned_layers: 3
adapter_rank: 32
focus: true
