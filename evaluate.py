"""Measure a model: `python evaluate.py checkpoint=checkpoints/tense data=fce split=test`."""

from learnerfix_nn.cli.evaluate import main

if __name__ == "__main__":
    main()
