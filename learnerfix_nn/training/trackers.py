"""Where a run's figures are sent as it goes: TensorBoard, or any other tracker that Accelerate has."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path

from accelerate import Accelerator
from accelerate.tracking import LOGGER_TYPE_TO_CLASS, TensorBoardTracker, get_available_trackers

from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.training.config import Config, leaves

_PROJECT = "learnerfix"


def check_trackers(names: Sequence[str]) -> None:
    """Refuse a tracker that is unknown or not installed, which Accelerate would pass over in silence."""
    if not isinstance(names, list):
        raise InputError("trainer.trackers must be a [list], such as [tensorboard,wandb]")
    for name in names:
        if name not in LOGGER_TYPE_TO_CLASS:
            raise unknown("tracker", name, LOGGER_TYPE_TO_CLASS)
        if name not in map(str, get_available_trackers()):
            raise InputError(f"trainer.trackers names {name}, which is not installed")


@contextmanager
def tracking(accelerator: Accelerator, folder: Path, config: Config) -> Iterator[None]:
    """Start the run's trackers. TensorBoard writes beside the run's settings, and the others are sent them."""
    names = config["trainer"]["trackers"]
    accelerator.project_configuration.logging_dir = str(folder)
    accelerator.log_with = [TensorBoardTracker(name, folder) if name == "tensorboard" else name for name in names]
    accelerator.init_trackers(_PROJECT)
    for tracker in accelerator.trackers:
        if not isinstance(tracker, TensorBoardTracker):
            tracker.store_init_configuration({key: str(value) for key, value in leaves(config).items()})
    try:
        yield
    finally:
        for tracker in accelerator.trackers:
            tracker.finish()
