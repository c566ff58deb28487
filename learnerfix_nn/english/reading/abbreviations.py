"""Full stops that belong to a word, and when one of them ends a sentence too."""

import re

_OPENING_WORDS = """
    A An The This That These Those There Here It He She We They You I My Our Your His Her Their Its Some Many Most All
    Every Each No Not And But So Or Then Now Also However After Before When While If Because Although As At In On For
    From With To What Why How Who Where Which Is Are Was Were Do Does Did Can Could Would Please Thanks Thank Yes Let
"""
_OPENER = "|".join(_OPENING_WORDS.split())

_LEADING = "mrs?|ms|dr|prof|vs|approx|cf|viz"  # Something always follows these.
_TITLES = "Mt|Ft|Capt|Col|Gen|Lt|Sgt|Maj|Adm|Rev|Sen|Rep|Gov|Pres|Hon|Messrs|Fr"
_TRAILING = "etc|inc|ltd|jr|sr|corp|dept"
_PLACES = "Ave|Blvd|Rd|Co|Bros|Univ|Apt"
_DATES = "Jan|Feb|Mar|Apr|Jun|Jul|Aug|Sept?|Oct|Nov|Dec|Mon|Tues?|Wed|Thu|Thurs?|Fri|Sat|Sun"
_NUMBERED = "nos?|figs?|pp?|vols?|ch|chap|sec|eqs?|ed|ex|ext|tel|para|ca?"

# For a pattern with the flags VERBOSE and IGNORECASE.
ABBREVIATION = rf"""
      (?:{_LEADING}|{_TRAILING}|st|(?<=et[ ])al|ph\.d)\.(?!\.)
    | (?:[a-z]\.){{2,12}}(?!\w)
    | (?:{_NUMBERED})\.(?=[ ]?\d+(?![.)][ ](?-i:[A-Z])))
    | (?-i:
          (?:{_TITLES})\.(?=[ ][A-Z])
        | (?:{_PLACES}|{_DATES})\.(?=,|[ ][a-z\d(])
        | (?:{_DATES})\.(?=[ ](?:{_DATES})\b)
        | (?<![\w'’&°/-]) (?: [A-Z]\.(?=[ ]?[A-Z]\.) | [A-HJ-Z]\.(?=[ ](?!(?:{_OPENER})\b)[A-Z][a-z]) )
      )
"""

_NEVER_LAST = re.compile(rf"(?:{_LEADING}|{_TITLES}|e\.g|i\.e|[a-z])\.", re.IGNORECASE)
_OFTEN_LAST = re.compile(r"etc\.|[ap]\.m\.", re.IGNORECASE)
_PART_OF_TIME = re.compile(r"[A-Z]{2,}|\w+day|Eastern|Central|Pacific")
_SUBORDINATE = frozenset("at by before after around until from when if on".split())  # noqa: SIM905


def ends_sentence(abbreviation: str, following: str, first_word: str) -> bool:
    """Whether an abbreviation's stop ends its sentence too.

    `first_word` is that of the sentence: "At 6 a.m. I got up" goes on, and "We left at 6 a.m. I ran" does not.
    """
    if _NEVER_LAST.fullmatch(abbreviation) or not following[0].isupper():
        return False
    if following == "I" and first_word.lower() in _SUBORDINATE:
        return False
    return bool(
        re.fullmatch(_OPENER, following)
        or (_OFTEN_LAST.fullmatch(abbreviation) and not _PART_OF_TIME.fullmatch(following))
    )
