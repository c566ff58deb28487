"""Correcting and tagging text with a trained model."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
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
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.decoder import CorrectionBias, LatticeDecoder
from learnerfix_nn.tasks.spell.model import ModelSettings, SpellModel
from learnerfix_nn.tasks.spell.results import SpellCorrection, collect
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
        user_words = {token.text.lower() for entry in entries for token in tokenise(entry)}
        self.decoder, self.variety = LatticeDecoder(checkpoint.model(build_model, runtime), runtime), variety
        self.generator = CandidateGenerator(CorpusStats.from_json(checkpoint.vocabulary["usage"]), user_words)
        self.tags: list[str] = checkpoint.vocabulary["tags"]
        self.bias = CorrectionBias(**checkpoint.settings["tuned"])

    def _left_alone(self, text: str) -> SpellCorrection:
        return SpellCorrection(text, [])

    def _predict(self, texts: Sequence[str]) -> list[SpellCorrection]:
        documents = [list(self.decoder.examples(text, split_sentences(text), self.generator)) for text in texts]
        decodings = regroup(self.decoder.decode(list(chain(*documents)), self.bias), documents)
        return [collect(text, found, self.tags, self.variety) for text, found in zip(texts, decodings, strict=True)]
