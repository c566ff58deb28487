"""Proofreading text with a trained model and a team's history."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from functools import partial
from itertools import chain
from pathlib import Path

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.sentences import Sentence, sentences
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor, check_threshold, regroup
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.proofread.analysed_cases import UNSEEN_FOLDS, EmbeddedCase, EmbeddingCache, embed_cases
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.cases import Case, History, Proofreading
from learnerfix_nn.tasks.proofread.data import casebase
from learnerfix_nn.tasks.proofread.data.history import STARTER, add_pair, read_history, read_pages, typed_cases
from learnerfix_nn.tasks.proofread.dictionary import Dictionary
from learnerfix_nn.tasks.proofread.document import proofreading
from learnerfix_nn.tasks.proofread.learning.evaluation import (
    FEWEST_HELD_OUT,
    HeldOutCase,
    quiet_threshold,
    safe_threshold,
)
from learnerfix_nn.tasks.proofread.model import build_model, edit_logits
from learnerfix_nn.tasks.proofread.proposals import propose
from learnerfix_nn.tasks.proofread.retriever import embed
from learnerfix_nn.tasks.proofread.rewrite import Suggestion, distinct_suggestions
from learnerfix_nn.tasks.proofread.terms import is_term
from learnerfix_nn.text.document import Analyzer

log = logging.getLogger(__name__)

_SENTENCES_AT_ONCE = 256
_TUNING_CASES = 400
_TUNING_SENTENCES = 600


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
        pages: str | Path | None = None,
    ) -> None:
        check_threshold(threshold)
        if not isinstance(top, int) or not 1 <= top <= 100:
            raise InputError(f"top must be a whole number from 1 to 100, not {top}")
        history = _read(cases, pages, encoding)
        self.model = checkpoint.model(build_model, runtime)
        self._runtime, self._top, self._embed = runtime, top, partial(embed, self.model.retriever, runtime)
        self.case_base = _case_base(cases)  # Where `add_case` saves.
        self._cache = EmbeddingCache(digest(checkpoint.fingerprint, runtime.precision))
        self._finished = list(map(Parse, dict.fromkeys(history.finished)))
        self.replace_cases(history)
        if threshold is None:
            threshold = self.model.fixed_threshold
        if threshold is None:
            pairs = [(case.before, case.after) for case in history.cases]
            key = digest(source_digest(), pairs, history.finished)
            threshold = float(self._cache([key], lambda _: [str(self._tune()).encode()])[0])
        self.threshold = threshold

    def choosing(self, min_confidence: float) -> "Proofreader":
        """Give the same proofreader, making only the edits that it is so sure of."""
        check_threshold(min_confidence, "least confidence")
        chooser = copy(self)
        chooser.threshold = max(self.threshold, min_confidence)
        return chooser

    def replace_cases(self, history: History) -> None:
        """Go by the cases and patterns of this history alone. The finished pages and the threshold stay."""
        self._patterns = history.patterns
        self._terms: list[Case] = []
        self._history: list[EmbeddedCase] = []
        self._learn(history.cases)

    def add_case(self, before: str, after: str) -> list[Case]:
        """Learn a correction at once, and save it if the history is a case base. Gives its sentences that were new."""
        cases = typed_cases(before, after)
        if self.case_base:
            casebase.add(self.case_base, History(cases))
            cases = casebase.read(self.case_base).cases
        known = {(case.before, case.after) for case in (*self._terms, *(e.analysed.case for e in self._history))}
        if new := [case for case in cases if (case.before, case.after) not in known]:
            self._learn(new)
        return new

    def score_cases(self, cases: Sequence[Case], index: CaseIndex | None = None) -> list[HeldOutCase]:
        """Make suggestions for both sides of each case, from an index that may leave it out."""
        cases = [Case(kana.standard(case.before), kana.standard(case.after), case.source) for case in cases]
        suggestions = self._suggest(
            [text for case in cases for text in (case.before, case.after)], index or self._index
        )
        return [HeldOutCase(case, next(suggestions), next(suggestions)) for case in cases]

    def _learn(self, cases: Sequence[Case]) -> None:
        terms = dict.fromkeys(filter(is_term, cases))
        self._terms += terms
        self._history += embed_cases([case for case in cases if case not in terms], self._embed, self._cache)
        self._index = CaseIndex(self._history, self._finished)
        self._dictionary = Dictionary(self._terms, self._patterns)

    def _left_alone(self, text: str) -> Proofreading:
        return Proofreading(text, [], [])

    def _predict(self, texts: Sequence[str]) -> list[Proofreading]:
        documents = [list(sentences(text)) for text in texts]
        suggestions = self._suggest([sentence.text for sentence in chain(*documents)], self._index)
        results = []
        for text, document, offered in zip(texts, documents, regroup(suggestions, documents), strict=True):
            demanded, settled = self._dictionary(text)
            unsettled = [_unsettled(*pair, settled) for pair in zip(document, offered, strict=True)]
            results.append(proofreading(text, document, unsettled, self.threshold, self._top, demanded))
        return results

    def _suggest(self, texts: Sequence[str], index: CaseIndex) -> Iterator[list[Suggestion]]:
        for start in range(0, len(texts), _SENTENCES_AT_ONCE):
            parses = [Parse(text) for text in texts[start : start + _SENTENCES_AT_ONCE]]
            shortlists = list(propose(index, self._embed, parses))
            yield from map(distinct_suggestions, shortlists, edit_logits(self.model, self._runtime, shortlists))

    def _tune(self) -> float:
        """Each of a few folds of the history is tried on the rest, and so is a stretch of the finished pages."""
        held_out: list[HeldOutCase] = []
        for fold in UNSEEN_FOLDS:
            tried = [analysed.case for analysed, _ in self._history if analysed.fold == fold]
            if tried and len(held_out) < _TUNING_CASES:
                step = -(-len(tried) // (2 * _TUNING_CASES))
                rest = [embedded for embedded in self._history if embedded.analysed.fold != fold]
                held_out += self.score_cases(tried[::step], CaseIndex(rest, self._finished))
        threshold = safe_threshold(held_out)
        # A stretch and not a sample, since the sentences of one page give each other away.
        count = min(_TUNING_SENTENCES, len(self._finished) // 2)
        if count < FEWEST_HELD_OUT:
            return threshold
        texts, index = (
            [parse.text for parse in self._finished[:count]],
            CaseIndex(self._history, self._finished[count:]),
        )
        return quiet_threshold(list(zip(texts, self._suggest(texts, index), strict=True)), threshold)


def _unsettled(sentence: Sentence, offered: list[Suggestion], settled: set[int]) -> list[Suggestion]:
    """The dictionary has the last word on its terms, and on the letters that might be added to them."""
    spans = (sentence.source_span(*suggestion.span) for suggestion in offered)
    return [
        suggestion
        for suggestion, (start, end) in zip(offered, spans, strict=True)
        if settled.isdisjoint(range(start, end) if start < end else (start - 1, start))
    ]


def _case_base(cases: object) -> Path | None:
    path = Path(cases).expanduser() if isinstance(cases, str | Path) and cases != "starter" else None
    return path if path and path.is_file() and casebase.is_case_base(path) else None


def _read(cases: str | Path | Iterable[tuple[str, str]], pages: str | Path | None, encoding: str | None) -> History:
    if isinstance(cases, str | Path):
        history = read_history(STARTER if cases == "starter" else Path(cases).expanduser(), encoding)
    else:
        history = History()
        for number, pair in enumerate(cases, 1):
            if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(side, str) for side in pair):
                raise InputError(f"case {number} is not a pair of strings: before and after")
            add_pair(history, *pair, f"case {number}")
    if not history.cases and not history.patterns:
        name = cases if isinstance(cases, str | Path) else "the history"
        raise InputError(f"{name}: holds no corrections of Japanese{history.first_omission()}")
    if pages is not None:
        finished = read_pages(Path(pages).expanduser(), encoding)
        if not finished:
            raise InputError(f"{pages}: holds no Japanese pages{finished.first_omission()}")
        history.finished += finished.finished
        history.remarks += finished.remarks
    for line in history.omissions():
        log.warning(printable(line))
    return history
