"""Glossary entries. A term is replaced wherever the whole of it stands, and teaches no rule about its parts."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from learnerfix_nn.japanese import kana
from learnerfix_nn.japanese.conjugation import conjugate
from learnerfix_nn.japanese.parse import Parse, Predicate
from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.japanese.words import in_dictionary
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.text.edits import Edit, splice

_LONGEST_TERM = 30
_LONGEST_CHAIN = 5
_SENTENCE_MARK = re.compile(r"[。｡、！？．\n]|[.!?]$")
_LATIN = re.compile(r"[A-Za-z0-9_]{2}")
_CLAUSE_PARTICLES = ("が", "を", "は", "に", "で", "も", "へ")


class Occurrence(NamedTuple):
    edit: Edit  # It changes nothing where the right term stands already.
    case: Case


def is_term(case: Case) -> bool:
    """Whether a case is a glossary's entry: no sentence, nor a heading that was changed in a repository."""
    if len(case.before) > _LONGEST_TERM or _SENTENCE_MARK.search(case.before) or case.source.startswith("commit "):
        return False
    words = Parse(kana.standard(case.before)).words
    has_argument = any(
        noun.pos in ("名詞", "代名詞", "接尾辞") and word.pos == "助詞" and word.text in _CLAUSE_PARTICLES
        for noun, word in pairwise(words[:-1])
    )
    return not has_argument or words[-1].pos not in ("動詞", "助動詞", "形容詞", "助詞")


class Glossary:
    def __init__(self, cases: Iterable[Case]) -> None:
        self._wrong: dict[str, Case] = {}
        for case in cases:  # A later entry overrules an earlier one, and its opposite too.
            before, after = kana.standard(case.before), kana.standard(case.after)
            if after in self._wrong and kana.standard(self._wrong[after].after) == before:
                del self._wrong[after]
            self._wrong[before] = case
        self._right = {kana.standard(case.after): case for case in self._wrong.values()}
        self._by_letter: dict[str, list[str]] = defaultdict(list)
        for term in sorted({*self._wrong, *self._right}, key=len, reverse=True):
            self._by_letter[term[:1]].append(term)
        self._verbs = {term: verb for term, case in self._wrong.items() if (verb := _as_predicate(case.after))}
        self._by_potential = {potential: term for term in self._verbs if (potential := _potential(term))}

    def __bool__(self) -> bool:
        return bool(self._wrong)

    def find(self, text: str) -> Iterator[Occurrence]:
        """Find terms from left to right, the longest first, in a text with standard kana."""
        for edit, case in self._find(text):
            replacement = edit.replacement
            for _ in range(_LONGEST_CHAIN):  # What one entry writes, another may forbid.
                further = [e for e, other in self._find(replacement) if other != case and e.original != e.replacement]
                if not further:
                    break
                replacement = splice(replacement, further)
            yield Occurrence(Edit(edit.start, edit.end, edit.original, replacement), case)

    def _find(self, text: str) -> Iterator[Occurrence]:
        parse = Parse(text)
        inflected = {found.edit.start: found for verb in parse.predicates() if (found := self._inflected(text, verb))}
        start = 0
        while start < len(text):
            terms = (term for term in self._by_letter.get(text[start], ()) if text.startswith(term, start))
            term = next((term for term in terms if _is_whole(parse, start, start + len(term))), None)
            found = self._occurrence(term, start) if term else inflected.get(start)
            if found:
                yield found
            start = found.edit.end if found else start + 1

    def _occurrence(self, term: str, start: int) -> Occurrence:
        case = self._wrong.get(term)
        return Occurrence(Edit(start, start + len(term), term, case.after if case else term), case or self._right[term])

    def _inflected(self, text: str, verb: Predicate) -> Occurrence | None:
        """出来る → できる corrects 出来ます too, and 行なう → 行う corrects 行なえます."""
        term = verb.base if verb.base in self._verbs else self._by_potential.get(verb.base, "")
        if not (new := self._verbs.get(term)):
            return None
        if term != verb.base:
            new = Predicate(0, f"{new.forms.get('potential')}る", "下一段" if "potential" in new.forms else "")
        written = [(form, spelt) for form, spelt in verb.forms.items() if text.startswith(spelt, verb.start)]
        form, spelt = max(written, key=lambda item: len(item[1]), default=("", ""))
        if not spelt or not (replacement := conjugate(new.base, new.conjugation).get(form)):
            return None
        return Occurrence(Edit(verb.start, verb.start + len(spelt), spelt, replacement), self._wrong[term])


def _as_predicate(term: str) -> Predicate | None:
    return next((verb for verb in Parse(term).predicates() if verb.base == term), None)


def _potential(term: str) -> str:
    """To MeCab 行なえる is a verb of its own, with the lemma 行う. 開ける has another lemma than 開く."""
    verb = _as_predicate(term)
    if not verb or not verb.conjugation.startswith("五段"):
        return ""
    potential = f"{verb.forms['potential']}る"
    return potential if is_respelling(term, potential) else ""


def _is_whole(parse: Parse, start: int, end: int) -> bool:
    return _is_border(parse, start, outward=-1) and _is_border(parse, end, outward=1)


def _is_border(parse: Parse, place: int, outward: int) -> bool:
    around = unicodedata.normalize("NFKC", parse.text[max(0, place - 1) : place + 1])
    if not 0 < place < len(parse.text):
        return True
    if around.isascii():
        return not _LATIN.fullmatch(around)
    if not kana.KATAKANA.fullmatch(around):
        return place in parse.edges
    # MeCab cuts an unknown loanword at random, and takes an unknown compound for one word.
    if place not in parse.edges and in_dictionary(parse.words[parse.word_span(place, place + 1)[0]].text):
        return False
    run = next(match for match in kana.KATAKANA.finditer(parse.text) if match.start() < place < match.end())
    rest = parse.text[place : run.end()] if outward > 0 else parse.text[run.start() : place]
    neighbour = Parse(rest).words[0 if outward > 0 else -1].text
    return around[1] not in "ーァィゥェォャュョッン" and (
        len(neighbour) > 3 or (len(neighbour) > 1 and in_dictionary(neighbour))
    )
