"""The model store: each set of weights is in memory once, for as long as any model uses it."""

from collections.abc import Callable
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from learnerfix_nn.checkpoint.folder import Checkpoint, Model, locate
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.storage import digest

_networks: WeakValueDictionary[tuple[str, Runtime], Any] = WeakValueDictionary()


class StoredCheckpoint(Checkpoint):
    """A checkpoint whose network is shared, and so must not be changed. A user's options stay with the predictor."""

    def model(self, build: Callable[[dict[str, Any], dict[str, Any]], Model], runtime: Runtime) -> Model:
        # A copy of a tagger is the same network, whatever has been tuned on either since.
        key = digest(self.fingerprint, self.settings | {"tuned": None}), runtime
        if (network := _networks.get(key)) is None:
            network = _networks[key] = super().model(build, runtime)
        return network


def open_checkpoint(name: str | Path) -> Checkpoint:
    """Read a shipped name or a folder, for prediction."""
    return StoredCheckpoint.read(locate(name))
