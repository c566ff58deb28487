"""A corrected document, sentence by sentence and word by word."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from learnerfix_nn.corpora.schema import Record, corrections
from learnerfix_nn.english.reading.tokenise import split_sentences, tokenise
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.token_edits import TokenEdit, Words, minimal_edits
from learnerfix_nn.text.typography import plain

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
        pieces, position = [], start
        for edit in inside:
            # Corpora write an inserted word without its spaces, and so too a word that takes a mark's place.
            is_new_word = edit.start == edit.end or edit.original[0] in ",.;:"
            space = " " * (is_new_word and not edit.replacement.startswith(("'", "’")))
            pieces += [text[position : edit.start], space, edit.replacement, " " * (edit.start == edit.end)]
            position = edit.end
        words = tuple(plain(token.text) for token in sentence)
        target = tuple(plain(token.text) for token in tokenise("".join([*pieces, text[position:end]])))
        yield sentence, Corrected(words, minimal_edits(words, target))
