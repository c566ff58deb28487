name: sentence-transformers/all-MiniLM-L6-v2  # A hub name or a folder.
layers: null  # Use only the first few.
tuned_layers: null  # Train only the top few; null trains them all.
tune_embeddings: false
adapter_rank: 0  # Above 0, train adapters in place of the layers' own weights.
focus: false  # Run the tuned layers only where the task looks, over cached lower layers.
dropout: 0.0
