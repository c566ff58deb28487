"""British and American spellings of the same word."""

import re

from breame.data.spelling_constants import BRITISH_ENGLISH_SPELLINGS

_AMERICAN_OF: dict[str, str] = {b: a for b, a in BRITISH_ENGLISH_SPELLINGS.items() if f"{a}{b}".isalpha()}
_BRITISH_OF = {american: british for british, american in _AMERICAN_OF.items()}

# The list has archaic spellings too. Only these regular differences, and the few words after them, are enforced.
_REGULAR = re.compile(
    r"our|[iy]s(?:e|ing|ation)|[tb]r(?:es?|ed)$|ences?$|[ae]ll(?:ed|ing|ers?|ous|ors?)$"
    r"|^(?:aeroplane|aluminium|ageing|cosy|grey|jewellery|mould|moustache|plough|programme|pyjama|sceptic|tyre)"
)
# Right in both varieties, at least in one of their senses.
_BRITISH_TOO = re.compile(r"^(?:program|tire|meter|licens|practic|philter|filter|vigorous|humorous)")
_AMERICAN_TOO = re.compile(r"^(?:analyses|paralyses|glamour|philtre)")

VARIETIES = {
    "british": {a: b for b, a in _AMERICAN_OF.items() if _REGULAR.search(b) and not _BRITISH_TOO.match(a)},
    "american": {b: a for b, a in _AMERICAN_OF.items() if _REGULAR.search(b) and not _AMERICAN_TOO.match(b)},
}
VARIANTS = _AMERICAN_OF | _BRITISH_OF
