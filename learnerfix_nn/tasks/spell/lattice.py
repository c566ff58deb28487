"""A sentence's lattice: every reading of its characters that the model may choose."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from rapidfuzz.distance import Levenshtein

from learnerfix_nn.english.rules.not_words import code_and_acronyms, is_all_caps
from learnerfix_nn.tasks.spell.candidates import Candidate, CandidateGenerator
from learnerfix_nn.tasks.spell.forms import apostrophe_corrections, irregular_corrections
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.typography import plain

_MAX_JOINED = 3
_OPENERS = ('"', "'", "(", ":", "-")


class Node(NamedTuple):
    """One word of a candidate, over the characters `start:end` of the text."""

    candidate: Candidate
    start: int
    end: int
    word: str
    source: int  # The lattice states that it leads from and to.
    target: int


@dataclass(frozen=True)
class Lattice:
    text: str
    sentence: Sentence
    words: list[str]  # In lower case, and with "" at the end, which also serves as index -1.
    nodes: list[Node]
    all_caps: bool
    free: list[bool]  # For each token, whether it is an ordinary word: not code, an acronym or a name.
    forms: list[Candidate]  # Those of forms.py, where the model has to weigh them.


def build_lattice(
    text: str,
    sentence: Sentence,
    generator: CandidateGenerator | None,
    verbatim: Sequence[bool] = (),
    weighs_forms: bool = False,
) -> Lattice:
    """Build the lattice of a sentence's readings.

    With no generator, the only path is the text as written. `verbatim` marks the tokens that must stay. Unless
    the model `weighs_forms`, a candidate of forms.py is the only reading of its tokens.
    """
    words = [*(plain(token.text).lower() or token.text for token in sentence), ""]
    candidates = [Candidate(index, index + 1, word, word) for index, word in enumerate(words[:-1])]
    all_caps = is_all_caps(sentence)
    user_words = generator.user_words if generator else ()
    kept = [flag or word in user_words for flag, word in zip(verbatim or [False] * len(sentence), words, strict=False)]
    fixed = [is_kept or flag for is_kept, flag in zip(kept, code_and_acronyms(text, sentence), strict=True)]
    # A capital marks a name, unless it starts the sentence or a quotation.
    names = [
        token.text.istitle() and not all_caps and index > 0 and words[index - 1] not in _OPENERS
        for index, token in enumerate(sentence)
    ]
    free = [not flag and not name for flag, name in zip(fixed, names, strict=True)]
    forms: list[Candidate] = []
    if generator:
        forms = [c for c in apostrophe_corrections(sentence, words, all_caps) if not any(kept[c.first : c.stop])]
        forms += irregular_corrections(words, sorted(set(compress(range(len(free)), free)) - _tokens_of(forms)))
        candidates += _corrections(text, sentence, words, fixed, names, generator)
        candidates = _with_forms(candidates, forms, weighs_forms)
    nodes = list(_nodes(text, sentence, candidates))
    return Lattice(text, sentence, words, nodes, all_caps, free, forms if weighs_forms else [])


def _with_forms(candidates: list[Candidate], forms: list[Candidate], compete: bool) -> list[Candidate]:
    if compete:
        offered = {(form.first, form.stop, form.text) for form in forms}
        return [c for c in candidates if (c.first, c.stop, c.words) not in offered] + forms
    settled = _tokens_of(forms)
    return [c for c in candidates if settled.isdisjoint(range(c.first, c.stop))] + forms


def _tokens_of(candidates: list[Candidate]) -> set[int]:
    return {index for candidate in candidates for index in range(candidate.first, candidate.stop)}


def _nodes(text: str, sentence: Sentence, candidates: list[Candidate]) -> Iterator[Node]:
    # No two splits share an inner state, so that half of one split is never followed by half of another.
    boundaries, state = {0: 0}, 0
    for stop, group in groupby(sorted(candidates, key=attrgetter("stop")), key=attrgetter("stop")):
        ending = list(group)
        boundaries[stop] = state + 1 + sum(candidate.words.count(" ") for candidate in ending if candidate.changed)
        for candidate in ending:
            parts = candidate.words.split(" ") if candidate.changed else [candidate.words]
            states = [boundaries[candidate.first], *range(state + 1, state + len(parts)), boundaries[stop]]
            state += len(parts) - 1
            spans = pairwise(_cuts(text, sentence, candidate, parts))
            for span, part, link in zip(spans, parts, pairwise(states), strict=True):
                yield Node(candidate, *span, part, *link)
        state = boundaries[stop]


def _corrections(
    text: str, sentence: Sentence, words: list[str], fixed: list[bool], names: list[bool], generator: CandidateGenerator
) -> Iterator[Candidate]:
    for first, written in enumerate(words[:-1]):
        if fixed[first]:
            continue
        is_possessive = words[first + 1] in ("'", "'s") and sentence[first].end == sentence[first + 1].start
        for option in generator.for_word(written, words[first - 1], words[first + 1], names[first]):
            if not is_possessive or option.endswith("s") == written.endswith("s"):
                yield Candidate(first, first + 1, written, option)
        for last in range(first + 1, min(first + _MAX_JOINED, len(sentence))):
            gap = text[sentence[last - 1].end : sentence[last].start]
            if fixed[last] or names[last] or "\n" in gap or "\r" in gap:
                break
            written = " ".join(words[first : last + 1])
            for option in generator.for_words(written):
                yield Candidate(first, last + 1, written, option)


def _cuts(text: str, sentence: Sentence, candidate: Candidate, parts: list[str]) -> list[int]:
    """Where each of the candidate's words begins among the written characters, and where the last ends."""
    start, end = sentence[candidate.first].start, sentence[candidate.stop - 1].end
    cuts = [start]
    if len(parts) > 1:
        blocks = Levenshtein.opcodes(text[start:end].lower(), "".join(parts))
        for count in range(1, len(parts)):
            place = len("".join(parts[:count]))
            block = next(block for block in blocks if block.dest_start <= place < block.dest_end)
            cuts.append(start + min(block.src_start + place - block.dest_start, block.src_end))
    return [*cuts, end]
