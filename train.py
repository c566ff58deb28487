"""Train a model: `python train.py task=tense`."""

from learnerfix_nn.cli.train import main

if __name__ == "__main__":
    main()
