name: syntax
model:
  width: 512
  dropout: 0.15
