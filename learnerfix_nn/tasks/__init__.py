"""One package a task. No task imports another."""

import importlib
import pkgutil
from typing import TYPE_CHECKING

from learnerfix_nn.errors import unknown

if TYPE_CHECKING:
    from learnerfix_nn.training.contract import Task


def find_task(name: str) -> "Task":
    """The name only picks among our own packages, so a checkpoint cannot make us import anything else."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    if name not in names:
        raise unknown("task", name, names)
    return importlib.import_module(f"{__name__}.{name}.task").TASK
