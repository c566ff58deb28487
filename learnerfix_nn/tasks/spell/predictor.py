"""Correcting and tagging text with a trained model."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.words.house_style import Dictionary, HouseStyle
from learnerfix_nn.layers.building import optional_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import regroup
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.decoder import CorrectionBias, Example, LatticeDecoder
from learnerfix_nn.tasks.spell.model import ModelSettings, SpellModel
from learnerfix_nn.tasks.spell.node_scores import NeuralSpellModel, SparseSpellModel
from learnerfix_nn.tasks.spell.results import Decoding, SpellCorrection, collect
from learnerfix_nn.tasks.spell.stacking import Features, consult, stacked
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction
from learnerfix_nn.text.token_edits import Tagger


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> SpellModel:
    """Make the spelling model that a checkpoint describes, with its weights still to load."""
    model_settings, tags = ModelSettings(**settings["model"]), len(vocabulary["tags"])
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    if not encoder:
        return SparseSpellModel(model_settings, tags)
    return NeuralSpellModel(model_settings, tags, encoder, vocabulary.get("tagger_width", 0))


class SpellCorrector(EnglishCorrector):
    """Corrects spelling, and tags the corrected words."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        _: Callable[[], Analyzer],
        tagger: Tagger | None = None,
        dictionary: Dictionary = (),
        variety: str | None = None,
    ) -> None:
        self.style = HouseStyle(dictionary, variety)
        self.decoder = LatticeDecoder(checkpoint.model(build_model, runtime), runtime, tagger)
        self.generator = CandidateGenerator(CorpusStats.from_json(checkpoint.vocabulary["usage"]), self.style.words)
        self.tags: list[str] = checkpoint.vocabulary["tags"]
        self.bias = CorrectionBias(**checkpoint.settings["tuned"])
        self.tagger, self._weights = tagger, Features(**checkpoint.settings.get("stacking", {}))

    def parser(self) -> None:
        return None

    def _left_alone(self, text: str) -> SpellCorrection:
        return SpellCorrection(text, [])

    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        documents = [self._examples(reading) for reading in readings]
        examples = self.decoder.with_tagger_states(chain(*documents))
        decodings = self.decoder.decode(examples, self.bias)
        if self.tagger:
            opinions = consult(self.tagger, decodings)
            decodings = stacked(self.decoder, examples, decodings, opinions, self._weights, self.bias)
        return list(map(self._result, readings, regroup(decodings, documents)))

    def _examples(self, reading: Reading) -> list[Example]:
        return list(self.decoder.examples(reading.text, reading.sentences, self.generator, verbatim=reading.protected))

    def _result(self, reading: Reading, decodings: Sequence[Decoding]) -> SpellCorrection:
        found = collect(reading.text, decodings, self.tags, self.style)
        refused = [edit for edit in found.edits if not reading.restore([edit])]
        tokens = []
        for token in found.tokens:
            stays = any(edit.start <= token.start and token.end <= edit.end for edit in refused)
            start, end = reading.source_span(token.start, token.end)
            word = reading.text[token.start : token.end] if stays else token.word
            tokens.append(replace(token, start=start, end=end, word=word))
        return SpellCorrection(reading.source, reading.restore(found.edits), tokens)
