"""The right tense of each phrase, found by matching it with the corrected text's. Any parallel corpus serves."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from learnerfix_nn.corpora.schema import Record, corrected_text, corrections
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, Phrase, read_essays
from learnerfix_nn.english.verb_phrases.tenses import UNFORMED, Tense
from learnerfix_nn.text.diff import OffsetMap
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.edits import Edit


def read_corrected(documents: Sequence[Record], analyzer: Analyzer) -> list[ParsedEssay]:
    """Parse the corrected texts of documents, and find their verb phrases."""
    return read_essays([corrected_text(document) for document in documents], analyzer)


def label_essays(documents: Sequence[Record], analyzer: Analyzer) -> list[tuple[ParsedEssay, list[Tense]]]:
    """Parse essays, and find the right tense of each phrase."""
    essays = read_essays([document["text"] for document in documents], analyzer)
    return [
        (essay, right_tenses(essay.phrases, corrected.phrases, corrections(document)))
        for document, essay, corrected in zip(documents, essays, read_corrected(documents, analyzer), strict=True)
    ]


def right_tenses(phrases: Sequence[Phrase], corrected: Sequence[Phrase], edits: Sequence[Edit]) -> list[Tense]:
    """Match each phrase with the corrected text's, and take its tense from that."""
    offsets = OffsetMap(edits)
    corrected = sorted(corrected, key=lambda phrase: phrase.last.start)
    starts = [phrase.last.start for phrase in corrected]

    def main_verbs_within(start: int, end: int) -> Sequence[Phrase]:
        start, end = offsets.span(start, end)
        return corrected[bisect_left(starts, start) : bisect_right(starts, end - 1)]

    def right_tense(phrase: Phrase) -> Tense:
        # One character more on each side takes in a word that was inserted next to the phrase.
        start, end = phrase.tree.tokens[phrase.opening].start - 1, phrase.last.end + 1
        if not offsets.touching(start, end):
            return phrase.tense
        same_verb = [other for other in main_verbs_within(start, end) if other.main.lemma == phrase.main.lemma]
        in_its_place = main_verbs_within(phrase.last.start, phrase.last.end)
        matches = [other for other in in_its_place if other in same_verb] or same_verb or in_its_place
        if not matches:  # The main verb became another part of speech, but an auxiliary may have survived.
            opening, _ = offsets.span(phrase.first.start, phrase.first.end)
            matches = [other for other in main_verbs_within(start, end) if other.first.start == opening]
        return _carried_over(phrase, matches[0]) if len(matches) == 1 else phrase.tense

    return [right_tense(phrase) for phrase in phrases]


def _carried_over(phrase: Phrase, match: Phrase) -> Tense:
    """What the corrected phrase says about this one's tense, as apart from its wording."""
    old, new = phrase.tense, match.tense
    if new == UNFORMED or [verb.word for verb in match.chain] == [verb.word for verb in phrase.chain]:
        return old
    if old != UNFORMED and (old.frame == "modal") != (new.frame == "modal"):
        return old
    if new.frame in ("can", "could") and not phrase.chain[0].is_modal:
        return old
    if match.main.lemma != phrase.main.lemma and phrase.main.lemma:
        return new._replace(progressive=old.progressive, passive=old.passive)
    return new
