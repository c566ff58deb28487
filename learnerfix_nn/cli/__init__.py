"""The `learnerfix` command, and the Hydra programs behind train.py and evaluate.py."""
