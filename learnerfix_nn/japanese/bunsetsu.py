"""Bunsetsu (a content word with the function words after it), and the later one that each depends on, by rule."""

from collections.abc import Sequence
from typing import NamedTuple

from learnerfix_nn.japanese.words import FUNCTION_WORDS, MARKS, Word

_NOMINAL = ("名詞", "接頭辞", "接尾辞", "記号", "形状詞")
# Verbs that have become part of a particle, as in について and として.
_IN_PARTICLES = {"に": ("つく", "よる", "おく", "おける", "対する", "関する", "とる", "わたる"), "と": ("いう",)}


class Bunsetsu(NamedTuple):
    start: int
    end: int
    content: int  # Its main word.
    head: int  # The index of a later bunsetsu. The last depends on itself.


def find_bunsetsu(words: Sequence[Word]) -> list[Bunsetsu]:
    """Group words into bunsetsu, each with its content word and its head."""
    starts = [index for index in range(len(words)) if index == 0 or _opens(words, index)]
    spans = list(zip(starts, [*starts[1:], len(words)], strict=False))
    groups = [words[start:end] for start, end in spans]
    heads = [len(spans) - 1] * len(spans)
    for index in reversed(range(len(spans) - 1)):
        reachable = [index + 1]  # Without crossing another link.
        while reachable[-1] != heads[reachable[-1]]:
            reachable.append(heads[reachable[-1]])
        heads[index] = _head(groups[index], reachable, groups)
    return [Bunsetsu(*span, span[0] + _content(groups[index]), heads[index]) for index, span in enumerate(spans)]


def _opens(words: Sequence[Word], index: int) -> bool:
    word, before = words[index], words[index - 1]
    if before.pos == "空白" and index > 1:
        before = words[index - 2]
    if before.detail == "括弧開" or before.pos == "接頭辞":
        return False
    if word.detail == "括弧開":
        return True
    if word.pos in (*FUNCTION_WORDS, *MARKS, "接尾辞") or word.detail == "助動詞語幹":
        return False
    if word.pos in _NOMINAL:
        return before.pos not in _NOMINAL and before.text not in ("・", "/", "-", ".", "=")
    if word.base in _IN_PARTICLES.get(before.text, ()):
        return False
    if word.detail == "非自立可能":
        if before.text == "と" and [w.text for w in words[index : index + 2]] == ["し", "て"]:
            return False
        if before.text in ("は", "も") and index > 1:
            return words[index - 2].text != "で"
        follows_verb = before.detail == "接続助詞" and before.text in ("て", "で")
        return not (follows_verb or before.pos in (*_NOMINAL, "動詞") or (before.text, before.pos) == ("で", "助動詞"))
    return not (word.pos == before.pos == "動詞")


def _content(words: Sequence[Word]) -> int:
    """The last word of the opening compound, or the noun of a noun + する."""
    found = 0
    for index, word in enumerate(words):
        if word.pos in FUNCTION_WORDS or (index and word.detail == "非自立可能"):
            break
        if word.pos not in MARKS:
            found = index
    return found


def _head(words: Sequence[Word], reachable: Sequence[int], groups: Sequence[Sequence[Word]]) -> int:
    last = next((word for word in reversed(words) if word.pos not in MARKS), words[-1])
    paused = words[-1].detail == "読点"
    modifies_noun = last.pos == "連体詞" or last.form.startswith("連体形") or last.text in ("の", "や")
    if modifies_noun:
        return next((i for i in reachable if groups[i][_content(groups[i])].pos in _NOMINAL), reachable[0])
    if last.pos in ("名詞", "接尾辞") and not _is_predicate(groups[reachable[0]]) and last.detail != "副詞可能":
        return reachable[0]
    predicates = [index for index in reachable if _is_predicate(groups[index])] or [reachable[-1]]
    if last.pos == "接続詞" or (paused and last.text == "は"):
        return reachable[-1]
    if paused or last.text == "は":  # A long link: to the end of a clause.
        return next((index for index in predicates if groups[index][-1].detail == "読点"), reachable[-1])
    return predicates[0]


def _is_predicate(words: Sequence[Word]) -> bool:
    return any(word.pos in ("形容詞", "助動詞") for word in words) or any(
        word.pos == "動詞" and (index == 0 or words[index - 1].pos != "助詞") for index, word in enumerate(words)
    )
