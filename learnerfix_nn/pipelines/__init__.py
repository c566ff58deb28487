"""Several tasks in a row, one package a pipeline.

Its `__init__.py` names its tasks as `STAGES`, its `pipeline.py` has `build`, and its `command.py` has `COMMANDS`.
"""

import importlib
import pkgutil


def pipeline_stages(name: object) -> tuple[str, ...]:
    """The tasks of the pipeline of this name. Empty if there is none."""
    names = [module.name for module in pkgutil.iter_modules(__path__) if module.ispkg]
    return importlib.import_module(f"{__name__}.{name}").STAGES if name in names else ()
