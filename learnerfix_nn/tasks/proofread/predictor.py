"""Proofreading text with a trained model and a team's history."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese import sentences as markdown
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.building import optional_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor, regroup
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.proofread.analysed_cases import UNSEEN_FOLDS, EmbeddedCase, EmbeddingCache, embed_cases
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.casebase import add_cases, is_case_base
from learnerfix_nn.tasks.proofread.cases import Case, Proofreading
from learnerfix_nn.tasks.proofread.document import proofreading
from learnerfix_nn.tasks.proofread.evaluation import HeldOutCase, safe_threshold
from learnerfix_nn.tasks.proofread.history import STARTER, read_history, sentence_cases, typed_cases
from learnerfix_nn.tasks.proofread.proposals import propose
from learnerfix_nn.tasks.proofread.retriever import Retriever, embed
from learnerfix_nn.tasks.proofread.rewrite import Suggestion, distinct_suggestions
from learnerfix_nn.tasks.proofread.scorer import EditScorer, edit_logits
from learnerfix_nn.text.document import Analyzer

log = logging.getLogger(__name__)

_SENTENCES_AT_ONCE = 256
_TUNING_CASES = 400


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> EditScorer:
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    return EditScorer(settings["evidence"], Retriever(encoder) if encoder else None)


class Proofreader(Predictor[Proofreading]):
    """Applies a history's corrections to new Japanese text."""

    language = "Japanese"

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        _: Callable[[], Analyzer],
        cases: str | Path | Iterable[tuple[str, str]] = "starter",
        threshold: float | None = None,
        top: int = 3,
        encoding: str | None = None,
    ) -> None:
        if threshold is not None and not (isinstance(threshold, int | float) and 0 <= threshold <= 1):
            raise InputError(f"the threshold must be a number from 0 to 1, not {threshold}")
        if not isinstance(top, int) or not 1 <= top <= 100:
            raise InputError(f"top must be a whole number from 1 to 100, not {top}")
        history = _read(cases, encoding)
        self.model = checkpoint.model(build_model, runtime)
        self._runtime, self._top, self._embed = runtime, top, partial(embed, self.model.retriever, runtime)
        self.case_base = _case_base(cases)  # Where `add_case` saves.
        self._cache = cache = EmbeddingCache(digest(checkpoint.fingerprint, runtime.bf16))
        self._history = embedded = embed_cases(history, self._embed, cache)
        if threshold is None:
            key = digest(source_digest(Path(__file__).parent), [(case.before, case.after) for case in history])
            threshold = float(cache([key], lambda _: [str(self._tune(embedded)).encode()])[0])
        self.threshold, self._index = threshold, CaseIndex(embedded)

    def add_case(self, before: str, after: str) -> list[Case]:
        """Learn a correction at once, and save it if the history is a case base. Gives its sentences that were new."""
        cases = typed_cases(before, after)
        if self.case_base:
            add_cases(self.case_base, cases)
            cases = read_history(self.case_base)
        known = {(analysed.case.before, analysed.case.after) for analysed, _ in self._history}
        if new := [case for case in cases if (case.before, case.after) not in known]:
            self._history += embed_cases(new, self._embed, self._cache)
            self._index = CaseIndex(self._history)
        return new

    def score_cases(self, cases: Sequence[Case], index: CaseIndex | None = None) -> list[HeldOutCase]:
        sentences = [text for case in cases for text in (case.before, case.after)]
        suggestions = self._suggest(sentences, index or self._index)
        return [HeldOutCase(case, next(suggestions), next(suggestions)) for case in cases]

    def _left_alone(self, text: str) -> Proofreading:
        return Proofreading(text, [], [])

    def _predict(self, texts: Sequence[str]) -> list[Proofreading]:
        offsets = [list(markdown.sentences(text)) for text in texts]
        sentences = [sentence for text in texts for sentence in markdown.sentence_texts(text)]
        suggestions = self._suggest(sentences, self._index)
        by_text = zip(texts, offsets, regroup(suggestions, offsets), strict=True)
        return [proofreading(*parts, self.threshold, self._top) for parts in by_text]

    def _suggest(self, sentences: Sequence[str], index: CaseIndex) -> Iterator[list[Suggestion]]:
        for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
            parses = [Parse(sentence) for sentence in sentences[start : start + _SENTENCES_AT_ONCE]]
            shortlists = list(propose(index, self._embed, parses))
            yield from map(distinct_suggestions, shortlists, edit_logits(self.model, self._runtime, shortlists))

    def _tune(self, history: Sequence[EmbeddedCase]) -> float:
        """Each of a few folds of the history is tried on the rest."""
        held_out: list[HeldOutCase] = []
        for fold in UNSEEN_FOLDS:
            tried = [analysed.case for analysed, _ in history if analysed.fold == fold]
            if tried and len(held_out) < _TUNING_CASES:
                step = -(-len(tried) // (2 * _TUNING_CASES))
                rest = CaseIndex([embedded for embedded in history if embedded.analysed.fold != fold])
                held_out += self.score_cases(tried[::step], rest)
        return safe_threshold(held_out)


def _case_base(cases: object) -> Path | None:
    path = Path(cases).expanduser() if isinstance(cases, str | Path) and cases != "starter" else None
    return path if path and path.is_file() and is_case_base(path) else None


def _read(cases: str | Path | Iterable[tuple[str, str]], encoding: str | None) -> list[Case]:
    if isinstance(cases, str | Path):
        history = read_history(STARTER if cases == "starter" else Path(cases).expanduser(), encoding)
    else:
        history = []
        for number, pair in enumerate(cases, 1):
            if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(side, str) for side in pair):
                raise InputError(f"case {number} is not a pair of strings: before and after")
            history += sentence_cases(*pair, f"case {number}")
    if not history:
        name = cases if isinstance(cases, str | Path) else "the history"
        raise InputError(f"{name}: holds no corrections of Japanese")
    return history
