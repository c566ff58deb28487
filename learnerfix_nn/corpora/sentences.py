"""A corrected document, sentence by sentence and word by word."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz.distance import Postfix, Prefix

from learnerfix_nn.corpora.schema import Record, corrections
from learnerfix_nn.english.reading.tokenise import split_sentences, tokenise
from learnerfix_nn.text.document import Sentence, plain_words
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.token_edits import ScoredEdits, TokenEdit, Words, minimal_edits

Splitter = Callable[[str], list[Sentence]]

_LONGEST_SENTENCE = 80


class Corrected(NamedTuple):
    words: Words
    edits: list[TokenEdit]


def corrected_sentences(document: Record, split: Splitter = split_sentences) -> Iterator[Corrected]:
    """Give the sentences whose errors were all corrected, and within the sentence."""
    return (corrected for _, corrected in with_tokens(document, split))


def with_tokens(document: Record, split: Splitter = split_sentences) -> Iterator[tuple[Sentence, Corrected]]:
    """Give the same sentences, each after its tokens in the document's text."""
    text, edits = document["text"], corrections(document)
    unclear = [(edit["start"], edit["end"]) for edit in document["edits"] if edit["replacement"] is None]
    for sentence in split(text):
        start, end = sentence[0].start, sentence[-1].end
        inside = [edit for edit in edits if edit.start <= end and edit.end >= start]
        crossing = any(edit.start < start or edit.end > end + 1 for edit in inside)
        if crossing or len(sentence) > _LONGEST_SENTENCE or any(a < end and b > start for a, b in unclear):
            continue
        words = plain_words(sentence)
        yield sentence, Corrected(words, minimal_edits(words, _words_after(text, sentence, inside)))


def proposals_in(document: Record, sentence: Sentence) -> ScoredEdits:
    """Give a teacher's proposals for one of a document's sentences, as edits of its words."""
    text, words = document["text"], plain_words(sentence)
    found: ScoredEdits = {}
    for proposal in document["proposals"]:
        start, end = proposal["start"], proposal["end"]
        if sentence[0].start <= start and end <= sentence[-1].end:
            target = _words_after(text, sentence, [Edit(start, end, text[start:end], proposal["replacement"])])
            first = Prefix.similarity(words, target)
            kept = Postfix.similarity(words[first:], target[first:])
            if target != words:
                edit = TokenEdit(first, len(words) - kept, target[first : len(target) - kept])
                found[edit] = min(1.0, found.get(edit, 0) + proposal["prob"])
    return found


def _words_after(text: str, sentence: Sentence, edits: Sequence[Edit]) -> Words:
    pieces, position = [], sentence[0].start
    for edit in edits:
        # Corpora write an inserted word without its spaces, and so too a word that takes a mark's place.
        is_new_word = edit.start == edit.end or edit.original[0] in ",.;:"
        space = " " * (is_new_word and not edit.replacement.startswith(("'", "’")))
        pieces += [text[position : edit.start], space, edit.replacement, " " * (edit.start == edit.end)]
        position = edit.end
    return plain_words(tokenise("".join([*pieces, text[position : sentence[-1].end]])))
