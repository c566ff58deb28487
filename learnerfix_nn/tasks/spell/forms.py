"""Candidates for a wrongly made form: a wrong apostrophe, and a regular ending on an irregular word."""

import re
from collections.abc import Iterable, Iterator, Sequence

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.rules.apostrophes import with_apostrophe
from learnerfix_nn.english.words.misformed import irregular_form
from learnerfix_nn.tasks.spell.candidates import Candidate
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.rules import rule

_PART_OF_WORD = re.compile(r"[a-z']*[a-z]")


def apostrophe_corrections(sentence: Sentence, words: Sequence[str], all_caps: bool) -> Iterator[Candidate]:
    """Propose "don't" for "dont", unless the word is a name or an acronym.

    `words` are in lower case, with "" at the end.
    """
    for first, stop in _whole_words(sentence, words):
        typed = "".join(token.text for token in sentence[first:stop])
        written = "".join(words[first:stop])
        is_acronym = typed.isupper() and not all_caps and len(written) <= 3
        is_name = typed.istitle() and first > 0 and words[first - 1].isalpha() and written[0] != "i"
        in_compound = (
            "-" in (words[first - 1], words[stop]) and first and sentence[first - 1].end == sentence[first].start
        )
        if is_acronym or is_name or in_compound:
            continue
        if right := with_apostrophe(written, words[first - 1], words[stop]):
            yield Candidate(first, stop, written, " ".join(token.text for token in tokenise(right)))


@rule("meaning", off=())
def irregular_corrections(words: Sequence[str], indices: Iterable[int]) -> Iterator[Candidate]:
    """Propose "taught" for "teached", which is too far from it for edit distance to find."""
    for index in indices:
        if form := irregular_form(words[index], words[:index]):
            yield Candidate(index, index + 1, words[index], form)


def _whole_words(sentence: Sentence, words: Sequence[str]) -> Iterator[tuple[int, int]]:
    """The tokens of "did|n't" together, and those of "childrens|'" unless a quotation may be open."""
    first = 0
    while first < len(sentence):
        stop = first + 1
        if _PART_OF_WORD.fullmatch(words[first]):
            while stop < len(sentence) and sentence[stop - 1].end == sentence[stop].start:
                is_possessive = words[stop] == "'" and words[stop - 1].endswith("s") and "'" not in words[:first]
                if not is_possessive and not _PART_OF_WORD.fullmatch(words[stop]):
                    break
                stop += 1
            yield first, stop
        first = stop
