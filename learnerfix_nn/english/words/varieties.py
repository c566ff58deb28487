"""British and American spellings of the same word."""

import re

from breame.data.spelling_constants import BRITISH_ENGLISH_SPELLINGS

_UNLISTED = {
    "cheque": "check",
    "cheques": "checks",
    "kerb": "curb",
    "kerbs": "curbs",
    "gaol": "jail",
    "storey": "story",
    "storeys": "stories",
    "speciality": "specialty",
    "specialities": "specialties",
}
_AMERICAN_OF: dict[str, str] = {b: a for b, a in BRITISH_ENGLISH_SPELLINGS.items() if f"{a}{b}".isalpha()}
_BRITISH_OF = {american: british for british, american in _AMERICAN_OF.items()}

# The list has archaic spellings too. Only these regular differences, and the few words after them, are enforced.
_REGULAR = re.compile(
    r"our|[iy]s(?:e|ing|ation|able)|[tbgv]r(?:es?|ed)$|ences?$|[ae]ll(?:ed|ing|ers?|ists?|ous|ors?)$|lfu?l(?:ly)?$"
    r"|paed|aemi|haem|anaes|^oes|^foet|rhoea|^manoeuvr|^sulph|^centre|^defence|^catalogue|^(?:enrol|fulfil|instalm)"
    r"|^(?:aeroplane|aluminium|ageing|cosy|grey|jewellery|mould|moustache|plough|programme|pyjama|sceptic|tyre)"
)
_BRITISH_ONLY = re.compile(r"^(?:draught|artefact|judgement|councillor|chilli|gaol)")
# Right in both varieties, at least in one of their senses.
_BRITISH_TOO = re.compile(r"^(?:program|tire|meter|licens|practices?$|philter|filter|vigorous|humorous|enroll[ei])")
_AMERICAN_TOO = re.compile(r"^(?:analyses|paralyses|glamour|philtre|louvre)")

VARIETIES = {
    "british": {a: b for b, a in _AMERICAN_OF.items() if _REGULAR.search(b) and not _BRITISH_TOO.match(a)},
    "american": _UNLISTED
    | {
        b: a
        for b, a in _AMERICAN_OF.items()
        if (_REGULAR.search(b) or _BRITISH_ONLY.match(b)) and not _AMERICAN_TOO.match(b)
    },
}
# British English spells these by their part of speech. The keys hold the start of a Penn tag.
BRITISH_BY_TAG = {
    ("practice", "VB"): "practise",
    ("practices", "VB"): "practises",
    ("license", "NN"): "licence",
    ("licenses", "NN"): "licences",
}
VARIANTS = _AMERICAN_OF | _BRITISH_OF
