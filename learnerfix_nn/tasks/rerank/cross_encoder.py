"""An edit scorer that reads a sentence and one edit of it together.

Sorokin, "Improved Grammatical Error Correction by Ranking Elementary Edits", EMNLP 2022.
"""

from collections.abc import Sequence

import torch
from torch import Tensor

from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.tasks.rerank.edit_scorer import EditScorer, encode_spans
from learnerfix_nn.text.token_edits import TokenEdit, Words, apply_edits

# Words on each side of an edit. The edited copy can be short, since it attends to the source for the rest.
_SOURCE_REACH, _EDITED_REACH = 24, 6
_BATCH_SUBWORDS = 1024


def encode_edit(words: Words, edit: TokenEdit, encoder: Encoder) -> Tensors:
    """Put the source and then the edited words in one sequence, with the edit's span in each."""
    source = _around(words, edit.start, edit.end, _SOURCE_REACH, encoder)
    edited = _around(apply_edits(words, [edit]), edit.start, edit.start + len(edit.words), _EDITED_REACH, encoder)
    ids = torch.cat([source["ids"], edited["ids"]])
    before, after = (part["positions"][part["ends"][0]] for part in (source, edited))
    positions = torch.cat([before, after + len(source["ids"])])
    masks = {"ids_mask": torch.ones_like(ids).bool(), "positions_mask": torch.ones_like(positions).bool()}
    return {"ids": ids, "positions": positions, "ends": torch.arange(4).view(2, 2)} | masks


def _around(words: Words, start: int, end: int, reach: int, encoder: Encoder) -> Tensors:
    first = max(0, start - reach)
    return encode_spans(words[first : end + reach], [(start - first, end - first)], encoder)


class CrossEncoder(EditScorer):
    def logits(self, batch: Tensors) -> Tensor:
        """Score a batch of edits that `encode_edit` made: [edits]."""
        return self.compare(*self.read(batch).unbind(1))

    @torch.no_grad()
    def score(self, edits: Sequence[tuple[Words, TokenEdit]], runtime: Runtime) -> Sequence[float]:
        """Give the log odds that each edit of a sentence is right."""

        def run(examples: Sequence[Tensors]) -> list[float]:
            with runtime.autocast():
                return self.logits(collate(examples, runtime.device)).tolist()

        examples = [encode_edit(words, edit, self.encoder) for words, edit in edits]
        return map_batches(self, examples, "ids", runtime.budget(_BATCH_SUBWORDS), run)
