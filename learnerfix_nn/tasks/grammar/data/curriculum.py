"""Which sentences an epoch trains on, and with what errors added."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from random import Random

from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import Splitter, corrected_sentences, proposals_in, with_tokens
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.tasks.grammar.data.by_kind import ErrorsByKind
from learnerfix_nn.tasks.grammar.data.drills import drill_sentences
from learnerfix_nn.tasks.grammar.data.messages import as_message
from learnerfix_nn.tasks.grammar.data.patterns import PatternGenerator
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import ScoredEdits, apply_edits

_LONGEST_MESSAGE = 32  # Words.
_RUN_ON_SHARE = 0.4
# Of the sentences with an error by kind. Some come a second time without it, so that the error alone tells the two
# apart, and some get more errors, as a learner's would.
_CORRECT_TOO_SHARE = 0.3
_FURTHER_ERROR_RATE = 0.015


@dataclass(frozen=True)
class Mix:
    """An epoch's sentences. configs/task/grammar.yaml explains each field."""

    erroneous: float
    correct: float
    labelled: float
    unlabelled: float
    prose: float
    last_documents: int | None
    error_rate: float
    prose_error_rate: float
    messages: float
    each_kind: int
    drills: float


def sentence_pairs(document: Record, split: Splitter = split_sentences) -> list[Pair]:
    """Give a document's wholly corrected sentences, before and after."""
    return [Pair(words, apply_edits(words, edits)) for words, edits in corrected_sentences(document, split)]


def essay_pairs(documents: Iterable[Record]) -> list[Pair]:
    """Give the sentences of the documents that someone corrected, before and after."""
    return [pair for document in documents if document["edits"] for pair in sentence_pairs(document)]


def _labelled_pairs(document: Record, split: Splitter) -> Iterator[tuple[Pair, ScoredEdits]]:
    for sentence, (words, edits) in with_tokens(document, split):
        yield Pair(words, apply_edits(words, edits)), proposals_in(document, sentence)


class Curriculum:
    def __init__(
        self,
        documents: Iterable[Record],
        split: Splitter,
        analyzer: Callable[[], Analyzer],
        unlabelled: Iterable[Record] = (),
    ) -> None:
        self._unlabelled = [sentence_pairs(document | {"edits": []}, split) for document in unlabelled]
        self._essays: list[list[Pair]] = []
        self._labelled: list[list[Pair]] = []
        self._prose: list[list[Pair]] = []
        self.soft: dict[Pair, ScoredEdits] = {}  # A teacher's proposals, for the sentences that it labelled.
        for document in documents:
            if document["proposals"]:
                labelled = list(_labelled_pairs(document, split))
                self._labelled.append([pair for pair, _ in labelled])
                self.soft.update(labelled)
            else:
                (self._essays if document["edits"] else self._prose).append(sentence_pairs(document, split))
        self.real = list(chain(*self._essays, *self._labelled))
        self._generator = PatternGenerator(self.real)
        self._analyzer = analyzer

    def epoch(self, mix: Mix, rng: Random) -> Iterator[Pair]:
        """Draw an epoch's sentences: from essays, from a teacher's labels, from prose, by kind, and from the drills.

        A sentence of an unlabelled essay has no target: only a teacher can say what it needs.
        """
        for essay in self._essays[-(mix.last_documents or 0) :]:
            for index, pair in enumerate(essay):
                if rng.random() < (mix.correct if pair.source == pair.target else mix.erroneous):
                    yield self._vary(essay[index : index + 2], mix.error_rate, mix.messages, rng)
        yield from self._share_of(self._labelled, mix.labelled, mix.error_rate, mix.messages, rng)
        for pair in self._share_of(self._unlabelled, mix.unlabelled, mix.error_rate, mix.messages, rng):
            yield Pair(pair.source, ())
        yield from self._share_of(self._prose, mix.prose, mix.prose_error_rate, mix.messages, rng)
        for pair in self.by_kind(mix.each_kind, rng):
            yield self._generator.corrupt(pair, _FURTHER_ERROR_RATE, rng)
            if pair.source != pair.target and rng.random() < _CORRECT_TOO_SHARE:
                yield Pair(pair.target, pair.target)
        if mix.drills:
            yield from (Pair(words, words) for words in drill_sentences() if rng.random() < mix.drills)

    def by_kind(self, count: int, rng: Random) -> Iterable[Pair]:
        """Draw at most `count` sentences of each kind of error. The corpora are parsed only if some are wanted."""
        return self._kinds.draw(count, rng) if count else ()

    @cached_property
    def _kinds(self) -> ErrorsByKind:
        """A teacher leaves too many errors for its corrections to serve as correct sentences."""
        correct = [pair.target for pair in chain(*self._essays, *self._prose)]
        return ErrorsByKind([drill_sentences(), correct], self._analyzer())

    def _share_of(
        self, documents: list[list[Pair]], share: float, error_rate: float, messages: float, rng: Random
    ) -> Iterator[Pair]:
        for document in documents:
            for index in range(len(document)):
                if rng.random() < share:
                    yield self._vary(document[index : index + 2], error_rate, messages, rng)

    def _vary(self, sentences: list[Pair], error_rate: float, messages: float, rng: Random) -> Pair:
        """The first of the sentences with generated errors. As a message, it may run on into the second."""
        if rng.random() >= messages or len(sentences[0].source) > _LONGEST_MESSAGE:
            return self._generator.corrupt(sentences[0], error_rate, rng) if error_rate else sentences[0]
        runs_on = rng.random() < _RUN_ON_SHARE and sum(len(pair.source) for pair in sentences) <= _LONGEST_MESSAGE
        chosen = sentences if runs_on and sentences[0].target[-1:] in ((".",), ("?",), ("!",)) else sentences[:1]
        return as_message([self._generator.corrupt(pair, error_rate, rng) for pair in chosen], rng)
