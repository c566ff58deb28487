"""From a sentence and its correction to tags. Each word has one, and so has each gap between words."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from learnerfix_nn.tasks.grammar.transforms import BASIC_OPERATIONS, Operation, transform
from learnerfix_nn.text.token_edits import TokenEdit, Words, minimal_edits

UNKNOWN = 0  # The index of any phrase that the vocabulary lacks.
NO_PHRASE = -1

_LONGEST_PHRASE = 3
_TRANSFORMS = tuple(operation for operation in Operation if operation is not Operation.REPLACE)


class Pair(NamedTuple):
    source: Words
    target: Words


class Tags(NamedTuple):
    operations: list[int]  # For each word, a bit for every operation that gives its correction. 0 keeps it.
    replacements: list[int]  # For each word, the phrase that REPLACE puts there.
    insertions: list[int]  # For each gap, from the one before the first word, the phrase that goes there.


class TagVocabulary:
    """The words and short phrases that the tagger can write, in lower case, and how many operations it knows."""

    def __init__(self, phrases: Sequence[str], operations: int = len(Operation)) -> None:
        self.operations = operations
        self.phrases: list[Words] = [(), *(tuple(phrase.split(" ")) for phrase in phrases)]
        self._indices = {phrase: index for index, phrase in enumerate(self.phrases)}

    def index(self, phrase: Words) -> int:
        return self._indices.get(phrase, UNKNOWN)


def count_phrases(pairs: Iterable[Pair], known: int = len(Operation)) -> Counter[str]:
    """How often the corrections need each phrase, from a tagger that knows so many operations."""
    counts: Counter[str] = Counter()
    for pair in pairs:
        source = lowered(pair.source)
        for edit in caseless_edits(pair, known):
            for step in _word_by_word(edit, source, known):
                if 0 < len(step.words) <= _LONGEST_PHRASE and not _matching_operations(step, source, known):
                    counts[" ".join(step.words)] += 1
    return counts


def tag(pair: Pair, vocabulary: TagVocabulary) -> Tags:
    """A word that needs both another form and a capital gets the form, and a later pass sees to the capital."""
    source, count = lowered(pair.source), len(pair.source)
    tags = Tags([0] * count, [NO_PHRASE] * count, [NO_PHRASE] * (count + 1))
    known = vocabulary.operations
    edits = caseless_edits(pair, known)
    for edit in edits:
        for step in _word_by_word(edit, source, known):
            phrase = vocabulary.index(step.words)
            if step.start == step.end:
                tags.insertions[step.start] = phrase
            elif operations := _matching_operations(step, source, known):
                tags.operations[step.start] = operations
            else:
                tags.operations[step.start], tags.replacements[step.start] = 1 << Operation.REPLACE, phrase
    for index, wanted in _kept_words(pair, edits):
        written = pair.source[index]
        if wanted != written and wanted.islower():
            tags.operations[index] = 1 << Operation.LOWER
        elif wanted[:1].isupper() and written[:1].islower():
            tags.operations[index] = 1 << Operation.CAPITALISE
    return tags


def lowered(words: Words) -> Words:
    """Put words in lower case."""
    return tuple(word.lower() for word in words)


def caseless_edits(pair: Pair, known: int = BASIC_OPERATIONS) -> list[TokenEdit]:
    """Capitals would only mislead the aligner. Two edits that one operation makes, as in a move, are one."""
    source = lowered(pair.source)
    edits: list[TokenEdit] = []
    for edit in minimal_edits(source, lowered(pair.target)):
        if edits and edit.end - edits[-1].start >= 2:
            first = edits[-1]
            together = TokenEdit(first.start, edit.end, (*first.words, *source[first.end : edit.start], *edit.words))
            is_swap = together.words == source[first.start : edit.end][::-1] and len(together.words) == 2
            if is_swap or _matching_operations(together, source, known):
                edits[-1] = together
                continue
        edits.append(edit)
    return edits


def _word_by_word(edit: TokenEdit, source: Words, known: int) -> Iterator[TokenEdit]:
    """An edit in steps that a tag each can name."""
    start, end, words = edit
    if start == end or _matching_operations(edit, source, known):
        yield edit
        return
    # Half of "is" → "has been" would be worse than none of it. Punctuation is a matter of its own.
    if end - start == 1 and all(any(map(str.isalpha, word)) for word in words):
        yield edit
        return
    for offset in range(end - start):
        yield TokenEdit(start + offset, start + offset + 1, words[offset : offset + 1])
    if rest := words[end - start :]:
        yield TokenEdit(end, end, rest)


def _matching_operations(edit: TokenEdit, source: Words, known: int) -> int:
    """A bit for each. "works" is both a plural and a verb form, and the tagger may call it either."""
    if edit.start == edit.end:
        return 0
    return sum(
        1 << operation for operation in _TRANSFORMS[: known - 1] if transform(operation, source, edit.start) == edit
    )


def _kept_words(pair: Pair, edits: Sequence[TokenEdit]) -> Iterator[tuple[int, str]]:
    """The index of each source word that no edit touches, with the word as the target has it."""
    position, growth = 0, 0
    for start, end, words in [*edits, TokenEdit(len(pair.source), len(pair.source), ())]:
        for index in range(position, start):
            yield index, pair.target[index + growth]
        position, growth = end, growth + len(words) - (end - start)
