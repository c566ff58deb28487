"""A checkpoint folder: config.json, vocabulary.json, model.safetensors and a model card."""

import hashlib
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import torch
from safetensors import SafetensorError
from safetensors.torch import load, save
from torch import Tensor, nn

from learnerfix_nn.errors import InputError, first_line, unknown
from learnerfix_nn.storage import atomic, bundled

FORMAT_VERSION = 1

_CONFIG, _VOCABULARY, _WEIGHTS = "config.json", "vocabulary.json", "model.safetensors"


@dataclass(frozen=True)
class Checkpoint:
    task: str
    settings: dict[str, Any]  # The task's own: its sizes, its encoder, and what was tuned on dev.
    vocabulary: dict[str, Any]
    weights: dict[str, Tensor]

    def write(self, folder: Path, card: str) -> None:
        files = self._files()
        config = {
            "format_version": FORMAT_VERSION,
            "task": self.task,
            "settings": self.settings,
            "sha256": {name: hashlib.sha256(content).hexdigest() for name, content in files.items()},
        }
        files |= {_CONFIG: (json.dumps(config, indent=2) + "\n").encode(), "README.md": card.encode()}
        with atomic(folder) as draft:
            draft.mkdir()
            for name, content in files.items():
                (draft / name).write_bytes(content)

    @classmethod
    def read(cls, folder: Path) -> "Checkpoint":
        try:
            config = json.loads((folder / _CONFIG).read_bytes())
            if not isinstance(config, dict) or "format_version" not in config:
                raise InputError(f"{folder}: not a learnerfix checkpoint ({_CONFIG} has no format_version)")
            if config["format_version"] != FORMAT_VERSION:
                raise InputError(
                    f"{folder}: has format {config['format_version']}, and this release reads "
                    f"format {FORMAT_VERSION}; upgrade learnerfix-nn"
                )
            files = {name: (folder / name).read_bytes() for name in (_VOCABULARY, _WEIGHTS)}
            for name, content in files.items():
                if hashlib.sha256(content).hexdigest() != config["sha256"][name]:
                    raise InputError(f"{folder / name}: damaged or cut off (its checksum is wrong)")
            return cls(str(config["task"]), config["settings"], json.loads(files[_VOCABULARY]), load(files[_WEIGHTS]))
        except InputError:
            raise
        except OSError as error:
            raise InputError(f"{folder}: not a checkpoint ({Path(error.filename).name}: {error.strerror})") from None
        except (ValueError, KeyError, TypeError, SafetensorError) as error:
            raise InputError(f"{folder}: damaged checkpoint ({first_line(error)})") from None

    @property
    def analyzer(self) -> str | None:
        """The name of the analyzer that the model was trained with, if it uses one."""
        return self.settings.get("analyzer")

    def fingerprint(self) -> str:
        return hashlib.sha256(b"".join(self._files().values())).hexdigest()

    def _files(self) -> dict[str, bytes]:
        return {_VOCABULARY: json.dumps(self.vocabulary).encode(), _WEIGHTS: save(self.weights)}


def locate(name: str | Path) -> Path:
    """A shipped model by its name, or else a folder: a checkpoint, or a run that holds one."""
    shipped = {path.parent.name: path.parent for path in bundled("checkpoints").glob(f"*/{_CONFIG}")}
    if isinstance(name, str) and name in shipped:
        return shipped[name]
    folder = Path(name).expanduser()
    if not folder.is_dir():
        if len(folder.parts) == 1 and not folder.exists():
            raise unknown("checkpoint", str(name), shipped)
        raise InputError(f"{folder}: no such checkpoint folder")
    return folder / "checkpoint" if (folder / "checkpoint" / _CONFIG).exists() else folder


def trained_weights(model: nn.Module, dtype: torch.dtype = torch.float16) -> dict[str, Tensor]:
    """A copy of what training changes. The rest comes from the named encoder."""
    return {name: p.detach().to("cpu", dtype, copy=True) for name, p in model.named_parameters() if p.requires_grad}


def load_weights(model: nn.Module, weights: dict[str, Tensor]) -> None:
    """Strictly: the weights must be exactly those that the model trains."""
    wanted = {name: parameter.shape for name, parameter in model.named_parameters() if parameter.requires_grad}
    given = {name: weight.shape for name, weight in weights.items()}
    if odd := sorted(name for name in wanted.keys() | given.keys() if wanted.get(name) != given.get(name)):
        raise InputError(f"the stored weights do not fit the model that their settings describe, first at {odd[0]}")
    model.load_state_dict(weights, strict=False)
