"""The word order of a question inside a sentence: "I don't know where is it".

The correction moves a word past several, or takes two tags, and the tagger would make only half of it.
"""

import re
from collections.abc import Iterator

from learnerfix_nn.english.words import verbs
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import TokenEdit, Words

_INTRODUCTION = re.compile(
    r"\b(?:knows?|knew|wonder\w*|understand|remember|explain|sure|idea|asked"
    r"|(?:tell|told|ask\w*|show) (?:me|us|you|him|her|them))"
    r" (?P<asks>where|when|why|what|who|how)(?: much| many| long| old| far| time)?$"
)
_LONGEST_INTRODUCTION = 4  # Words.
_LONGEST_SUBJECT = 3
_BE = frozenset(["am", "is", "are", "was", "were"])
_AUXILIARIES = _BE | {"can", "could", "will", "would", "should", "have", "has"}
_FORM_AFTER_DO = {"do": "VB", "does": "VBZ", "did": "VBD"}
_POSSESSIVES = frozenset(["my", "your", "his", "her", "our", "their"])


@rule("meaning", off=())
def reorderings(words: Words) -> Iterator[TokenEdit]:
    """The basic tags would make only half of the move that an indirect question needs."""
    for index, word in enumerate(words[:-1]):
        if word in _AUXILIARIES or word in _FORM_AFTER_DO:
            before = " ".join(words[max(0, index - _LONGEST_INTRODUCTION) : index]).lower()
            if (found := _INTRODUCTION.search(before)) and (edit := _reordered(words, index, found["asks"])):
                yield edit


def _reordered(words: Words, index: int, asks: str) -> TokenEdit | None:
    auxiliary, *rest = words[index:]
    if rest[0].lower() in verbs.SUBJECT_PRONOUNS:
        if auxiliary in _AUXILIARIES:  # But "what has it" may be a subject, its verb and an object.
            is_clear = auxiliary not in ("have", "has") or asks not in ("what", "who")
            return TokenEdit(index, index + 2, (rest[0], auxiliary)) if is_clear else None
        if len(rest) > 1 and verbs.lemma_of(rest[1]) == rest[1]:
            verb = verbs.inflect(rest[1], _FORM_AFTER_DO[auxiliary], rest[0].lower())
            return TokenEdit(index, index + 3, (rest[0], verb)) if verb else None
        return None

    # "I know what is the best" can be right, and the end of a longer subject cannot be found without a parse.
    subject = rest if rest[-1].isalpha() else rest[:-1]
    opens_subject = rest[0] in _POSSESSIVES or (rest[0] == "the" and asks not in ("what", "who"))
    if auxiliary not in _BE or not opens_subject or len(subject) > _LONGEST_SUBJECT:
        return None
    if all(word.isalpha() for word in subject) and not subject[-1].endswith(("ing", "ed")):
        return TokenEdit(index, index + 1 + len(subject), (*subject, auxiliary))
    return None
