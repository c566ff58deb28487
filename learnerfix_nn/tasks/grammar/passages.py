"""What the tagger reads at once: a sentence, with those after it that may really be part of it.

"I like winter. Because I can ski." and "a 20 ft. ladder" can be judged only with both sides of the stop in view.
"""

import re
from collections.abc import Sequence

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.text.document import Sentence

_MAY_GO_ON = re.compile(
    r"[a-z]|(?:Because|Although|Though|Even (?:though|if)|Whereas|While|Which|Such as|Especially|So that|Unless)\b"
)
_LONGEST_PASSAGE = 70  # Words.


def split_passages(text: str) -> list[Sentence]:
    """Split a text as the tagger reads it."""
    return join_fragments(text, split_sentences(text))


def join_fragments(text: str, sentences: Sequence[Sentence]) -> list[Sentence]:
    """Join each sentence that may be a fragment to the one before it."""
    passages: list[Sentence] = []
    for sentence in sentences:
        if passages and _may_be_one(text, passages[-1], sentence):
            passages[-1] = passages[-1] + sentence
        else:
            passages.append(sentence)
    return passages


def _may_be_one(text: str, first: Sentence, second: Sentence) -> bool:
    same_line = not text[first[-1].end : second[0].start].strip(" ")
    fits = len(first) + len(second) <= _LONGEST_PASSAGE
    return first[-1].text == "." and same_line and fits and bool(_MAY_GO_ON.match(text, second[0].start))
