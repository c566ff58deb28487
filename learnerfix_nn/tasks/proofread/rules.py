"""A case's edits as rules, each more or less general, and the places where a rule's pattern occurs.

| Kind | Pattern | Output |
|---|---|---|
| words | whole words, or the gap between two | other words |
| letters | part of a word | other letters |
| verb, adjective | any such word in one form, and what follows | another form, and what follows |
| lemma | one verb or adjective in any form | another one, in the same form |
"""

import unicodedata
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from learnerfix_nn.japanese.conjugation import conjugate
from learnerfix_nn.japanese.parse import Parse, Predicate
from learnerfix_nn.japanese.words import FUNCTION_WORDS, Word
from learnerfix_nn.text.edits import Edit, splice
from learnerfix_nn.text.token_edits import align, spans_after

KINDS = ("words", "letters", "verb", "adjective", "lemma")

_LONGEST = 16  # Characters of a pattern or an output. A longer edit is new content.
_LONGEST_LETTERS = 3
_BRIDGE = 2  # Edits at most this many characters apart may be one correction.


class Pattern(NamedTuple):
    kind: str
    text: str
    form: str = ""


class Site(NamedTuple):
    pattern: Pattern
    start: int
    end: int
    predicate: Predicate | None = None
    form: str = ""  # That a lemma pattern was found in.

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end

    def edit(self, text: str, replacement: str) -> Edit:
        return Edit(self.start, self.end, text[self.start : self.end], replacement)


class Output(NamedTuple):
    text: str
    form: str = ""  # For a lemma, its conjugation type.

    def at(self, site: Site) -> str | None:
        """What is to stand in place of the site. None if its word lacks the form."""
        if site.pattern.kind == "lemma":
            return conjugate(self.text, self.form).get(site.form)
        if site.predicate:
            inflected = site.predicate.forms.get(self.form)
            return inflected and inflected + self.text
        return self.text


class Rule(NamedTuple):
    """Where a case shows it."""

    site: Site
    output: Output
    corrected: tuple[int, int]  # The site in the case's corrected sentence.


def split_edits(before: Parse, after: Parse) -> list[Edit]:
    """The separate edits of a pair, in whole words."""
    old, new = [word.text for word in before.words], [word.text for word in after.words]
    aligned, edits = align(old, new), []
    for (i, j, _), (k, m) in zip(aligned, spans_after(aligned), strict=True):
        # A changed noun and a change to its particle are two corrections.
        a, b = _end_of_nouns(before.words, i, j), _end_of_nouns(after.words, k, m)
        for p, q, r, s in [(i, a, k, b), (a, j, b, m)] if a > i and b > k else [(i, j, k, m)]:
            edits.append(Edit(before.edges[p], before.edges[q], "".join(old[p:q]), "".join(new[r:s])))
    return [edit for edit in edits if edit.original != edit.replacement]


def _end_of_nouns(words: list[Word], start: int, end: int) -> int:
    nouns = next((index for index in range(start, end) if words[index].pos != "名詞"), end)
    return nouns if all(word.pos in FUNCTION_WORDS for word in words[nouns:end]) else start


def joined(text: str, edits: list[Edit]) -> Edit:
    """Make neighbouring edits into one that spans them all."""
    start, end = edits[0].start, edits[-1].end
    return Edit(start, end, text[start:end], splice(text[:end], edits)[start:])


def find_rules(before: Parse, after: Parse, edits: list[Edit]) -> list[Rule]:
    """Turn a case's edits into rules, at each degree of generality."""
    rules, growth = [], 0
    for index, edit in enumerate(edits):
        runs = [edit]
        for stop in range(index + 1, min(index + 3, len(edits))):
            if edits[stop].start - edits[stop - 1].end > _BRIDGE:
                break
            runs.append(joined(before.text, edits[index : stop + 1]))
        for run in runs:
            if max(len(run.original), len(run.replacement)) <= _LONGEST and not only_changes_width(run):
                for site, output in dict.fromkeys(_generalise(before, after, run, growth)):
                    start = max(0, site.start + growth)
                    end = min(start + len(output.at(site) or ""), len(after.text))
                    rules.append(Rule(site, output, (min(start, end), end)))
        growth += len(edit.replacement) - len(edit.original)
    return rules


def only_changes_width(edit: Edit) -> bool:
    """Whether an edit only swaps full-width and half-width letters."""
    return unicodedata.normalize("NFKC", edit.original) == unicodedata.normalize("NFKC", edit.replacement)


def trimmed(edit: Edit) -> Edit:
    """Cut from an edit the letters at either end that it does not change."""
    old, new = edit.original, edit.replacement
    front = Prefix.similarity(old, new)
    back = Postfix.similarity(old[front:], new[front:])
    return Edit(edit.start + front, edit.end - back, old[front : len(old) - back], new[front : len(new) - back])


def _generalise(before: Parse, after: Parse, edit: Edit, growth: int) -> Iterator[tuple[Site, Output]]:
    text, result, minimal = before.text, splice(before.text, [edit]), trimmed(edit)
    yield Site(Pattern("words", edit.original), edit.start, edit.end), Output(edit.replacement)

    start, end, letters = minimal.start, minimal.end, minimal.replacement
    if start == end and edit.start < edit.end:  # An insertion inside a word hangs on the letter beside it.
        start, end = (start, end + 1) if end < edit.end else (start - 1, end)
        letters = result[start : end + len(letters)]
    if (start, end) != (edit.start, edit.end) and end - start <= _LONGEST_LETTERS:
        yield Site(Pattern("letters", text[start:end]), start, end), Output(letters)

    grown = len(result) - len(text)
    for predicate in before.predicates():
        start, (form, inflected) = predicate.start, _form_in(text, predicate)
        if not form or not start <= minimal.start <= start + len(inflected):
            continue
        end = next(edge for edge in before.edges if edge >= max(edit.end, start + len(inflected)))
        site = Site(_inflection(predicate, form, text[start + len(inflected) : end]), start, end, predicate)
        new = result[start : end + grown]
        longest = _form_in(result[: end + grown], predicate)[1]
        for new_form, spelt in predicate.forms.items():
            if spelt == longest:
                yield site, Output(new[len(spelt) :], new_form)
        site = Site(Pattern("lemma", predicate.base), start, start + len(inflected), predicate, form)
        for other in after.predicates():
            if other.start == start + growth and other.base != predicate.base:
                output = Output(other.base, other.conjugation)
                if splice(text, [site.edit(text, output.at(site) or "")]) == result:
                    yield site, output


def _form_in(text: str, predicate: Predicate) -> tuple[str, str]:
    """The longest form that stands in the text."""
    found = (item for item in predicate.forms.items() if text.startswith(item[1], predicate.start))
    return max(found, key=lambda item: len(item[1]), default=("", ""))


def _inflection(predicate: Predicate, form: str, following: str) -> Pattern:
    return Pattern("adjective" if predicate.conjugation == "形容詞" else "verb", following, form)


class SiteFinder:
    def __init__(self, patterns: Iterable[Pattern]) -> None:
        self._patterns = set(patterns)
        self._words = {p.text: p for p in self._patterns if p.kind == "words"}
        self._openings = {text[:length] for text in self._words for length in range(len(text) + 1)}
        self._letters: dict[str, list[Pattern]] = {}
        for pattern in sorted(p for p in self._patterns if p.kind == "letters"):
            self._letters.setdefault(pattern.text[0], []).append(pattern)

    def __call__(self, parse: Parse) -> Iterator[Site]:
        text, edges = parse.text, parse.edges
        for index, start in enumerate(edges):
            for end in edges[index : index + _LONGEST + 1]:
                if text[start:end] not in self._openings:
                    break
                if words := self._words.get(text[start:end]):
                    yield Site(words, start, end)
        whole = set(edges)
        for start, letter in enumerate(text):
            for pattern in self._letters.get(letter, ()):
                end = start + len(pattern.text)
                if text.startswith(pattern.text, start) and not (start in whole and end in whole):
                    yield Site(pattern, start, end)
        for predicate in parse.predicates():
            start, (form, inflected) = predicate.start, _form_in(text, predicate)
            stop = start + len(inflected)
            if form and (pattern := Pattern("lemma", predicate.base)) in self._patterns:
                yield Site(pattern, start, stop, predicate, form)
            for end in range(stop, stop + _LONGEST):
                if end in whole and (pattern := _inflection(predicate, form, text[stop:end])) in self._patterns:
                    yield Site(pattern, start, end, predicate)
