"""Errors that a rule can detect. The tagger must suspect the word too, and it mostly chooses the correction.

Essays hold few of the plainest errors, so the tagger is too unsure of them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import pairwise

import lemminflect

from learnerfix_nn.english.words import verbs
from learnerfix_nn.tasks.grammar.indirect_questions import reorderings
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words

_CONFIDENCE = 0.85  # That a word is wrong, when a rule and the tagger both say so.
_LEAST_SUSPICION = 0.03

_VOWEL_SOUND = re.compile(r"(?!uni(?![mnd])|u[bkrstv][aeiou]|eu|ewe|one|once)[aeiou]|h(?:our|onest|ono|eir)")
_OPENS_CLAUSE = re.compile(r"|[.,;:!?\"]|but|because|so|when|if|while|although|and|think|know|sometimes|usually|now")
_ADVERB = re.compile(r"always|never|often|usually|sometimes|also|really|just|still|not|n't")
_DETERMINER = re.compile(r"my|your|his|her|our|their|the|this|every")
_NEVER_AFTER_ITS = re.compile(r"an?|the|my|your|not|really|too|been|because")
_PLURAL_CUE = re.compile(r"many|several|two|three|four|five|six|seven|eight|nine|ten")


def with_textbook_errors(words: Words, proposals: ScoredEdits) -> ScoredEdits:
    """The proposals for a word that is known to be wrong share that certainty between them."""
    raised = dict(proposals)
    for start, end in set(_wrong_spans(words)):
        rivals = {
            edit: prob
            for edit, prob in proposals.items()
            if (edit.start <= start < edit.end if start < end else edit.start == edit.end == start)
        }
        if _LEAST_SUSPICION <= (total := sum(rivals.values())) < _CONFIDENCE:
            raised |= {edit: _CONFIDENCE * prob / total for edit, prob in rivals.items()}
    for edit in (*reorderings(words), *_its_for_it_is(words)):
        if sum(prob for other, prob in proposals.items() if other.conflicts(edit)) >= _LEAST_SUSPICION:
            raised = {other: prob for other, prob in raised.items() if not other.conflicts(edit)}
            raised[edit] = max(_CONFIDENCE, proposals.get(edit, 0))
    return raised


@rule("meaning", off=())
def _its_for_it_is(words: Words) -> Iterator[TokenEdit]:
    """ "Its" never stands before an article or "not"."""
    for index, (word, following) in enumerate(pairwise(words)):
        if word in ("its", "Its") and _NEVER_AFTER_ITS.fullmatch(following):
            first = "It" if index == 0 else word[:2]
            yield TokenEdit(index, index + 1, (first, "'s"))


def _wrong_spans(words: Words) -> Iterator[tuple[int, int]]:
    yield from ((index, index + 1) for index in _wrong_words(words))
    yield from _ends_of_a_typed_message(words)


@rule("meaning", off=())
def _ends_of_a_typed_message(words: Words) -> Iterator[tuple[int, int]]:
    """A sentence with a pronoun needs its capital and its stop, as a list item or a heading does not."""
    if len(words) > 2 and words[0].islower() and any(word.lower() in verbs.SUBJECT_PRONOUNS for word in words):
        yield 0, 1
        if words[-1].isalpha():
            yield len(words), len(words)


def _wrong_words(words: Words) -> Iterator[int]:
    lower = [word.lower() for word in words]
    context = ["", "", ""]  # The words before this one, less adverbs.
    for index, (word, following) in enumerate(zip(lower, [*words[1:], ""], strict=True)):
        if _is_wrong_article(word, following) or _disagrees(context, word, following) or _is_wrong_form(context, word):
            yield index
        if not _ADVERB.fullmatch(word):
            context = [*context[1:], word]


@rule("mechanics", off=False)
def _is_wrong_article(word: str, following: str) -> bool:
    """ "A" or "an" goes by the sound that follows."""
    is_word = following.isalpha() and following.islower() and following not in ("and", "or", "is")
    return word in ("a", "an") and is_word and (word == "an") != bool(_VOWEL_SOUND.match(following))


@rule("meaning", off=False)
def _disagrees(context: list[str], word: str, following: str) -> bool:
    """A verb must agree with a plain subject that stands just before it."""
    earlier, before, subject = context
    forms = verbs.verb_forms(word)
    is_plural_verb, is_singular_verb = "VBP" in forms and "VBD" not in forms, "VBZ" in forms or word == "was"
    if subject == "there":
        return is_singular_verb and bool(_PLURAL_CUE.fullmatch(following))
    if subject in verbs.SUBJECT_PRONOUNS and _OPENS_CLAUSE.fullmatch(before):
        if subject in ("he", "she", "it"):
            return is_plural_verb and before != "and"
        return is_singular_verb and (subject, word) != ("i", "was")
    lemmas = _noun_lemmas(subject)
    if lemmas and _DETERMINER.fullmatch(before) and earlier != "and" and _OPENS_CLAUSE.fullmatch(earlier):
        is_plural = subject not in lemmas or subject in ("people", "police")
        return is_singular_verb if is_plural else is_plural_verb
    return False


@lru_cache(maxsize=1 << 16)
def _noun_lemmas(word: str) -> tuple[str, ...]:
    return lemminflect.getAllLemmas(word).get("NOUN", ())


@rule("meaning", off=False)
def _is_wrong_form(context: list[str], word: str) -> bool:
    """A modal, or "do" as an auxiliary, takes the base form."""
    _, subject, auxiliary = context
    is_modal = verbs.MODAL.fullmatch(auxiliary) and not _DETERMINER.fullmatch(subject)
    if not is_modal and not (auxiliary in ("do", "does", "did") and subject in verbs.SUBJECT_PRONOUNS):
        return False
    forms = verbs.verb_forms(word)
    return (word == "to" and bool(is_modal)) or ("VB" not in forms and bool(forms & {"VBZ", "VBD"}))
