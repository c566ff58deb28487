"""An essay as tensors: one passage, or several that overlap if it is longer than the encoder's window."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch

from learnerfix_nn.layers.batching import Tensors, windows
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.tasks.tense.features import hashed_features
from learnerfix_nn.tasks.tense.labels import Essay
from learnerfix_nn.tasks.tense.tenses import INDEX, Tense

_WINDOW_WITHOUT_ENCODER = 512


class Passage(NamedTuple):
    tensors: Tensors
    length: int
    kept: dict[int, int]  # For the phrases that this passage decides: row in the tensors -> index in the essay.


def passages(essay: Essay, encoder: Encoder | None, labels: Sequence[Tense] = ()) -> Iterator[Passage]:
    if not essay.phrases:
        return
    tokens = [token for sentence in essay.sentences for token in sentence]
    if encoder:
        ids, firsts = encoder.subwords.encode(*_normalised(essay))
        place = dict(zip((token.start for token in tokens), firsts.tolist(), strict=True))
        length, size = len(ids), encoder.window - 2
    else:
        place = {token.start: index for index, token in enumerate(tokens)}
        length, size = len(tokens), _WINDOW_WITHOUT_ENCODER
    # A phrase is seen at its first and last verb.
    ends = torch.tensor([[place[phrase.first.start], place[phrase.last.start]] for phrase in essay.phrases])
    openings = ends[:, 0].tolist()
    features = torch.tensor(hashed_features(essay.phrases))
    written = torch.tensor([INDEX[phrase.tense] for phrase in essay.phrases])
    for start, stop, keep_start, keep_stop in windows(length, size):
        rows = ((start <= ends[:, 0]) & (ends[:, 0] < stop)).nonzero()[:, 0]
        kept = {row: index for row, index in enumerate(rows.tolist()) if keep_start <= openings[index] < keep_stop}
        if not kept:
            continue
        tensors = {
            "features": features[rows],
            "written": written[rows],
            "mask": torch.ones_like(rows, dtype=torch.bool),
        }
        if labels:
            tensors["labels"] = torch.tensor([INDEX[labels[index]] for index in rows.tolist()])
        if encoder:
            tensors["ids"] = torch.tensor(encoder.subwords.framed(ids[start:stop]))
            tensors["positions"], tensors["ends"] = (ends[rows].clamp(max=stop - 1) - start + 1).unique(
                return_inverse=True
            )
            for name in ("ids", "positions"):
                tensors[f"{name}_mask"] = torch.ones_like(tensors[name], dtype=torch.bool)
        yield Passage(tensors, stop - start + 2, kept)


def _normalised(essay: Essay) -> tuple[list[str], list[str]]:
    """Words and the gaps before them. Line wrapping, double spaces and writing in capitals must not change a result."""
    words, gaps, end = [], [], 0
    for sentence in essay.sentences:
        shouted = " ".join(token.text for token in sentence).isupper()
        for index, token in enumerate(sentence):
            gap = essay.text[end : token.start]
            gaps.append("\n" if index == 0 and gap.count("\n") > 1 else " " if gap else "")
            quieted = token.text.capitalize() if index == 0 or token.text == "I" else token.text.lower()
            words.append(quieted if shouted else token.text)
            end = token.end
    return words, gaps
