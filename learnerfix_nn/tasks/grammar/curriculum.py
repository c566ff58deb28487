"""Which sentences an epoch trains on, and with what errors added."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from random import Random

from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.tasks.grammar.generate import ErrorGenerator
from learnerfix_nn.tasks.grammar.messages import as_message
from learnerfix_nn.tasks.grammar.tags import Pair
from learnerfix_nn.text.token_edits import apply_edits

_LONGEST_MESSAGE = 32  # Words.
_RUN_ON_SHARE = 0.4


@dataclass(frozen=True)
class Mix:
    """An epoch's sentences. configs/task/grammar.yaml explains each field."""

    erroneous: float
    correct: float
    prose: float
    last_documents: int | None
    error_rate: float
    prose_error_rate: float
    messages: float


def sentence_pairs(document: Record) -> list[Pair]:
    return [Pair(words, apply_edits(words, edits)) for words, edits in corrected_sentences(document)]


class Curriculum:
    def __init__(self, documents: Iterable[Record]) -> None:
        self._essays: list[list[Pair]] = []
        self._prose: list[list[Pair]] = []
        for document in documents:
            (self._essays if document["edits"] else self._prose).append(sentence_pairs(document))
        self.real = [pair for essay in self._essays for pair in essay]
        self._generator = ErrorGenerator(self.real)

    def epoch(self, mix: Mix, rng: Random) -> Iterator[Pair]:
        for essay in self._essays[-(mix.last_documents or 0) :]:
            for index, pair in enumerate(essay):
                if rng.random() < (mix.correct if pair.source == pair.target else mix.erroneous):
                    yield self._vary(essay[index : index + 2], mix.error_rate, mix.messages, rng)
        for document in self._prose:
            for index in range(len(document)):
                if rng.random() < mix.prose:
                    yield self._vary(document[index : index + 2], mix.prose_error_rate, mix.messages, rng)

    def _vary(self, sentences: list[Pair], error_rate: float, messages: float, rng: Random) -> Pair:
        """The first of the sentences with generated errors. As a message, it may run on into the second."""
        if rng.random() >= messages or len(sentences[0].source) > _LONGEST_MESSAGE:
            return self._generator.corrupt(sentences[0], error_rate, rng) if error_rate else sentences[0]
        runs_on = rng.random() < _RUN_ON_SHARE and sum(len(pair.source) for pair in sentences) <= _LONGEST_MESSAGE
        chosen = sentences if runs_on and sentences[0].target[-1:] in ((".",), ("?",), ("!",)) else sentences[:1]
        return as_message([self._generator.corrupt(pair, error_rate, rng) for pair in chosen], rng)
