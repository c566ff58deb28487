"""What a writer spelt that way on purpose: words quoted as words, foreign phrases, [sic], and "singin'"."""

import re
from collections.abc import Iterator
from itertools import chain

from learnerfix_nn.english.lexicon import english
from learnerfix_nn.english.loan_phrases import LINKED_PHRASE, LOAN_PHRASE

_QUOTATION = re.compile(
    r"""(?<!\w) (?: ["“„«]|``|'' ) (?P<double> [^\s"“”«»] [^"“”«»]{0,400}? ) (?: ["”“»]|'' ) (?!\w)
      | (?<![\w'’]) ['‘`] (?P<single> \w (?:[^'‘’\n]|(?<=\w)['’](?=\w)){0,200}+ ) ['’] (?!\w)
      | [「『] (?P<corner> [^」』\n]{1,200} ) [」』]""",
    re.VERBOSE,
)
_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*")
_SIC = re.compile(r"[\[(]sic[.!]?[\])]", re.IGNORECASE)
_BEFORE_SIC = re.compile(r"\S+\s*\Z")
_CUE_BEFORE = re.compile(
    r"""\b(?: words?|phrases?|terms?|expressions?|typos?|mistakes?|errors?|(?:mis)?spel[lt]\w*|typed?|writes?
            | instead\ of|rather\ than|not(?:\ say)?|means?|called ) [:,]?\s*\Z""",
    re.VERBOSE | re.IGNORECASE,
)
_CUE_AFTER = re.compile(
    r""",?\s*(?:which\ )?(?: means?|meaning|instead|rather\ than|should\ be
            | (?:is|was)\ (?: wrong|incorrect|not\ (?:correct|right|a\ word)|(?:mis)?spel
                            | an?\ (?:\w+\ )?(?:mistake|error|typo)) )""",
    re.VERBOSE,
)
_NAMED_WORD = re.compile(r"\b[Tt]he (?:word|misspelling|spelling|typo) (?P<word>\w+)")
_ETYMON = re.compile(
    r"\bfrom (?:the )?(?:Old )?(?:Latin|Greek|[A-Z][a-z]+(?:ish|ese|an|ic|ch)) (?P<word>[a-z]+)(?=[,)]| \()"
)
_ELISION = re.compile(
    r"\b(?P<stem>[a-z]+in)['’](?!\w)|(?<!\w)['’](?:em|til|cause|cos|bout|round|tis|twas|n)\b|\b(?:ol|o)['’](?!\w)",
    re.IGNORECASE,
)
_LONGEST_MENTION = 6  # In words.
_EVERYDAY_ZIPF = 3.8
_CUE_REACH = 30  # In characters.


def verbatim_spans(text: str) -> Iterator[tuple[int, int]]:
    for quotation in _QUOTATION.finditer(text):
        if _is_verbatim(text, quotation):
            yield quotation.span()
    for sic in _SIC.finditer(text):
        word = _BEFORE_SIC.search(text, max(0, sic.start() - 2 * _CUE_REACH), sic.start())
        yield (word or sic).start(), sic.end()
    for named in chain(_NAMED_WORD.finditer(text), _ETYMON.finditer(text)):
        if not english().knows(named["word"].lower()):
            yield named.span("word")
    yield from (phrase.span() for phrase in LOAN_PHRASE.finditer(text))
    for phrase in LINKED_PHRASE.finditer(text):
        if english().zipf(phrase[0].split()[-1].lower()) < _EVERYDAY_ZIPF:
            yield phrase.span()
    for elision in _ELISION.finditer(text):
        if not elision["stem"] or english().knows(elision["stem"].lower() + "g"):
            yield elision.span()


def _is_verbatim(text: str, quotation: re.Match[str]) -> bool:
    """Quoted speech is the writer's own, and is corrected like the rest."""
    quoted = quotation[quotation.lastgroup or 0]
    before, after = text[max(0, quotation.start() - _CUE_REACH) : quotation.start()], text[quotation.end() :][:60]
    if _SIC.search(quoted) or _SIC.match(after.lstrip()):
        return True
    words = _WORD.findall(quoted.lower())
    if len(words) == 1 and quoted[-1] not in "!?":
        return True
    if len(words) <= _LONGEST_MENTION and (_CUE_BEFORE.search(before) or _CUE_AFTER.match(after)):
        return True
    return len(words) > 1 and _is_foreign(words)


def _is_foreign(words: list[str]) -> bool:
    """Hardly a word of it is everyday English."""
    lexicon = english()
    everyday = sum(lexicon.zipf(word) >= (5 if len(word) <= 3 else _EVERYDAY_ZIPF) for word in words)
    return 3 * everyday <= len(words) and not all(map(lexicon.lists, words))
