"""Several tasks in a row, one package a pipeline.

Its `pipeline.py` has `build`, and its `command.py` has `COMMANDS`. Its `__init__.py` has `STAGES`, which gives the
shipped checkpoint of each task: for the package's own name, and for any variant, such as "correct-fast".
"""

import importlib
import pkgutil

LATER_STAGES = {"rerank"}  # The exports of earlier releases lack these, and work without them.


def pipeline_stages(name: object) -> dict[str, str]:
    """Give the shipped checkpoint of each task of the pipeline of this name. Empty if there is none."""
    packages = [f"{__name__}.{module.name}" for module in pkgutil.iter_modules(__path__) if module.ispkg]
    if not isinstance(name, str) or pipeline_package(name) not in packages:
        return {}
    return importlib.import_module(pipeline_package(name)).STAGES.get(name, {})


def pipeline_package(name: object) -> str:
    """Name the package that would hold a pipeline."""
    return f"{__name__}.{str(name).partition('-')[0]}"
