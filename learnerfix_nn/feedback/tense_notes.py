"""What an edit tells the learner: both tenses, and the cue if the text really has one."""

import re
from collections.abc import Sequence

from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, Phrase, time_expressions, word_at
from learnerfix_nn.english.verb_phrases.tenses import UNFORMED, Tense

_MAX_CUE_WORDS = 6
_UP_TO_NOW = re.compile(r"^(since|so far|(in|over|during|for) the (last|past))\b")
_POINTS_TO = {
    "past": re.compile(r"\b(yesterday|ago|(?<!the )last)\b"),
    "future": re.compile(r"\b(tomorrow|(?<!the )next|future)\b"),
    "present": re.compile(r"\b(now|nowadays|these days|at the moment)\b"),
}


def note(essay: ParsedEssay, index: int, tenses: Sequence[Tense]) -> str:
    """Explain the change of the phrase at `index`. `tenses` are those of all phrases after correction."""
    phrase, tense = essay.phrases[index], tenses[index]
    if phrase.tense == UNFORMED:
        advice = f"Use {_named(phrase, tense)} here; “{_quoted(phrase)}” is not a complete tense."
    else:
        advice = f"Use {_named(phrase, tense)} here, not {_named(phrase, phrase.tense)}."
    cue = _time_cue(essay, phrase, tense) or _neighbour_cue(essay, index, tenses)
    return f"{advice} {cue}".strip()


def _named(phrase: Phrase, tense: Tense) -> str:
    if tense.frame in ("present", "past", "future"):
        return f"the {tense.name}"
    modal = phrase.chain[0].word if tense.frame == "modal" else tense.frame
    form = " ".join([modal, *["have"] * tense.perfect])
    kind = " ".join(["progressive"] * tense.progressive + ["passive"] * tense.passive)
    return f"the {kind} with “{form}”" if kind else f"“{form}”"


def _time_cue(essay: ParsedEssay, phrase: Phrase, tense: Tense) -> str:
    for span in time_expressions(phrase):
        inner = [index for index in span if phrase.tree.tokens[index].upos != "PUNCT"]
        if not 0 < len(inner) <= _MAX_CUE_WORDS:
            continue
        words = " ".join(word_at(phrase.tree, index) for index in inner)
        cue = " ".join(essay.text[phrase.tree.tokens[inner[0]].start : phrase.tree.tokens[inner[-1]].end].split())
        if _UP_TO_NOW.search(words):
            if tense.perfect and tense.frame == "present":
                return f"“{cue}” covers a time up to now."
        elif tense.frame in _POINTS_TO and _POINTS_TO[tense.frame].search(words):
            changes_time = tense.frame != phrase.tense.frame
            if changes_time and not tense.perfect:
                return f"“{cue}” points to the {tense.frame}."
    return ""


def _neighbour_cue(essay: ParsedEssay, index: int, tenses: Sequence[Tense]) -> str:
    """Only for a change of time, and only if the learner wrote the nearest two verbs in the new time."""
    time, written = tenses[index].frame, essay.phrases[index].tense
    if time not in _POINTS_TO or written == UNFORMED or written.frame == time or len(tenses) < 3:
        return ""
    first = min(max(0, index - 1), len(tenses) - 3)
    nearest = [other for other in range(first, first + 3) if other != index]
    if not all(essay.phrases[other].tense.frame == tenses[other].frame == time for other in nearest):
        return ""
    quoted = ", ".join(f"“{_quoted(essay.phrases[other])}”" for other in nearest)
    return f"The verbs around it ({quoted}) are in the {time}."


def _quoted(phrase: Phrase) -> str:
    return " ".join(verb.word for verb in phrase.chain)
