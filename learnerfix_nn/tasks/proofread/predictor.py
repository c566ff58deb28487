"""Proofreading text with a trained model and a team's history."""

import logging
from collections.abc import Callable, Sequence
from copy import copy
from dataclasses import replace
from itertools import chain
from pathlib import Path
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.console import printable
from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.catalogue import check_language
from learnerfix_nn.files.markup import Markup, Role, read_markup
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
from learnerfix_nn.tasks.proofread.data.history import Source, read_pages, read_source, teach, typed_cases
from learnerfix_nn.tasks.proofread.document import proofreading
from learnerfix_nn.tasks.proofread.learning.evaluation import (
    FEWEST_HELD_OUT,
    HeldOutCase,
    both_sides,
    paired,
    quiet_threshold,
    safe_threshold,
)
from learnerfix_nn.tasks.proofread.model import build_model
from learnerfix_nn.tasks.proofread.overriding import combined
from learnerfix_nn.tasks.proofread.precedents import Precedents
from learnerfix_nn.tasks.proofread.rewrite import Suggestion
from learnerfix_nn.tasks.proofread.suggesting import Offers, Suggester
from learnerfix_nn.text.document import Analyzer

log = logging.getLogger(__name__)

_TUNING_CASES = 400
_TUNING_SENTENCES = 600


class Proofreader(Predictor[Proofreading]):
    """Applies the corrections of one or more histories to new Japanese text, and mends its slips."""

    language = "Japanese"

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        _: Callable[[], Analyzer],
        cases: Source | Sequence[Source] | None = "starter",
        threshold: float | None = None,
        top: int = 3,
        encoding: str | None = None,
        pages: str | Path | None = None,
        slips: bool = True,
    ) -> None:
        check_threshold(threshold)
        if not isinstance(top, int) or not 1 <= top <= 100:
            raise InputError(f"top must be a whole number from 1 to 100, not {top}")
        self._slip_thresholds = checkpoint.settings.get("slip_thresholds", {}) if slips else {}
        sources = _sources(cases)
        if not sources and not self._slip_thresholds:
            why = "this checkpoint finds no slips" if slips else "slips are turned off"
            raise InputError(f"there is nothing to look for, as {why}: give a history with --cases")
        self._histories = [read_source(source, encoding) for source in sources] or [History()]
        given = [*self._histories, _pages(pages, encoding)]
        for line in chain(*(history.omissions() for history in given)):
            log.warning(printable(line))
        finished = [sentence for history in given for sentence in history.finished]
        bases = [_case_base(source) for source in sources]
        self.case_base = next(filter(None, bases), None)  # Where `add_case` saves.
        self._own = bases.index(self.case_base) if bases else 0  # The history that it adds to.

        self.model = checkpoint.model(build_model, runtime)
        self._suggester, self._top, self._notes = Suggester(self.model, runtime), top, "ja"
        self._cache = EmbeddingCache(digest(checkpoint.fingerprint, runtime.precision))
        self._finished = list(map(Parse, dict.fromkeys(finished)))
        self._embedded: dict[Case, EmbeddedCase] = {}
        self._learn()
        if threshold is None:
            threshold = self._suggester.scorer.fixed_threshold
        if threshold is None:
            pairs = [(case.before, case.after) for case in self._precedents.cases]
            key = digest(source_digest(), pairs, finished)
            threshold = float(self._cache([key], lambda _: [str(self._tune()).encode()])[0])
        self.threshold = threshold

    def choosing(self, min_confidence: float = 0, notes: str = "ja") -> "Proofreader":
        """Give the same proofreader, making only the edits that it is so sure of, with notes in a language."""
        check_threshold(min_confidence, "least confidence")
        check_language(notes)
        chooser = copy(self)
        chooser.threshold, chooser._notes = max(self.threshold, min_confidence), notes
        return chooser

    def replace_cases(self, history: History) -> None:
        """Go by these cases and patterns, in place of the case base's. The finished pages and the threshold stay."""
        self._histories[self._own] = history
        self._learn()

    def add_case(self, before: str, after: str) -> list[Case]:
        """Learn a correction at once, and save it if the history is a case base. Gives its sentences that were new."""
        known = {(case.before, case.after) for case in self._precedents.cases}
        cases, own = typed_cases(before, after), self._histories[self._own]
        if self.case_base:
            teach(self.case_base, cases)
            self.replace_cases(casebase.read(self.case_base))
        elif new := [case for case in cases if (case.before, case.after) not in known]:
            self.replace_cases(replace(own, cases=[*own.cases, *new]))
        return [case for case in self._precedents.cases if (case.before, case.after) not in known]

    def score_cases(self, cases: Sequence[Case], index: CaseIndex | None = None) -> list[HeldOutCase]:
        """Make suggestions for both sides of each case. An `index` that leaves them out is tried with no slips."""
        cases = [Case(kana.standard(case.before), kana.standard(case.after), case.source) for case in cases]
        slip_thresholds = {} if index else self._slip_thresholds
        return paired(cases, self._suggester(both_sides(cases), index or self._precedents.index, slip_thresholds))

    def _learn(self) -> None:
        self._precedents = Precedents(combined(self._histories), self._finished, self._embed)

    def _embed(self, cases: list[Case]) -> dict[Case, EmbeddedCase]:
        new = [case for case in dict.fromkeys(cases) if case not in self._embedded]
        self._embedded |= zip(new, embed_cases(new, self._suggester.embed, self._cache), strict=True)
        return self._embedded

    def _left_alone(self, text: str) -> Proofreading:
        return Proofreading(text, [], [])

    def _predict(self, texts: Sequence[str]) -> list[Proofreading]:
        documents = [list(sentences(text)) for text in texts]
        every_sentence = [sentence.text for sentence in chain(*documents)]
        offers = regroup(self._suggester(every_sentence, self._precedents.index, self._slip_thresholds), documents)
        return list(map(self._proofread, texts, documents, offers))

    def _proofread(self, text: str, document: list[Sentence], offers: Offers) -> Proofreading:
        demanded, settled = self._precedents.rulings(text, document)
        markup = read_markup(text)  # Only the whole text shows that some words are a link's label.
        unsettled = [_unsettled(*pair, settled, markup) for pair in zip(document, offers, strict=True)]
        result = proofreading(text, document, unsettled, self.threshold, self._top, demanded)
        return result.worded_in(self._notes)

    def _tune(self) -> float:
        """Each of a few folds of the history is tried on the rest, and so is a stretch of the finished pages."""
        history = self._precedents.embedded
        held_out: list[HeldOutCase] = []
        for fold in UNSEEN_FOLDS:
            tried = [analysed.case for analysed, _ in history if analysed.fold == fold]
            if tried and len(held_out) < _TUNING_CASES:
                step = -(-len(tried) // (2 * _TUNING_CASES))
                rest = [embedded for embedded in history if embedded.analysed.fold != fold]
                held_out += self.score_cases(tried[::step], CaseIndex(rest, self._finished))
        threshold = safe_threshold(held_out)
        # A stretch and not a sample, since the sentences of one page give each other away.
        count = min(_TUNING_SENTENCES, len(self._finished) // 2)
        if count < FEWEST_HELD_OUT:
            return threshold
        texts = [parse.text for parse in self._finished[:count]]
        offers = self._suggester(texts, CaseIndex(history, self._finished[count:]), {})
        return quiet_threshold(list(zip(texts, offers, strict=True)), threshold)


def _unsettled(sentence: Sentence, offered: list[Suggestion], settled: set[int], markup: Markup) -> list[Suggestion]:
    """The dictionary has the last word on its terms, and on the letters that might be added to them."""
    spans = (sentence.source_span(*suggestion.span) for suggestion in offered)
    return [
        suggestion
        for suggestion, (start, end) in zip(offered, spans, strict=True)
        if settled.isdisjoint(range(start, end) if start < end else (start - 1, start))
        and not _is_literal(markup, start, end)
    ]


def _is_literal(markup: Markup, start: int, end: int) -> bool:
    if start < end:
        return Role.LITERAL in markup.roles[start:end]
    return markup.roles.count(Role.LITERAL, max(0, start - 1), start + 1) == 2


def _case_base(cases: object) -> Path | None:
    path = Path(cases).expanduser() if isinstance(cases, str | Path) and cases != "starter" else None
    return path if path and path.is_file() and casebase.is_case_base(path) else None


def _sources(cases: Any) -> list[Source]:
    """A list of names is several histories, and a list of pairs is one."""
    if cases is None or isinstance(cases, str | Path):
        return [] if cases is None else [cases]
    items = list(cases)
    return list(dict.fromkeys(items)) if items and all(isinstance(item, str | Path) for item in items) else [items]


def _pages(folder: str | Path | None, encoding: str | None) -> History:
    pages = History() if folder is None else read_pages(Path(folder).expanduser(), encoding)
    if folder is not None and not pages:
        raise InputError(f"{folder}: holds no Japanese pages{pages.first_omission()}")
    return pages
