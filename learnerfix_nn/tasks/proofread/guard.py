"""Edits that a case does not warrant, however like it the place is."""

import re

from learnerfix_nn.japanese.lexicon import frequencies
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.tasks.proofread.case_index import Match
from learnerfix_nn.tasks.proofread.contexts import VIEWS
from learnerfix_nn.tasks.proofread.rules import trimmed
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.rules import rule

_KATAKANA = re.compile(r"[ァ-ヺー]+")
_CASES_FOR_A_PART = 3  # With fewer, a change inside a compound may be of that compound alone.
_LEAST_FREQUENCY_RATIO = 0.05  # サーバー and サーバ are both in use. データー is not, beside データ.


def warranted(parse: Parse, match: Match, edit: Edit) -> bool:
    """Whether an edit passes every rule."""
    return not _splits_a_term(parse, match, edit) and _leaves_a_word(parse, match, edit)


def _made(match: Match, view: str) -> int:
    return int(match.made[VIEWS.index(view)])


@rule("meaning", off=False)
def _splits_a_term(parse: Parse, match: Match, edit: Edit) -> bool:
    """ホワイトリスト → 許可リスト says nothing of ホワイト in other compounds. A respelling holds anywhere."""
    case, site = match.analysed.before, match.rule.site
    if site.pattern.kind != "words" or not edit.original or _made(match, "") >= _CASES_FOR_A_PART:
        return False
    if is_respelling(edit.original, edit.replacement) or _changes_one_letter(edit):
        return False
    for border, view in ((site.start, "word-1"), (site.end, "word+1")):
        around = case.text[max(0, border - 1) : border + 1]
        if len(around) == 2 and _KATAKANA.fullmatch(around) and not _made(match, view):
            return True
    return False


def _changes_one_letter(edit: Edit) -> bool:
    minimal = trimmed(edit)
    return len(edit.original) > 2 and max(len(minimal.original), len(minimal.replacement)) == 1


@rule("meaning", off=True)
def _leaves_a_word(parse: Parse, match: Match, edit: Edit) -> bool:
    """Letters may change in a loanword other than the case's only if that gives a word in use."""
    run = next((m for m in _KATAKANA.finditer(parse.text) if m.start() <= edit.start < edit.end <= m.end()), None)
    if not run or match.site.pattern.kind != "letters":
        return True
    case, site = match.analysed.before, match.rule.site
    case_start, case_end = (case.edges[index] for index in case.word_span(*site.span))
    start = edit.start - (site.start - case_start)
    if start >= 0 and parse.text.startswith(case.text[case_start:case_end], start):
        return True
    start, end = (parse.edges[index] for index in parse.word_span(edit.start, edit.end))
    old, new = parse.text[start:end], parse.text[start : edit.start] + edit.replacement + parse.text[edit.end : end]
    return frequencies().get(new, 0) > _LEAST_FREQUENCY_RATIO * frequencies().get(old, 0)
