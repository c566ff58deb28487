"""The grammar tagger's states at each verb phrase, which stand in for an encoder of the tense model's own."""

from collections.abc import Sequence

import numpy as np
import torch
from torch import Tensor

from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, Phrase
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.token_edits import Tagger, Words
from learnerfix_nn.text.typography import is_emoji, plain


def phrase_states(tagger: Tagger, essays: Sequence[ParsedEssay]) -> list[Tensor]:
    """Give each essay's states at its phrases' first and last verbs: [phrases, 2 * width]."""
    read = {phrase: _as_read(phrase.tree.tokens) for essay in essays for phrase in essay.phrases}
    sentences = list(dict.fromkeys(read.values()))
    states = dict(zip(sentences, tagger.states(sentences), strict=True))
    return [
        torch.from_numpy(np.array([states[read[phrase]][_ends(phrase)].ravel() for phrase in essay.phrases]))
        for essay in essays
    ]


def in_sentence_case(sentence: Sentence) -> list[str]:
    """Give a sentence's words, as they would be written if it were not all in capitals."""
    words = [token.text for token in sentence]
    if not " ".join(words).isupper():
        return words
    return [word.capitalize() if index == 0 or word == "I" else word.lower() for index, word in enumerate(words)]


def _as_read(sentence: Sentence) -> Words:
    """Capitals and emoji must not change a result."""
    return tuple(plain(word) for word in in_sentence_case(sentence) if not is_emoji(word))


def _ends(phrase: Phrase) -> list[int]:
    ends = phrase.verb_indices[0], phrase.verb_indices[-1]
    return [sum(not is_emoji(token.text) for token in phrase.tree.tokens[:index]) for index in ends]
