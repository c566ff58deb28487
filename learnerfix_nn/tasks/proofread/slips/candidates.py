"""What may have been meant at the places that the detector doubts."""

import math
from collections.abc import Iterator

import torch
from torch import Tensor

from learnerfix_nn.japanese.lexicon import KANJI, frequencies, homophones, is_chinese_form, japanese_forms
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.protection import protection
from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.japanese.words import analyse
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.proposals import Proposal
from learnerfix_nn.tasks.proofread.rewrite import LEAST_CHECKED_PROB, Suggestion, distinct
from learnerfix_nn.tasks.proofread.rules import trimmed
from learnerfix_nn.tasks.proofread.slips.kinds import KANA, LONGEST_REPEAT, SLIPS, is_kana
from learnerfix_nn.text.edits import Edit, splice

_KANA_TRIED, _HOMOPHONES_TRIED = 24, 8
_COST_UNIT = 2000  # Of MeCab's costs, for one unit of log odds.
_CONTEXT = 12  # Letters on each side that MeCab reads.

Options = Iterator[tuple[int, int, str, float]]  # A span, its replacement, and a log weight.


def slip_suggestions(parse: Parse, slips: Tensor, kana: Tensor) -> list[Suggestion]:
    """Share each doubt of the detector among the ways to mend it, by how likely each is and how well MeCab reads it."""
    doubts = (slips >= LEAST_CHECKED_PROB).nonzero().tolist()
    if not doubts:
        return []
    text, protected, found = parse.text, protection(parse.text), []
    for place, column in doubts:
        kind = SLIPS[column]
        options = [
            option for option in _options(parse, kind, place, kana[place]) if text[slice(*option[:2])] != option[2]
        ]
        edits = [Edit(start, end, text[start:end], new) for start, end, new, _ in options]
        scores = [weight - _cost(text, edit, place) for edit, (*_, weight) in zip(edits, options, strict=True)]
        for edit, prob in zip(edits, (torch.tensor(scores).softmax(0) * slips[place, column]).tolist(), strict=True):
            if prob < LEAST_CHECKED_PROB or protected.is_fixed(edit.start, edit.end):
                continue
            result = splice(text, [edit])
            is_house_style = kind not in ("conversion", "chinese") and is_respelling(text, result)
            if not is_house_style and not protected.is_quoted(edit.start, edit.end):
                proposal = Proposal(edit, trimmed(edit), result, _as_case(parse, edit, kind), kind)
                found.append(Suggestion(proposal, math.log(prob / max(1 - prob, 1e-4))))
    return distinct(found)


def _options(parse: Parse, kind: str, place: int, kana: Tensor) -> Options:
    text, letter = parse.text, parse.text[place : place + 1]
    if kind == "missing" or (kind == "mistyped" and is_kana(letter)):
        weights, indices = kana.topk(_KANA_TRIED)
        for index, weight in zip(indices.tolist(), weights.tolist(), strict=True):
            yield place, place + (kind == "mistyped"), KANA[index], weight
    elif kind == "extra":
        for end in range(place + 1, min(place + LONGEST_REPEAT, len(text)) + 1):
            extra = text[place:end]
            is_repeat = text.endswith(extra, 0, place) and is_kana(KANJI.sub("あ", extra))
            if is_repeat or (is_kana(extra) and len(extra) == 1):
                yield place, end, "", 0
    elif kind == "swapped" and is_kana(pair := text[place : place + 2]):
        yield place, place + len(pair), pair[::-1], 0
    elif kind == "conversion" and letter:
        index = parse.word_span(place, place + 1)[0]
        for other in homophones(parse.words[index])[:_HOMOPHONES_TRIED]:
            yield parse.edges[index], parse.edges[index + 1], other, math.log(frequencies()[other]) / 2
    elif kind == "chinese" and is_chinese_form(letter):
        run = next(match for match in KANJI.finditer(text) if match.start() <= place < match.end())
        # 机 and 后 are Japanese too, with other meanings, so they change only if the word reads better for it.
        yield *run.span(), "".join(japanese_forms(c) if is_chinese_form(c) else c for c in run[0]), 0
        yield *run.span(), japanese_forms(run[0]), -1


def _cost(text: str, edit: Edit, place: int) -> float:
    around = text[max(0, min(place - _CONTEXT, edit.start)) : edit.start], text[edit.end : place + _CONTEXT]
    return analyse(edit.replacement.join(around)).cost / _COST_UNIT


def _as_case(parse: Parse, edit: Edit, kind: str) -> Case:
    """A slip stands where a case would: the words around it before and after, and its kind."""
    start, end = edit.start, edit.end
    if kind not in ("conversion", "chinese"):  # A kana alone says little.
        start, end = max(start - 2, 0), min(end + 2, len(parse.text))
    start, end = (parse.edges[index] for index in parse.word_span(start, end))
    return Case(parse.text[start:end], splice(parse.text[:end], [edit])[start:], f"slip:{kind}")
