epochs: 10  # At most; the learning rate falls to zero over them.
patience: 3  # Epochs without a better dev figure before stopping.
batch_tokens: 1024  # Subwords in a padded batch, in each process.
accumulate: 1  # Batches in each step of the optimiser.
learning_rate: 2.0e-3
encoder_learning_rate: 2.0e-4
weight_decay: 0.01
max_gradient_norm: 1.0
gradient_checkpointing: false  # Less memory for more time: each tuned layer of the encoder runs twice.
workers: null  # Processes that prepare data ahead. By default 2 beside a GPU, and none on a CPU.
trackers: [tensorboard]  # Any of Accelerate's, such as wandb or mlflow, once it is installed.
