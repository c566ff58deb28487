"""Edits for tests, from a text and its correction."""

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.reading.writing import WrittenSentence
from learnerfix_nn.text.token_edits import minimal_edits


def sentence_and_edits(text, target):
    """The target is tokenised."""
    sentence = WrittenSentence(text, tokenise(text))
    return sentence, dict.fromkeys(minimal_edits(sentence.words, tuple(target.split())), 1.0)
