"""A corpus as the answer key: its tense edits, and the right label of each phrase."""

import logging
import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import chain

from datasets import Dataset

from learnerfix_nn.corpora.cache import shards
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay
from learnerfix_nn.english.verb_phrases.rewrite import rewrite
from learnerfix_nn.english.verb_phrases.tenses import Tense
from learnerfix_nn.scoring.spans import Gold, Verdict, f_score, percent, score_spans
from learnerfix_nn.tasks.tense.data.labels import label_essays
from learnerfix_nn.tasks.tense.decoding import PhrasePrediction, scored_edits
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Edit, without_overlaps
from learnerfix_nn.training.contract import Metrics

log = logging.getLogger(__name__)

Predictions = Sequence[Sequence[PhrasePrediction]]  # By essay and phrase.
THRESHOLDS = [step / 50 for step in range(1, 49)]

_TENSE_CODE = re.compile(r"TV|Vt|[MRU]:VERB:TENSE")  # FCE, CoNLL, ERRANT.
_UNCODED = (
    "%d of the %d scored documents have no error codes, so their gold tense edits come from our own rewriter. "
    "Figures on those are some points higher than on coded edits."
)
_NO_CONTEXT = (
    "Most scored documents are a single sentence, so the tense model has no context to read. "
    "Give the rows of one essay the same `id`."
)


@dataclass(frozen=True)
class GoldCorpus:
    essays: list[ParsedEssay]
    labels: list[list[Tense]]
    tense_edits: list[Gold]

    @classmethod
    def of(cls, documents: Dataset, analyzer: Analyzer) -> "GoldCorpus":
        """Parse and label a corpus."""
        corpus, uncoded = cls([], [], []), 0
        for shard in shards(documents):
            for document, (essay, labels) in zip(shard, label_essays(shard, analyzer), strict=True):
                corpus.essays.append(essay)
                corpus.labels.append(labels)
                corpus.tense_edits.append(_gold(document, essay, labels))
                uncoded += bool(document["edits"]) and not _is_coded(document)
        if uncoded:
            log.warning(_UNCODED, uncoded, len(documents))
        if 2 * sum(len(essay.sentences) == 1 for essay in corpus.essays) > len(documents):
            log.warning(_NO_CONTEXT)
        return corpus

    def score(self, predictions: Predictions, threshold: float) -> Metrics:
        """Score the edits that predictions make at a threshold."""
        return score_spans(self.tense_edits, [scored_edits(of_essay, threshold) for of_essay in predictions])

    def judged(self, predictions: Predictions, threshold: float) -> list[tuple[float, bool]]:
        """The raw probability of each edit that the corpus can judge, and whether that edit is right."""
        proposed = [scored_edits(of_essay, threshold) for of_essay in predictions]
        return [
            (edit.confidence, verdict == Verdict.CORRECTED)
            for gold, edits in zip(self.tense_edits, proposed, strict=True)
            for edit, verdict in zip(edits, gold.judge(edits), strict=True)
            if verdict != Verdict.NOT_JUDGED
        ]

    def ceiling(self) -> float:
        """The share of gold edits that perfect labels would make. The rest are lost before or after the model."""
        return score_spans(self.tense_edits, map(_oracle_edits, self.essays, self.labels))["recall"]

    def with_labels(self, predictions: Predictions) -> list[tuple[PhrasePrediction, Tense]]:
        """Pair each phrase's prediction with its right tense."""
        return list(zip(chain(*predictions), chain(*self.labels), strict=True))

    def score_phrases(self, predictions: Predictions, threshold: float) -> Metrics:
        """The paper's five measures, which count verb phrases. `correction` is among the errors detected."""
        pairs = self.with_labels(predictions)
        flagged = [(prediction, label) for prediction, label in pairs if prediction.flagged(threshold)]
        errors = sum(label != prediction.phrase.tense for prediction, label in pairs)
        detected = sum(label != prediction.phrase.tense for prediction, label in flagged)
        return {
            "precision": percent(detected, len(flagged)),
            "recall": percent(detected, errors),
            "f": f_score(detected, len(flagged), errors),
            "accuracy": percent(len(pairs) - errors - len(flagged) + 2 * detected, len(pairs)),
            "correction": percent(sum(label == prediction.alternative for prediction, label in flagged), detected),
        }


def _oracle_edits(essay: ParsedEssay, labels: Sequence[Tense]) -> list[Edit]:
    pairs = zip(essay.phrases, labels, strict=True)
    return without_overlaps(edit for phrase, label in pairs for edit in rewrite(essay.text, phrase, label))


def _gold(document: Record, essay: ParsedEssay, labels: Sequence[Tense]) -> Gold:
    """Where a corpus gives its edits no codes, its tense edits are those that the labels imply."""
    text, wanted, others = document["text"], [], []
    for edit in document["edits"]:
        start, end = edit["start"], edit["end"]
        if edit["replacement"] is not None and _TENSE_CODE.fullmatch(edit["kind"]):
            wanted.append(Edit(start, end, text[start:end], edit["replacement"]))
        else:
            others.append((start, end))
    return Gold(text, wanted if _is_coded(document) else _oracle_edits(essay, labels), others)


def _is_coded(document: Record) -> bool:
    return any(edit["kind"] for edit in document["edits"])
