# A small transformer on a SentencePiece vocabulary of the training text. It downloads nothing.
name: null
layers: 2
width: 128
vocabulary_size: 4000
tune_embeddings: true
dropout: 0.1
