"""The paper's five groups of features."""

import zlib
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence

from learnerfix_nn.text.document import Sentence

_FUNCTION_WORDS = ("ADP", "AUX", "CCONJ", "DET", "PART", "PRON", "PUNCT", "SCONJ")
_RELATIONS = ("nsubj", "obj", "det", "aux", "cop", "amod", "nummod", "mark", "xcomp")


def _ngrams(items: Iterable[str], longest: int) -> Iterator[str]:
    framed = ["<s>", *items, "</s>"]
    for size in range(2, longest + 1):
        yield from (" ".join(framed[start : start + size]) for start in range(len(framed) - size + 1))


def _dependencies(sentence: Sentence) -> Iterator[str]:
    """Those that errors turn on. A preposition is folded into its relation, as in prep_with(agree, statement)."""
    for token in sentence:
        head = sentence[token.head - 1]
        if token.deprel.partition(":")[0] in _RELATIONS:
            yield f"{token.deprel}({head.text}, {token.text})".lower()
        elif token.deprel == "case" and token.head and head.head:
            yield f"prep_{token.text}({sentence[head.head - 1].text}, {head.text})".lower()


GROUPS: dict[str, Callable[[Sentence], Iterable[str]]] = {
    "words": lambda sentence: _ngrams((token.text.lower() for token in sentence), 3),
    "tags": lambda sentence: _ngrams((token.xpos for token in sentence), 5),
    "function_words": lambda sentence: _ngrams(
        (token.text.lower() if token.upos in _FUNCTION_WORDS else token.xpos for token in sentence), 5
    ),
    "word_tags": lambda sentence: (f"{token.text.lower()}/{token.xpos}" for token in sentence),
    "dependencies": _dependencies,
}


def hashed(name: str) -> int:
    """Reduce a feature's name to a number that is the same in every release."""
    return zlib.crc32(name.encode(errors="replace"))


def count_features(sentences: Sequence[Sentence], groups: Iterable[str]) -> Counter[int]:
    """Count the features of a parsed hypothesis, in the chosen groups."""
    return Counter(
        hashed(f"{g} {feature}") for g in groups for sentence in sentences for feature in GROUPS[g](sentence)
    )
