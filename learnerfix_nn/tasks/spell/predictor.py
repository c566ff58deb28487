"""Correcting and tagging text with a trained model."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.english.tokenise import split_sentences, tokenise
from learnerfix_nn.english.varieties import VARIETIES
from learnerfix_nn.errors import unknown
from learnerfix_nn.files.decode import read_text
from learnerfix_nn.layers.building import build_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor, regroup
from learnerfix_nn.tasks.spell.candidates import Proposer
from learnerfix_nn.tasks.spell.model import ModelSettings, SpellModel
from learnerfix_nn.tasks.spell.results import SpellCorrection, collect
from learnerfix_nn.tasks.spell.speller import Speller, Weights
from learnerfix_nn.tasks.spell.usage import Usage
from learnerfix_nn.text.document import Analyzer


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> SpellModel:
    encoder = build_encoder(settings["encoder"], vocabulary["pieces"])
    return SpellModel(ModelSettings(**settings["model"]), len(vocabulary["tags"]), encoder)


class SpellCorrector(Predictor[SpellCorrection]):
    """Corrects spelling, and tags the corrected words."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        _: Callable[[], Analyzer],
        dictionary: str | Path | Iterable[str] = (),
        variety: str | None = None,
    ) -> None:
        if variety is not None and variety not in VARIETIES:
            raise unknown("variety", variety, VARIETIES)
        entries = [read_text(Path(dictionary))] if isinstance(dictionary, str | Path) else dictionary
        own_words = {token.text.lower() for entry in entries for token in tokenise(entry)}
        self.speller, self.variety = Speller(checkpoint.model(build_model, runtime), runtime), variety
        self.proposer = Proposer(Usage.from_json(checkpoint.vocabulary["usage"]), own_words)
        self.tags: list[str] = checkpoint.vocabulary["tags"]
        self.weights = Weights(**checkpoint.settings["tuned"])

    def _left_alone(self, text: str) -> SpellCorrection:
        return SpellCorrection(text, [])

    def _predict(self, texts: Sequence[str]) -> list[SpellCorrection]:
        documents = [list(self.speller.lattices(text, split_sentences(text), self.proposer)) for text in texts]
        decisions = self.speller.decide([lattice for own in documents for lattice in own], self.weights)
        return [
            collect(text, own, self.tags, self.variety)
            for text, own in zip(texts, regroup(decisions, documents), strict=True)
        ]
