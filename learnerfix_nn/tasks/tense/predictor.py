"""Correcting essays with a trained model."""

from collections.abc import Callable, Sequence
from itertools import chain
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, find_phrases
from learnerfix_nn.english.words.house_style import HouseStyle
from learnerfix_nn.layers.building import optional_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.predictor import check_threshold, regroup
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.tense.decoding import PhrasePrediction, calibrated_edits, predict_phrases
from learnerfix_nn.tasks.tense.model import ModelSettings, TenseModel
from learnerfix_nn.tasks.tense.stacking import Weights, consult, stacked
from learnerfix_nn.tasks.tense.windows import essay_windows
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction
from learnerfix_nn.text.token_edits import Tagger


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> TenseModel:
    """Make the tense model that a checkpoint describes, with its weights still to load."""
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    return TenseModel(
        ModelSettings(**settings["model"]), vocabulary["features"], encoder, vocabulary.get("tagger_width", 0)
    )


class TenseCorrector(EnglishCorrector):
    """Corrects the tenses of whole essays."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        analyzer: Callable[[], Analyzer],
        tagger: Tagger | None = None,
        threshold: float | None = None,
        variety: str | None = None,
    ) -> None:
        check_threshold(threshold)
        self.style = HouseStyle(variety=variety)
        tuned = checkpoint.settings["tuned"]
        self.threshold: float = tuned["threshold"] if threshold is None else threshold
        self.detection_threshold: float = tuned["detection_threshold"]
        # For the paper's measures, which count phrases.
        self.phrase_threshold = self.detection_threshold if threshold is None else threshold
        self.calibration = Calibration(*tuned["calibration"])
        self.model, self.runtime = checkpoint.model(build_model, runtime), runtime
        self.analyzer = analyzer()
        self.tagger, self._weights = tagger, Weights(**tuned.get("stacking", {}))

    def parser(self) -> Analyzer:
        return self.analyzer

    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        documents = [reading.sentences for reading in readings]
        parsed = regroup(self.analyzer.parse(list(chain(*documents))), documents)
        essays = [ParsedEssay(r.text, found, find_phrases(found)) for r, found in zip(readings, parsed, strict=True)]
        return list(map(self._result, readings, self.predict_phrases(essays)))

    def _result(self, reading: Reading, predictions: Sequence[PhrasePrediction]) -> Correction:
        edits = calibrated_edits(predictions, self.threshold, self.calibration)
        return Correction(reading.source, reading.restore(map(self.style.respell_edit, edits)))

    def predict_phrases(self, essays: Sequence[ParsedEssay]) -> list[list[PhrasePrediction]]:
        """Predict each phrase's tense, with the tagger's opinion weighed in."""
        with shared_outputs():  # The tagger's opinions come from the pass that gave its states.
            predictions = self.crf_predictions(essays)
            opinions = consult(self.tagger, list(chain(*predictions))) if self.tagger else {}
        return [[stacked(prediction, opinions, self._weights) for prediction in essay] for essay in predictions]

    def crf_predictions(self, essays: Sequence[ParsedEssay]) -> list[list[PhrasePrediction]]:
        """Predict each phrase's tense by the CRF alone."""
        windows = essay_windows(essays, self.model.encoder, self.tagger if self.model.settings.tagger_states else None)
        return predict_phrases(self.model, self.runtime, essays, windows)
