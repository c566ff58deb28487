"""The labels."""

from itertools import product
from typing import NamedTuple

# `modal` is any other modal (should, must, might): its aspect may be corrected, but never the modal itself.
FRAMES = ("present", "past", "future", "would", "can", "could", "modal")
MODALS = {"future": "will", "would": "would", "can": "can", "could": "could"}


class Tense(NamedTuple):
    frame: str
    perfect: bool = False
    progressive: bool = False
    passive: bool = False

    @property
    def name(self) -> str:
        aspect = " ".join(["perfect"] * self.perfect + ["progressive"] * self.progressive)
        if self.frame in ("present", "past", "future"):
            aspect = aspect or "simple"
        return " ".join(filter(None, [self.frame, aspect, "passive" * self.passive]))


# Verbs that add up to no tense: "have change", "did not went", "I spoken".
UNFORMED = Tense("unformed")

# Checkpoints depend on this order.
TENSES = [UNFORMED, *(Tense(frame, *flags) for frame in FRAMES for flags in product((False, True), repeat=3))]
INDEX = {tense: index for index, tense in enumerate(TENSES)}
