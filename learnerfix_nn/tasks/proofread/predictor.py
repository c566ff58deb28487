"""Proofreading text with a trained model and a team's history."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.errors import InputError
from learnerfix_nn.japanese import sentences as markdown
from learnerfix_nn.layers.building import optional_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.proofread.cases import Case, Proofreading
from learnerfix_nn.tasks.proofread.document import proofreading
from learnerfix_nn.tasks.proofread.history import STARTER, read_history, sentence_cases
from learnerfix_nn.tasks.proofread.judge import Judge, check
from learnerfix_nn.tasks.proofread.lessons import UNSEEN_FOLDS, Embedded, Kept, embed_cases
from learnerfix_nn.tasks.proofread.memory import Memory
from learnerfix_nn.tasks.proofread.proposals import propose
from learnerfix_nn.tasks.proofread.reading import Reading
from learnerfix_nn.tasks.proofread.retriever import Retriever, embed
from learnerfix_nn.tasks.proofread.rewrite import Option, distinct_options
from learnerfix_nn.tasks.proofread.trial import Trial, safe_threshold
from learnerfix_nn.text.document import Analyzer

log = logging.getLogger(__name__)

_SENTENCES_AT_ONCE = 256
_TUNING_CASES = 400


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> Judge:
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    return Judge(settings["evidence"], Retriever(encoder) if encoder else None)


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
        kept = Kept(digest(checkpoint.fingerprint, runtime.bf16))
        embedded = embed_cases(history, self._embed, kept)
        if threshold is None:
            key = digest(source_digest(Path(__file__).parent), [(case.before, case.after) for case in history])
            threshold = float(kept([key], lambda _: [str(self._tune(embedded)).encode()])[0])
        self.threshold, self._memory = threshold, Memory(embedded)

    def trials(self, cases: Sequence[Case], memory: Memory | None = None) -> list[Trial]:
        options = self._options([text for case in cases for text in (case.before, case.after)], memory or self._memory)
        return [Trial(case, next(options), next(options)) for case in cases]

    def _left_alone(self, text: str) -> Proofreading:
        return Proofreading(text, [], [])

    def _predict(self, texts: Sequence[str]) -> list[Proofreading]:
        offsets = [list(markdown.sentences(text)) for text in texts]
        sentences = ["".join(text[i] for i in own) for text, found in zip(texts, offsets, strict=True) for own in found]
        options = self._options(sentences, self._memory)
        return [
            proofreading(text, own, list(islice(options, len(own))), self.threshold, self._top)
            for text, own in zip(texts, offsets, strict=True)
        ]

    def _options(self, sentences: Sequence[str], memory: Memory) -> Iterator[list[Option]]:
        for start in range(0, len(sentences), _SENTENCES_AT_ONCE):
            readings = [Reading(sentence) for sentence in sentences[start : start + _SENTENCES_AT_ONCE]]
            proposed = list(propose(memory, self._embed, readings))
            yield from map(distinct_options, proposed, check(self.model, self._runtime, proposed))

    def _tune(self, history: Sequence[Embedded]) -> float:
        """Each of a few folds of the history is tried on the rest."""
        trials: list[Trial] = []
        for fold in UNSEEN_FOLDS:
            tried = [own.lesson.case for own in history if own.lesson.fold == fold]
            if tried and len(trials) < _TUNING_CASES:
                step = -(-len(tried) // (2 * _TUNING_CASES))
                trials += self.trials(tried[::step], Memory([own for own in history if own.lesson.fold != fold]))
        return safe_threshold(trials)


def _read(cases: str | Path | Iterable[tuple[str, str]], encoding: str | None) -> list[Case]:
    if isinstance(cases, str | Path):
        history = read_history(STARTER if cases == "starter" else Path(cases).expanduser(), encoding)
    else:
        history = []
        for number, pair in enumerate(cases, 1):
            if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(own, str) for own in pair):
                raise InputError(f"case {number} is not a pair of strings: before and after")
            history += sentence_cases(*pair, f"case {number}")
    if not history:
        raise InputError(
            f"{cases if isinstance(cases, str | Path) else 'the history'}: holds no corrections of Japanese"
        )
    return history
