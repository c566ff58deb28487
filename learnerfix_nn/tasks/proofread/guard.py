"""Edits that a case does not warrant, however like it the place is."""

import re

from learnerfix_nn.japanese.clauses import Clause, clause_of
from learnerfix_nn.japanese.kana import KATAKANA
from learnerfix_nn.japanese.lexicon import frequencies
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.style import is_respelling
from learnerfix_nn.japanese.words import Word
from learnerfix_nn.tasks.proofread.case_index import Match
from learnerfix_nn.tasks.proofread.contexts import VIEWS
from learnerfix_nn.tasks.proofread.rules import trimmed
from learnerfix_nn.text.edits import Edit, splice
from learnerfix_nn.text.rules import rule

_CASE_PARTICLES = ("が", "を", "に", "で", "へ", "と")
_CASES_FOR_A_PART = 3  # With fewer, a change inside a compound may be of that compound alone.
_LEAST_FREQUENCY_RATIO = 0.05  # サーバー and サーバ are both in use. データー is not, beside データ.
_PLACE = re.compile(r".*(?:[内中上下先所場側部]|画面|フォルダー?|サーバー?)")
_BEING_SOMEWHERE = ("存在", "有る", "居る", "住む", "勤める")


def warranted(parse: Parse, match: Match, edit: Edit) -> bool:
    """Whether an edit passes every rule."""
    return (
        not _splits_a_term(parse, match, edit)
        and _leaves_a_word(parse, match, edit)
        and _keeps_grammar(parse, match, edit)
    )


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
        if len(around) == 2 and KATAKANA.fullmatch(around) and not _made(match, view):
            return True
    return False


def _changes_one_letter(edit: Edit) -> bool:
    minimal = trimmed(edit)
    return len(edit.original) > 2 and max(len(minimal.original), len(minimal.replacement)) == 1


@rule("meaning", off=True)
def _leaves_a_word(parse: Parse, match: Match, edit: Edit) -> bool:
    """Letters may change in a loanword other than the case's only if that gives a word in use."""
    run = next((m for m in KATAKANA.finditer(parse.text) if m.start() <= edit.start < edit.end <= m.end()), None)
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


def _keeps_grammar(parse: Parse, match: Match, edit: Edit) -> bool:
    """The language model finds 別名に保存 and エラーを表示されません as fluent as what they spoil."""
    index = parse.roles(edit.start, edit.end)[0]
    if edit.original in _CASE_PARTICLES and edit.replacement in _CASE_PARTICLES and parse.words[index].pos == "助詞":
        return _particle_fits(parse, match, edit, index)
    first, stop = parse.word_span(edit.start, edit.end)
    verbs = [i for i in range(first, max(stop, first + 1)) if i < len(parse.words) and _inflects(parse.words[i])]
    return not verbs or _voice_fits(parse, match, edit, verbs[0])


def _inflects(word: Word) -> bool:
    return word.pos in ("動詞", "助動詞")


@rule("meaning", off=True)
def _particle_fits(parse: Parse, match: Match, edit: Edit, index: int) -> bool:
    """A new particle must not double a subject or an object, or give a passive an object."""
    clause = clause_of(parse, parse.head[index])
    if edit.replacement in ("が", "を") and edit.replacement in clause.particles and not _made(match, "head"):
        return False
    if edit.replacement == "を" and clause.is_passive:
        return bool(_made(match, "head head_end")) and _case_clause(match, of_head=True).is_passive
    if edit.original == "で":
        # It can mark the means or manner of almost any verb, so only the noun can show that it is wrong.
        noun = parse.words[max(0, index - 1)]
        is_place = noun.detail == "固有名詞" or _PLACE.fullmatch(noun.text)
        return bool(is_place or _made(match, "word-1") or clause.predicate in _BEING_SOMEWHERE)
    return True


@rule("meaning", off=True)
def _voice_fits(parse: Parse, match: Match, edit: Edit, index: int) -> bool:
    """A verb may change its voice or its transitivity only if its subject and object are marked as in the case."""
    old = clause_of(parse, parse.content[index])
    result = Parse(splice(parse.text, [edit]))
    place = min(parse.edges[index], len(result.text) - 1)
    new = clause_of(result, result.content[result.word_span(place, place + 1)[0]]) if result.text else old
    is_pair = old.predicate != new.predicate and old.predicate[0] == new.predicate[0]  # 始める and 始まる.
    if old.is_passive == new.is_passive and not is_pair:
        return True
    shown = _case_clause(match, of_head=False)
    if "を" in new.particles:
        return "を" in shown.particles
    return "が" not in new.particles or "を" not in shown.particles


def _case_clause(match: Match, of_head: bool) -> Clause:
    """In the case's corrected sentence: that of the edited verb, or that which the edited phrase depends on."""
    case = match.analysed.after
    start, end = match.rule.corrected
    _, content, head = case.roles(min(max(start, end - 1), len(case.text) - 1), min(max(end, 1), len(case.text)))
    return clause_of(case, head if of_head else content)
