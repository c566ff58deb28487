"""Correcting text with a trained tagger, and listing its hypotheses."""

import operator
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import chain

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.english.house_style import Dictionary, HouseStyle
from learnerfix_nn.english.lexicon import english
from learnerfix_nn.english.prose import Prose
from learnerfix_nn.english.selection import Names, chosen_categories
from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import Predictor, check_threshold, regroup
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.grammar.decoding import Decoder, Decoding, Source
from learnerfix_nn.tasks.grammar.feedback import with_feedback
from learnerfix_nn.tasks.grammar.guard import Guard
from learnerfix_nn.tasks.grammar.model import build_model
from learnerfix_nn.tasks.grammar.nbest import nbest_list
from learnerfix_nn.tasks.grammar.passages import split_passages
from learnerfix_nn.tasks.grammar.proposals import Proposer
from learnerfix_nn.tasks.grammar.splicing import WrittenSentence, text_edits
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Correction, Edit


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
        dictionary: Dictionary = (),
        variety: str | None = None,
    ) -> None:
        check_threshold(threshold)
        self._categories = chosen_categories(only, ignore)
        self._style = HouseStyle(dictionary, variety)
        tuned = checkpoint.settings["tuned"]
        self.threshold: float = tuned["threshold"] if threshold is None else threshold
        self.fingerprint = f"{checkpoint.fingerprint} {runtime.precision}"
        self.propose = Proposer(checkpoint.model(build_model, runtime), runtime)
        textbook_rules = checkpoint.settings.get("textbook_rules", True)
        self._decoder = Decoder(self.propose, Calibration(**tuned["calibration"]), self.threshold, textbook_rules)
        self._split = split_passages if checkpoint.settings.get("passages") else split_sentences
        self.analyzer = cache(analyzer)  # N-best lists need none.

    def nbest(self, sentences: Sequence[str], size: int) -> list[list[tuple[str, float]]]:
        """For each sentence, at most `size` distinct corrections with their log-probabilities, the best first."""
        if size < 1:
            raise InputError(f"an n-best list needs at least one hypothesis, not {size}")
        proses = [Prose(text) for text in sentences]
        documents = [self._guards(prose) for prose in proses]
        decodings = regroup(self._decode(list(chain(*documents))), documents)
        return [
            nbest_list(prose, [guard.sentence for guard in guards], found, self.threshold, size)
            for prose, guards, found in zip(proses, documents, decodings, strict=True)
        ]

    def _left_alone(self, text: str) -> Correction:
        return Correction(text, [])

    def _predict(self, texts: Sequence[str]) -> list[Correction]:
        proses = [Prose(text) for text in texts]
        documents = [self._guards(prose) for prose in proses]
        guards = list(chain(*documents))
        sentences = [guard.sentence for guard in guards]
        edits = [text_edits(s, found.edits) for s, found in zip(sentences, self._decode(guards), strict=True)]
        explained = regroup(with_feedback(sentences, edits, self.analyzer()), documents)
        return [self._result(prose, chain(*found)) for prose, found in zip(proses, explained, strict=True)]

    def _result(self, prose: Prose, edits: Iterable[Edit]) -> Correction:
        chosen = [self._style.respell_edit(edit) for edit in edits if edit.category in self._categories]
        return Correction(prose.source, prose.restore(edit for edit in chosen if edit.original != edit.replacement))

    def _guards(self, prose: Prose) -> list[Guard]:
        guards = []
        for tokens in self._split(prose.text):
            listed = [self._style.accepts(token.text) and not english().lists(token.text.lower()) for token in tokens]
            protected = list(map(operator.or_, prose.protected(tokens), listed))
            guards.append(Guard(WrittenSentence(prose.text, tokens), protected))
        return guards

    def _decode(self, guards: list[Guard]) -> list[Decoding]:
        return self._decoder.decode([Source(guard.sentence.words, guard.permits) for guard in guards])
