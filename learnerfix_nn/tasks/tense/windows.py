"""An essay as tensors: one window, or several that overlap if it is too long for the encoder."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch
from torch import Tensor

from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay
from learnerfix_nn.english.verb_phrases.tenses import INDEX
from learnerfix_nn.layers.batching import Tensors, windows
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.tasks.tense.features import hashed_features
from learnerfix_nn.tasks.tense.states import in_sentence_case, phrase_states
from learnerfix_nn.text.token_edits import Tagger
from learnerfix_nn.text.typography import is_emoji

_WINDOW_WITHOUT_ENCODER = 512


class EssayWindow(NamedTuple):
    tensors: Tensors
    length: int
    phrases: list[int]  # For each row in the tensors, its index in the essay.
    decides: dict[int, int]  # For the phrases that this window decides: row in the tensors -> index in the essay.


def essay_windows(
    essays: Sequence[ParsedEssay], encoder: Encoder | None, tagger: Tagger | None
) -> list[list[EssayWindow]]:
    """Cut each essay into the windows that the model reads. They hold the states of `tagger`, if one is given."""
    states = phrase_states(tagger, essays) if tagger else [None] * len(essays)
    return [list(_windows(essay, encoder, of_essay)) for essay, of_essay in zip(essays, states, strict=True)]


def _windows(essay: ParsedEssay, encoder: Encoder | None, states: Tensor | None) -> Iterator[EssayWindow]:
    if not essay.phrases:
        return
    tokens = [token for sentence in essay.sentences for token in sentence]
    if encoder:
        ids, firsts = encoder.subwords.encode(*_normalised(essay))
        position = dict(zip((token.start for token in tokens), firsts.tolist(), strict=True))
        length, size = len(ids), encoder.window - 2
    else:
        position = {token.start: index for index, token in enumerate(tokens)}
        length, size = len(tokens), _WINDOW_WITHOUT_ENCODER
    # A phrase is seen at its first and last verb.
    ends = torch.tensor([[position[phrase.first.start], position[phrase.last.start]] for phrase in essay.phrases])
    openings = ends[:, 0].tolist()
    features = torch.tensor(hashed_features(essay.phrases))
    written = torch.tensor([INDEX[phrase.tense] for phrase in essay.phrases])
    for start, stop, keep_start, keep_stop in windows(length, size):
        rows = ((start <= ends[:, 0]) & (ends[:, 0] < stop)).nonzero()[:, 0]
        decides = {row: i for row, i in enumerate(rows.tolist()) if keep_start <= openings[i] < keep_stop}
        if not decides:
            continue
        tensors = {"features": features[rows], "written": written[rows], "mask": torch.ones_like(rows).bool()}
        if states is not None:
            tensors["tagger_states"] = states[rows]
        if encoder:
            tensors["ids"] = torch.tensor(encoder.subwords.framed(ids[start:stop]))
            framed_ends = ends[rows].clamp(max=stop - 1) - start + 1
            tensors["positions"], tensors["ends"] = framed_ends.unique(return_inverse=True)
            for name in ("ids", "positions"):
                tensors[f"{name}_mask"] = torch.ones_like(tensors[name], dtype=torch.bool)
        yield EssayWindow(tensors, stop - start + 2, rows.tolist(), decides)


def _normalised(essay: ParsedEssay) -> tuple[list[str], list[str]]:
    """Words and the gaps before them. Line wrapping, double spaces, capitals and emoji must not change a result."""
    words, gaps, end = [], [], 0
    for sentence in essay.sentences:
        for index, (token, word) in enumerate(zip(sentence, in_sentence_case(sentence), strict=True)):
            if is_emoji(token.text):
                words.append("")
                gaps.append("")
                continue
            gap = essay.text[end : token.start] if end or not words else ""  # The text may open with emoji.
            gaps.append("\n" if index == 0 and gap.count("\n") > 1 else " " if gap else "")
            words.append(word)
            end = token.end
    return words, gaps
