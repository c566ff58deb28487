"""Correcting text with a trained tagger, and listing its hypotheses."""

from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain
from pathlib import Path

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.english.selection import Names, chosen_categories
from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor, regroup
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.grammar.decoding import Decoder, Decoding, Source
from learnerfix_nn.tasks.grammar.feedback import with_feedback
from learnerfix_nn.tasks.grammar.guard import Guard
from learnerfix_nn.tasks.grammar.model import build_model
from learnerfix_nn.tasks.grammar.nbest import nbest_list
from learnerfix_nn.tasks.grammar.splicing import WrittenSentence, text_edits
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction


class GrammarCorrector(Predictor[Correction]):
    """Corrects errors of every kind but the spelling of unknown words."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        analyzer: Callable[[], Analyzer],
        threshold: float | None = None,
        only: Names = (),
        ignore: Names = (),
        dictionary: str | Path | Iterable[str] = (),
        variety: str | None = None,
    ) -> None:
        if threshold is not None and not 0 <= threshold <= 1:
            raise InputError(f"the threshold must be from 0 to 1, not {threshold}")
        self._categories = chosen_categories(only, ignore)
        tuned = checkpoint.settings["tuned"]
        self._decoder = Decoder(
            checkpoint.model(build_model, runtime),
            runtime,
            Calibration(**tuned["calibration"]),
            tuned["threshold"] if threshold is None else threshold,
        )
        self.analyzer = cache(analyzer)  # N-best lists need none.

    def nbest(self, sentences: Sequence[str], size: int) -> list[list[tuple[str, float]]]:
        """For each sentence, at most `size` distinct corrections with their log-probabilities, the best first."""
        if size < 1:
            raise InputError(f"an n-best list needs at least one hypothesis, not {size}")
        documents = [self._guards(text) for text in sentences]
        decodings = regroup(self._decode(list(chain(*documents))), documents)
        return [
            nbest_list(text, [guard.sentence for guard in guards], found, self._decoder.threshold, size)
            for text, guards, found in zip(sentences, documents, decodings, strict=True)
        ]

    def _left_alone(self, text: str) -> Correction:
        return Correction(text, [])

    def _predict(self, texts: Sequence[str]) -> list[Correction]:
        documents = [self._guards(text) for text in texts]
        guards = list(chain(*documents))
        sentences = [guard.sentence for guard in guards]
        edits = [text_edits(s, found.edits) for s, found in zip(sentences, self._decode(guards), strict=True)]
        explained = regroup(with_feedback(sentences, edits, self.analyzer()), documents)
        return [
            Correction(text, [edit for edit in chain(*found) if edit.category in self._categories])
            for text, found in zip(texts, explained, strict=True)
        ]

    def _guards(self, text: str) -> list[Guard]:
        return [Guard(WrittenSentence(text, tokens), [False] * len(tokens)) for tokens in split_sentences(text)]

    def _decode(self, guards: list[Guard]) -> list[Decoding]:
        return self._decoder.decode([Source(guard.sentence.words, guard.permits) for guard in guards])
