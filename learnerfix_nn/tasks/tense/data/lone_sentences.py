"""Correct sentences out of their context. A model that has read only essays is unsure of any sentence on its own."""

from collections.abc import Iterable
from random import Random

from learnerfix_nn.corpora.schema import Record, corrected_text, record
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.english.verb_phrases.phrases import is_time_word

_LENGTHS = range(4, 26)  # In tokens.
_TIMED_SHARE = 0.7  # These teach what a time rules out. The others teach that with no time, most tenses may stand.


def lone_sentences(documents: Iterable[Record], count: int) -> list[Record]:
    """Draw at most `count` sentences of the corrected texts, most of them with a word of time."""
    is_timed = {}
    for text in map(corrected_text, documents):
        for sentence in split_sentences(text):
            if len(sentence) in _LENGTHS:
                words = [token.text.lower() for token in sentence]
                is_timed[text[sentence[0].start : sentence[-1].end]] = "when" in words or any(map(is_time_word, words))
    texts = Random(0).sample(list(is_timed), len(is_timed))
    timed = [text for text in texts if is_timed[text]][: round(_TIMED_SHARE * count)]
    others = [text for text in texts if not is_timed[text]][: count - len(timed)]
    return [record(f"sentence {number}", text) for number, text in enumerate([*timed, *others], 1)]
