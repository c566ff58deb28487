"""An exported pipeline: a folder with an export of each of its models, and a file that lists them."""

import json
from collections import defaultdict
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from learnerfix_nn.checkpoint.folder import locate, read_config
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.storage import write_json

_FORMAT = 1
_FILE = "pipeline.json"


class ExportedPipeline(NamedTuple):
    name: str
    stages: dict[str, Path]  # By task.

    def write(self, folder: Path) -> None:
        """List the stages, which lie in the folder already."""
        stages = {task: path.name for task, path in self.stages.items()}
        write_json(folder / _FILE, {"format_version": _FORMAT, "pipeline": self.name, "stages": stages})

    @classmethod
    def read(cls, folder: Path) -> "ExportedPipeline | None":
        """Read a folder's list, or give None if it is no pipeline."""
        if not (folder / _FILE).exists():
            return None
        try:
            listed = json.loads((folder / _FILE).read_bytes())
            if listed["format_version"] != _FORMAT:
                raise ValueError(f"it has format {listed['format_version']}; upgrade learnerfix-nn")
            return cls(listed["pipeline"], {task: folder / name for task, name in listed["stages"].items()})
        except (ValueError, LookupError, TypeError, AttributeError) as error:
            raise InputError(f"{folder / _FILE}: cannot be read ({first_line(error)})") from None


def by_task(names: Iterable[str]) -> dict[str, list[str]]:
    """Sort checkpoints by their tasks. An exported pipeline stands for each of its models."""
    found = defaultdict(list)
    for name in dict.fromkeys(names):
        pipeline = ExportedPipeline.read(locate(name))
        for checkpoint in map(str, pipeline.stages.values()) if pipeline else [name]:
            found[read_config(locate(checkpoint))["task"]].append(checkpoint)
    return dict(found)
