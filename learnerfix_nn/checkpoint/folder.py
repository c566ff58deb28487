"""A checkpoint folder: config.json, vocabulary.json, model.safetensors and a model card."""

import hashlib
import json
import os
import shutil
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, TypeVar

import torch
from safetensors import SafetensorError
from safetensors.torch import load, save
from torch import Tensor, nn

from learnerfix_nn.checkpoint import hub
from learnerfix_nn.errors import InputError, first_line, unknown
from learnerfix_nn.layers.building import for_prediction, place
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.graphs import GRAPH
from learnerfix_nn.layers.quantising import quantise_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.storage import atomic, bundled, digest

PLAIN_FORMAT, EXPORTED_FORMAT = 1, 2
# Settings that name a pretrained network, or another checkpoint. An export has a folder of the same name for each.
NETWORKS, HELPERS = ("encoder", "language_model"), ("analyzer", "tagger")
CARD = "README.md"

_CONFIG, _VOCABULARY, _WEIGHTS = "config.json", "vocabulary.json", "model.safetensors"
_OWN_TAGGER = "tagger"  # The folder of a checkpoint's own copy.
_FIRST_TAGGER = "3b0ed89273c2a70a64f361d35eecd23d"  # The shipped one, until checkpoints recorded their tagger's.

Model = TypeVar("Model", bound=nn.Module)


@dataclass(frozen=True)
class Checkpoint:
    task: str
    settings: dict[str, Any]  # The task's own: its sizes, its encoder, and what was tuned on dev.
    vocabulary: dict[str, Any]
    weights: dict[str, Tensor]
    fingerprint: str = ""  # Of the files, once it has been read from some.

    def write(self, folder: Path, card: str) -> None:
        """Write the folder whole, in place of any that is there."""
        with atomic(folder) as draft:
            draft.mkdir()
            checkpoint = self
            if self.tagger and self.reads_tagger_states:  # It is of no use with any other weights, so it keeps a copy.
                shutil.copytree(locate(self.tagger), draft / _OWN_TAGGER, copy_function=shutil.copyfile)
                checkpoint = replace(self, settings=self.settings | {"tagger": _OWN_TAGGER})
            checkpoint.fill(draft, card, PLAIN_FORMAT)

    def fill(self, folder: Path, card: str, format_version: int) -> None:
        """Write into a draft. The networks that are there already get checksums too."""
        (folder / _VOCABULARY).write_bytes(json.dumps(self.vocabulary).encode())
        (folder / _WEIGHTS).write_bytes(save(self.weights))
        checksums = {name: _checksum(folder / name) for name in _checked_files(folder)}
        config = {"format_version": format_version, "task": self.task, "settings": self.settings, "sha256": checksums}
        (folder / _CONFIG).write_bytes((json.dumps(config, indent=2) + "\n").encode())
        (folder / CARD).write_bytes(card.encode())

    @classmethod
    def read(cls, folder: Path) -> "Checkpoint":
        """Read a folder, and refuse it in one line if any file is missing or damaged."""
        with _refusing(folder):
            config = read_config(folder)
            settings, checksums = dict(config["settings"]), config["sha256"]
            exported = config["format_version"] == EXPORTED_FORMAT
            names = _checked_files(folder) if exported else [_VOCABULARY, _WEIGHTS]
            if missing := sorted(set(checksums) - set(names)):
                raise InputError(f"{folder}: is cut off ({missing[0]} is missing)")
            for name in names:
                if _checksum(folder / name) != checksums.get(name):
                    raise InputError(f"{folder / name}: damaged or cut off (its checksum is wrong)")
            if exported:
                settings |= _inside(folder.absolute(), settings)
            elif settings.get("tagger") == _OWN_TAGGER and (folder / _OWN_TAGGER).is_dir():
                settings["tagger"] = str(folder.absolute() / _OWN_TAGGER)
            vocabulary, weights = (
                json.loads((folder / _VOCABULARY).read_bytes()),
                load((folder / _WEIGHTS).read_bytes()),
            )
            return cls(str(config["task"]), settings, vocabulary, weights, digest(checksums))

    @staticmethod
    def card(folder: Path) -> str:
        """Read a folder's model card, which its owner may have removed."""
        return (folder / CARD).read_text("utf-8", "replace") if (folder / CARD).exists() else ""

    @property
    def analyzer(self) -> str | None:
        """The name of the analyzer that the model was trained with, if it uses one."""
        return self.settings.get("analyzer")

    @property
    def tagger(self) -> str | None:
        """The name of the grammar checkpoint that the model consults, if it does."""
        return self.settings.get("tagger")

    @property
    def reads_tagger_states(self) -> bool:
        """Whether the model takes the tagger's states as its input, and not just the tagger's opinion."""
        return bool((self.settings.get("model") or {}).get("tagger_states"))

    def fitted_on_its_tagger(self) -> "Checkpoint":
        """Record which weights the tagger has now, since what is tuned on dev fits those."""
        recorded = {"tagger_fingerprint": _fingerprint_of(self.tagger)} if self.tagger else {}
        return replace(self, settings=self.settings | recorded)

    @property
    def tagger_has_changed(self) -> bool:
        """Whether the tagger is known to have other weights than those that this model was fitted on."""
        fitted_on = self.settings.get("tagger_fingerprint", _FIRST_TAGGER if self.tagger == "grammar" else None)
        return bool(self.tagger and fitted_on and fitted_on != _fingerprint_of(self.tagger))

    @property
    def pretrained(self) -> dict[str, str | None]:
        """The names of the pretrained networks that it builds on, each with its revision if that is recorded."""
        networks = (self.settings.get(part) or {} for part in NETWORKS)
        return {network["name"]: network.get("revision") for network in networks if network.get("name")}

    @property
    def is_onnx(self) -> bool:
        return any("graph" in (self.settings.get(part) or {}) for part in NETWORKS)

    def model(self, build: Callable[[dict[str, Any], dict[str, Any]], Model], runtime: Runtime) -> Model:
        """What `build(settings, vocabulary)` makes, with these weights, ready to predict."""
        # A run's random numbers must not depend on whether the store already held its analyzer.
        with for_prediction(), torch.random.fork_rng(devices=[]):
            model = build(self.settings, self.vocabulary)
        load_weights(model, self.weights)
        encoders = [part for part in model.modules() if type(part) is Encoder]  # A graph has its own precision.
        for number, encoder in enumerate(encoders if runtime.int8 else ()):
            quantise_encoder(encoder, f"{self.fingerprint}.{number}" if number else self.fingerprint)
        place(model, runtime)
        return model


def read_config(folder: Path) -> dict[str, Any]:
    """Read a checkpoint's config.json, and refuse a format that this release does not know."""
    with _refusing(folder):
        config = json.loads((folder / _CONFIG).read_bytes())
        if not isinstance(config, dict) or not {"format_version", "task"} <= config.keys():
            raise InputError(f"{folder}: not a learnerfix checkpoint ({_CONFIG} has no format_version or no task)")
        if config["format_version"] not in (PLAIN_FORMAT, EXPORTED_FORMAT):
            raise InputError(
                f"{folder}: has format {config['format_version']}, and this release reads up to "
                f"format {EXPORTED_FORMAT}; upgrade learnerfix-nn"
            )
        return config


def _fingerprint_of(name: str) -> str:
    return digest(read_config(locate(name)).get("sha256"))


@contextmanager
def _refusing(folder: Path) -> Iterator[None]:
    try:
        yield
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"{folder}: not a checkpoint ({Path(error.filename).name}: {error.strerror})") from None
    except (ValueError, KeyError, TypeError, SafetensorError) as error:
        raise InputError(f"{folder}: damaged checkpoint ({first_line(error)})") from None


def _checked_files(folder: Path) -> list[str]:
    inside = (f"{part}/{path.name}" for part in NETWORKS for path in sorted((folder / part).glob("[!.]*")))
    return [_VOCABULARY, _WEIGHTS, *inside]


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _inside(folder: Path, settings: dict[str, Any]) -> dict[str, Any]:
    """The settings that an export's own folders stand in for."""
    found: dict[str, Any] = {part: os.path.normpath(folder / settings[part]) for part in HELPERS if settings.get(part)}
    for part in NETWORKS:
        if (folder / part / GRAPH).exists():
            found[part] = {"graph": str(folder / part)}
        elif (folder / part).is_dir():
            found[part] = settings[part] | {"name": str(folder / part), "revision": None}
    return found


def locate(name: str | Path) -> Path:
    """A shipped model by its name, a model on the hub, or else a folder: a checkpoint, or a run that holds one."""
    if isinstance(name, str) and name.startswith(hub.SCHEME):
        return hub.snapshot(name)
    shipped = {path.parent.name: path.parent for path in bundled("checkpoints").glob(f"*/{_CONFIG}")}
    if isinstance(name, str) and name in shipped:
        return shipped[name]
    folder = Path(name).expanduser()
    if not folder.is_dir():
        if len(folder.parts) == 1 and not folder.exists():
            raise unknown("checkpoint", str(name), shipped)
        raise InputError(f"{folder}: no such checkpoint folder")
    return folder / "checkpoint" if (folder / "checkpoint" / _CONFIG).exists() else folder


def trained_weights(model: nn.Module) -> dict[str, Tensor]:
    """A copy of what training changes. The rest comes from the named encoder."""
    return {name: p.detach().to("cpu", torch.float16) for name, p in model.named_parameters() if p.requires_grad}


def renamed(model: nn.Module, weights: dict[str, Tensor]) -> dict[str, Tensor]:
    """Give stored weights their names of today, by the (old, new) pairs in any module's `former_names`."""
    renames = dict(pair for module in model.modules() for pair in getattr(module, "former_names", ()))
    return {".".join(renames.get(part, part) for part in name.split(".")): w for name, w in weights.items()}


def load_weights(model: nn.Module, weights: dict[str, Tensor]) -> None:
    """Put stored weights into a model, strictly: they must be exactly those that it trains."""
    weights = renamed(model, weights)
    wanted = {name: parameter.shape for name, parameter in model.named_parameters() if parameter.requires_grad}
    given = {name: weight.shape for name, weight in weights.items()}
    if odd := sorted(name for name in wanted.keys() | given.keys() if wanted.get(name) != given.get(name)):
        raise InputError(f"the stored weights do not fit the model that their settings describe, first at {odd[0]}")
    model.load_state_dict(weights, strict=False)
