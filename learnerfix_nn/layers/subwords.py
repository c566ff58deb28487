"""Words into an encoder's subwords."""

import io
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from tokenizers import Tokenizer, models, normalizers, pre_tokenizers, processors

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.text.typography import plain

Pieces = list[tuple[str, float]]  # A SentencePiece vocabulary: each piece and its log probability.

# Longer "words" are addresses or noise, and their beginning says enough.
_MAX_WORD_CHARACTERS = 32


class Subwords:
    def __init__(self, tokenizer: Tokenizer) -> None:
        tokenizer.no_truncation()
        tokenizer.no_padding()
        self._tokenizer = tokenizer
        marks = tokenizer.encode("").ids
        self._opening, self._closing = marks[:1], marks[1:]

    @classmethod
    def from_pieces(cls, pieces: Pieces) -> "Subwords":
        """Make a tokenizer from a SentencePiece vocabulary."""
        tokenizer = Tokenizer(models.Unigram([(piece, score) for piece, score in pieces], unk_id=0))
        tokenizer.normalizer = normalizers.Sequence([normalizers.NFKC(), normalizers.Replace("\n", " ")])
        tokenizer.pre_tokenizer = pre_tokenizers.Metaspace()
        tokenizer.post_processor = processors.TemplateProcessing(
            "<s> $A </s>", special_tokens=[("<s>", 1), ("</s>", 2)]
        )
        return cls(tokenizer)

    def save(self, path: Path) -> None:
        self._tokenizer.save(str(path), pretty=False)

    def encode(self, words: Sequence[str], gaps: Sequence[str] | None = None) -> tuple[list[int], NDArray[np.int64]]:
        """The subword ids of the words, each after its gap (a space by default), and where each word begins in them."""
        parts, starts, length = [], [], 0
        for index, word in enumerate(words):
            gap = "" if index == 0 else " " if gaps is None else gaps[index]
            parts.append(gap + plain(word[:_MAX_WORD_CHARACTERS]))
            starts.append(length + len(gap))
            length += len(parts[-1])
        encoding = self._tokenizer.encode("".join(parts), add_special_tokens=False)
        ids = encoding.ids or [0]  # Tokenizers drop control characters, which may be all there is.
        firsts = np.searchsorted([end for _, end in encoding.offsets], starts, side="right")
        return ids, np.minimum(firsts, len(ids) - 1)

    def framed(self, ids: Sequence[int]) -> list[int]:
        """The ids between the encoder's start and end marks. Positions move up by one."""
        return [*(self._opening or [0]), *ids, *self._closing]


def train_pieces(texts: Iterable[str], size: int) -> Pieces:
    """A unigram vocabulary of at most `size` pieces."""
    import sentencepiece

    model = io.BytesIO()
    try:
        sentencepiece.SentencePieceTrainer.train(
            sentence_iterator=(line for text in texts for line in plain(text).splitlines() if line.strip()),
            model_writer=model,
            vocab_size=size,
            hard_vocab_limit=False,
            max_sentence_length=1 << 16,
            num_threads=1,  # More would make the scores depend on the machine.
            minloglevel=2,
        )
    except RuntimeError as error:
        raise InputError(
            f"cannot make a vocabulary of {size} pieces: {first_line(error).rpartition('] ')[2]}"
        ) from None
    trained: Any = sentencepiece.SentencePieceProcessor(model_proto=model.getvalue())
    return [(trained.id_to_piece(index), trained.get_score(index)) for index in range(len(trained))]
