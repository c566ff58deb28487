"""Training and evaluating from Python. Torch is imported only when one of them starts."""

from pathlib import Path

from learnerfix_nn import loading


def train(*settings: str) -> Path:
    """Train a model, and give the run's folder. The settings are those of `train.py`, such as "task=tense"."""
    from learnerfix_nn.training import config, run

    return run.train(config.compose("train", settings), loading, config.command_line(settings))


def evaluate(*settings: str) -> dict[str, float]:
    """Give a model's figures. The settings are those of `evaluate.py`, such as "checkpoint=tense" and "data=fce"."""
    from learnerfix_nn.training import config, evaluation

    return evaluation.evaluate(config.compose("evaluate", settings), loading)
