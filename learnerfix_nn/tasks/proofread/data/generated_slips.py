"""Slips put into finished sentences, as a hand on a keyboard and an input method would make them."""

import unicodedata
from collections.abc import Callable, Iterator
from random import Random

from learnerfix_nn.japanese.lexicon import KANJI, frequencies, homophones, is_chinese_form, simplified_forms
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.protection import protection
from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.tasks.proofread.slips.kinds import KANA, LONGEST_REPEAT, is_kana
from learnerfix_nn.text.edits import Edit, splice

_APART = 6  # Letters between two slips of a sentence.
_TRIES = 5  # For each slip that is wanted.
_STRAY = "のをにがはでとしてるいたっうんすれな"  # What is left behind when a phrase is retyped.


def with_slips(sentence: str, count: int, rng: Random) -> tuple[str, list[Edit]]:
    """Put up to `count` slips into a sentence. Gives the result, and the edits that mend it."""
    parse, protected = Parse(sentence), protection(sentence)
    made: list[Edit] = []
    for maker in rng.choices(list(_MAKERS), list(_MAKERS.values()), k=_TRIES * count):
        if len(made) == count or not (possible := list(maker(parse, rng))):
            continue
        start, end, typed = rng.choice(possible)
        edit = Edit(start, end, sentence[start:end], typed)
        is_apart = all(end + _APART <= other.start or other.end + _APART <= start for other in made)
        # サーバ for サーバー is no slip. 直す for 治す has the same lemma, but is one.
        is_wrong = KANJI.search(typed) or not is_respelling(sentence, splice(sentence, [edit]))
        if is_apart and is_wrong and typed != edit.original and not protected.is_fixed(start, end):
            made.append(edit)
    made.sort(key=lambda edit: edit.start)
    mends, growth = [], 0
    for edit in made:
        start = edit.start + growth
        mends.append(Edit(start, start + len(edit.replacement), edit.replacement, edit.original))
        growth += len(edit.replacement) - len(edit.original)
    return splice(sentence, made), mends


Typed = Iterator[tuple[int, int, str]]  # The spans that a slip could be made in, each with what is typed there.


def _kana(parse: Parse) -> Iterator[tuple[int, str]]:
    return ((place, letter) for place, letter in enumerate(parse.text) if letter in KANA)


def _doubled_kana(parse: Parse, _: Random) -> Typed:
    return ((place, place + 1, 2 * letter) for place, letter in _kana(parse))


def _doubled_word(parse: Parse, rng: Random) -> Typed:
    for start, end in zip(parse.edges, parse.edges[rng.choice((1, 1, 1, 2)) :], strict=False):
        if end - start <= LONGEST_REPEAT and is_kana(KANJI.sub("あ", parse.text[start:end])):
            yield start, end, 2 * parse.text[start:end]


def _stray_kana(parse: Parse, rng: Random) -> Typed:
    return ((place + 1, place + 1, rng.choice(_STRAY)) for place, letter in _kana(parse) if letter <= "ん")


def _dropped_kana(parse: Parse, _: Random) -> Typed:
    return ((place, place + 1, "") for place, _letter in _kana(parse))


def _swapped_kana(parse: Parse, _: Random) -> Typed:
    pairs = ((place, parse.text[place : place + 2]) for place, _letter in _kana(parse))
    return ((place, place + 2, pair[::-1]) for place, pair in pairs if len(pair) == 2 and is_kana(pair))


def _mistyped_kana(parse: Parse, rng: Random) -> Typed:
    for place, letter in _kana(parse):
        if others := _NEIGHBOURS[rng.choice(("sound mark or size", "consonant", "vowel"))][letter]:
            yield place, place + 1, rng.choice(others)


def _wrong_conversion(parse: Parse, rng: Random) -> Typed:
    for word, start in zip(parse.words, parse.edges, strict=False):
        # A lone kanji has dozens of homophones, and would crowd out the compounds and verbs that people get wrong.
        if (others := homophones(word)) and (len(word.text) > 1 or rng.random() < 0.2):
            yield start, start + len(word.text), rng.choices(others, [frequencies()[o] ** 0.5 for o in others])[0]


def _chinese_forms(parse: Parse, _: Random) -> Typed:
    for word, start in zip(parse.words, parse.edges, strict=False):
        if KANJI.search(word.text) and any(map(is_chinese_form, simplified := simplified_forms(word.text))):
            yield start, start + len(word.text), simplified


def _neighbours(likeness: Callable[[str], object]) -> dict[str, list[str]]:
    """For each kana, the others of its script that are alike in one way."""
    keys = {letter: (letter > "ん", likeness(letter)) for letter in KANA if letter not in "ゎゐゑヮヰヱ"}
    return {a: [b for b in keys if a != b and keys.get(a) == keys[b]] for a in KANA}


def _romaji(letter: str) -> str:
    return unicodedata.name(letter).rpartition(" ")[2]


_NEIGHBOURS = {
    "sound mark or size": _neighbours(lambda letter: _romaji(unicodedata.normalize("NFD", letter)[0])),
    "consonant": _neighbours(lambda letter: _romaji(letter)[:-1]),
    "vowel": _neighbours(lambda letter: _romaji(letter)[-1]),
}
_MAKERS: dict[Callable[[Parse, Random], Typed], int] = {
    _doubled_kana: 7,
    _doubled_word: 6,
    _stray_kana: 9,
    _dropped_kana: 26,
    _swapped_kana: 6,
    _mistyped_kana: 13,
    _wrong_conversion: 30,
    _chinese_forms: 3,
}
