"""Undoing what a translation toolkit does to text: subwords, escapes, special tokens and unknown words."""

import re
import string
from collections.abc import Callable, Sequence

from learnerfix_nn.tasks.rerank.nbest_list import Tokenised
from learnerfix_nn.text.token_edits import align, spans_after

UNKNOWN = re.compile(r"<<unk>>|<unk>|\[UNK\]| ?⁇ ?", re.IGNORECASE)

_STAND_IN = "ǂ"  # A letter, so that an unknown word stays one token.
_MOSES_ESCAPES = {
    "&amp;": "&",
    "&apos;": "'",
    "&quot;": '"',
    "&lt;": "<",
    "&gt;": ">",
    "&#91;": "[",
    "&#93;": "]",
    "&#124;": "|",
}


def _join_pieces(match: re.Match[str]) -> str:
    return match[0].replace(" ", "").replace("▁", " ").strip()


def _join_bytes(match: re.Match[str]) -> str:
    from tokenizers.decoders import ByteLevel

    return ByteLevel().decode(match[0].split()).strip()


_Rule = tuple[re.Pattern[str], str | Callable[[re.Match[str]], str]]
# Subwords come first, since they may have cut an escape in two.
_UNMISTAKABLE: list[_Rule] = [
    (re.compile(r"^.*▁.*", re.DOTALL), _join_pieces),  # SentencePiece
    (re.compile(r"@@(?: |$)"), ""),  # subword-nmt
    (re.compile(r" ?￭ ?"), ""),  # OpenNMT
    (re.compile(r" @([-,.])@ "), r"\1"),  # Moses, for hyphens and numbers
    (re.compile("|".join(_MOSES_ESCAPES)), lambda match: _MOSES_ESCAPES[match[0]]),
]
# People write these too.
_AMBIGUOUS: list[_Rule] = [
    (re.compile(r"^.*Ġ.*", re.DOTALL), _join_bytes),  # Byte-level BPE
    (re.compile(r" ##(?=\S)"), ""),  # WordPiece
    (re.compile(r" \|\d+-\d+\||(?:\|UNK)+"), ""),  # Moses's phrase spans, and the factors of an unknown word
    (re.compile(r"^(?:(?:</?s>|<pad>|\[CLS\]) ?)+|(?: ?(?:</s>|<pad>|\[SEP\]|\[PAD\]))+$"), ""),
]


def detokenise_source(text: str) -> str:
    """Undo the subwords and escapes of a source that was prepared as a toolkit's input."""
    for pattern, replacement in _UNMISTAKABLE:
        text = pattern.sub(replacement, text)
    return text


def detokenise_candidate(text: str, source: str) -> str:
    """A kind of mark that the source has too is the writer's, and stays."""
    for pattern, replacement in _AMBIGUOUS + _UNMISTAKABLE:
        if not pattern.search(source):
            text = pattern.sub(replacement, text)
    if not UNKNOWN.search(text) or UNKNOWN.search(source):
        return text
    return _restore_unknown(Tokenised.of(UNKNOWN.sub(_STAND_IN, text)), Tokenised.of(source))


def _restore_unknown(candidate: Tokenised, source: Tokenised) -> str:
    """Empty, so that it is never chosen, if an unknown word stands where the source has none."""
    edits, pieces = align(source.words, candidate.words), candidate.pieces()
    for edit, (start, end) in reversed(list(zip(edits, spans_after(edits), strict=True))):
        if any(_STAND_IN in word for word in edit.words):
            if edit.start == edit.end:
                return ""
            old, span = "".join(source.pieces()[2 * edit.start + 1 : 2 * edit.end]), slice(2 * start + 1, 2 * end)
            pieces[span] = [_fill("".join(pieces[span]), edit.words, old)]
    return "".join(pieces)


def _fill(new: str, new_words: Sequence[str], old: str) -> str:
    """The unknown words of `new` are the rarest of those that it replaces. In any doubt, `old` stays."""
    from wordfreq import word_frequency

    known = [word for word in new_words if word != _STAND_IN]
    old_words = [word.rstrip(".,;:!?") if known else word for word in old.split() if word.strip(string.punctuation)]
    rarest = sorted(range(len(old_words)), key=lambda index: word_frequency(old_words[index], "en"))
    fillers = [old_words[index] for index in sorted(rarest[: new.count(_STAND_IN)])]
    in_part = any(_STAND_IN in word or word in filler for word in known for filler in fillers)
    if in_part or len(fillers) < new.count(_STAND_IN):
        return old
    return re.sub(_STAND_IN, lambda _: fillers.pop(0), new)
