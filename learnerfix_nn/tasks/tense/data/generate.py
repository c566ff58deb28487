"""Tense errors put into clean text, drawn from the confusions of real learners."""

import random
from collections import Counter, defaultdict
from collections.abc import Iterable

from learnerfix_nn.corpora.schema import Record, with_errors
from learnerfix_nn.english.reading.writing import WrittenSentence
from learnerfix_nn.english.verb_phrases.edit_builder import EditBuilder
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, Phrase
from learnerfix_nn.english.verb_phrases.rewrite import rewrite
from learnerfix_nn.english.verb_phrases.tenses import UNFORMED, Tense
from learnerfix_nn.english.words.verbs import inflect
from learnerfix_nn.text.edits import Edit, without_overlaps

# Even the hardest tense must mostly be seen written correctly, or a model would learn to doubt the wrong one.
_MAX_ERROR_PROB = 0.45


class ErrorGenerator:
    def __init__(self, seen: Iterable[tuple[Tense, Tense]], rate: float) -> None:
        """`seen` has the (right, written) tenses of real phrases. About `rate` of all phrases are made wrong."""
        self._confusions: dict[Tense, Counter[Tense]] = defaultdict(Counter)
        totals: Counter[Tense] = Counter()
        for right, written in seen:
            totals[right] += 1
            if written != right:
                self._confusions[right][written] += 1
        boost = rate * totals.total() / max(1, sum(confusions.total() for confusions in self._confusions.values()))
        self._error_probs = {
            right: min(_MAX_ERROR_PROB, boost * confusions.total() / totals[right])
            for right, confusions in self._confusions.items()
        }

    def __repr__(self) -> str:
        return f"ErrorGenerator({self._error_probs}, {dict(self._confusions)})"

    def corrupt(self, name: str, essay: ParsedEssay, seed: str) -> Record:
        """A document whose edits lead back to the clean essay."""
        rng = random.Random(f"{seed} {essay.text}")
        errors = without_overlaps(edit for phrase in essay.phrases for edit in self._errors(essay.text, phrase, rng))
        return with_errors(name, essay.text, errors, "TV")

    def _errors(self, text: str, phrase: Phrase, rng: random.Random) -> list[Edit]:
        if rng.random() >= self._error_probs.get(phrase.tense, 0):
            return []
        confusions = self._confusions[phrase.tense]
        (written,) = rng.choices(list(confusions), list(confusions.values()))
        return _misform(text, phrase) if written == UNFORMED else rewrite(text, phrase, written)


def _misform(text: str, phrase: Phrase) -> list[Edit]:
    """A wrong form of the main verb: "has change", "did not went", "I spoken"."""
    main = phrase.main
    if not main.lemma or main.is_modal or not phrase.last.text.isalpha():
        return []
    form = "VBN" if len(phrase.chain) == 1 else "VBD" if "VB" in main.forms else "VB"
    builder = EditBuilder(WrittenSentence(text, phrase.tree.tokens))
    builder.replace(phrase.verb_indices[-1], inflect(main.lemma, form))
    return [edit] if (edit := builder.edit()) else []
