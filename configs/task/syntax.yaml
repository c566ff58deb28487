name: syntax
model:
  width: 512
  dropout: 0.15
start_from: null  # A shipped name or a checkpoint folder to go on from. Its model and encoder become the defaults.
int8: false  # Predict in int8 where the processor can.
