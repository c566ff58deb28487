"""An edit as words of two parsed sentences: the one that was written, and the corrected one."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from learnerfix_nn.english.reading.parsed import ParsedSentence, Word
from learnerfix_nn.english.verb_phrases.phrases import Phrase, find_phrases
from learnerfix_nn.feedback.classify import category
from learnerfix_nn.text.token_edits import minimal_edits, spans_after


class Version(ParsedSentence):
    @cached_property
    def phrases(self) -> list[Phrase]:
        return find_phrases([self.tree.tokens])

    def place(self, start: int, end: int) -> range:
        """Find the words that a span of characters touches."""
        first = sum(word.token.end <= start for word in self.words)
        return range(first, max(first, sum(word.token.start < end for word in self.words)) if start < end else first)

    def phrase_at(self, place: range) -> Phrase | None:
        """Find the verb phrase with a verb among some words, or beside the gap where there are none."""
        reach = place or range(place.start - 1, place.start + 1)
        return next((p for p in reversed(self.phrases) if any(index in reach for index in p.verb_indices)), None)


@dataclass(frozen=True)
class Change:
    written: Version
    old_place: range
    corrected: Version
    new_place: range
    # The verb phrases of the sentences around that no edit touches. It is called only if needed, since it parses.
    surroundings: Callable[[], list[Phrase]]

    @cached_property
    def category(self) -> str:
        return category([word.token for word in self.old], [word.token for word in self.new])

    @property
    def old(self) -> list[Word]:
        return [self.written[index] for index in self.old_place]

    @property
    def new(self) -> list[Word]:
        return [self.corrected[index] for index in self.new_place]

    @property
    def removed(self) -> Word:
        """The one word that goes, which is a false word if none or several do."""
        return self.written[self.old_place.start if len(self.old_place) == 1 else -1]

    @property
    def added(self) -> Word:
        """The one word that comes, which is a false word if none or several do."""
        return self.corrected[self.new_place.start if len(self.new_place) == 1 else -1]

    @property
    def before(self) -> Word:
        return self.corrected[self.new_place.start - 1]

    @property
    def after(self) -> Word:
        return self.corrected[self.new_place.stop]

    @property
    def is_alone(self) -> bool:
        """Whether the words on each side are as they were written, so that a note may lean on them."""
        written = self.written[self.old_place.start - 1], self.written[self.old_place.stop]
        return [word.lower for word in written] == [self.before.lower, self.after.lower]

    def through(self, later: "Change") -> "Change":
        """Make one change of this, a later one, and the words between them."""
        old, new = range(self.old_place.start, later.old_place.stop), range(self.new_place.start, later.new_place.stop)
        return replace(self, old_place=old, new_place=new)

    def parts(self) -> Iterator["Change"]:
        """Give the smallest changes that make up this one. A capital that only follows from them is none."""
        old, new = (tuple(word.lower for word in words) for words in (self.old, self.new))
        edits = minimal_edits(old, new)
        for (start, end, _), (first, stop) in zip(edits, spans_after(edits), strict=True):
            yield replace(
                self, old_place=_within(self.old_place, start, end), new_place=_within(self.new_place, first, stop)
            )


def _within(place: range, start: int, stop: int) -> range:
    return range(place.start + start, place.start + stop)


def spelt(words: Sequence[Word]) -> str:
    """Write words as a reader knows them, with a contraction whole: "can't", and never "ca"."""
    if not words:
        return ""
    first, last = words[0], words[-1]
    whole = [*[first.before] * _is_clitic(first), *words, *[last.after] * _is_clitic(last.after)]
    return "".join(("" if word.token.start == word.before.token.end else " ") + word.text for word in whole).strip()


def _is_clitic(word: Word) -> bool:
    is_joined = word.index > 0 and word.token.start == word.before.token.end
    return is_joined and word.lower in ("n't", "not", "'s", "'m", "'re", "'ve", "'ll", "'d")
