"""Training the slip detector, on slips that are generated in finished sentences and on any real ones."""

from collections.abc import Iterator, Mapping, Sequence
from random import Random
from typing import Any

import torch
from datasets import Dataset

from learnerfix_nn.corpora.cache import derive
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.scoring.spans import f_score
from learnerfix_nn.tasks.proofread.data.generated_slips import with_slips
from learnerfix_nn.tasks.proofread.learning.material import Slipped
from learnerfix_nn.tasks.proofread.retriever import read
from learnerfix_nn.tasks.proofread.slips.detector import SlipDetector, detect, letter_inputs, slip_labels
from learnerfix_nn.tasks.proofread.slips.kinds import slip_mended_by
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.training.contract import Metrics
from learnerfix_nn.training.examples import EXAMPLE, pack, unpack

_LETTERS_A_SLIP = 12  # At the densest. Several in a sentence make the most of the encoder's pass.


def generated(sentences: Sequence[str], count: int) -> list[Slipped]:
    """Make so many sentences with slips, going round the finished ones. Some stay as they are."""
    rng, made = Random(count), []  # So that a later stage, which asks for more, gets others.
    for number in range(count):
        sentence = sentences[number % len(sentences)]
        made.append(with_slips(sentence, rng.randint(0, 2 + len(sentence) // _LETTERS_A_SLIP), rng))
    return made


def detector_examples(slipped: Sequence[Slipped], encoder: Encoder, runtime: Runtime, key: str) -> Dataset:
    """Read and label sentences. One with a correction of no known kind is left out. `key` stands for the encoder."""

    def rows(shard: list[Mapping[str, Any]]) -> Iterator[dict[str, Any]]:
        parses = [Parse(row["text"]) for row in shard]
        for row, parse, states in zip(shard, parses, read(encoder, runtime, parses), strict=True):
            spans = zip(row["starts"], row["ends"], row["replacements"], strict=True)
            found = [slip_mended_by(Edit(i, j, parse.text[i:j], new), parse) for i, j, new in spans]
            if all(found):
                labels = slip_labels(list(filter(None, found)), len(parse.text))
                yield pack(letter_inputs(parse, states, encoder) | labels, len(parse.text) + 1)

    by_length = sorted(slipped, key=lambda pair: len(pair[0]))  # So that a shard's batches have little padding.
    columns = {f"{part}s": [[getattr(e, part) for e in edits] for _, edits in by_length] for part in _PARTS}
    return derive(Dataset.from_dict({"text": [text for text, _ in by_length]} | columns), rows, EXAMPLE, "slips", key)


_PARTS = ("start", "end", "replacement")


class SlipTraining:
    monitor = "detection_f1"
    warmup_epochs = 0

    def __init__(self, detector: SlipDetector, train: Dataset, dev: Dataset, runtime: Runtime) -> None:
        self.model, self._train, self._runtime = detector, train, runtime
        self._dev = unpack(dev, range(len(dev)))

    def examples(self, epoch: int) -> Dataset:
        return self._train

    def validate(self) -> Metrics:
        """A slip is found if its kind, at its very letter, is more likely than not."""
        probs = torch.cat([slips for slips, _ in detect(self.model, self._runtime, self._dev)])
        best, kinds = probs.max(-1)
        found, right = (kinds + 1) * (best > 0.5), torch.cat([example["kinds"] for example in self._dev])
        hits = int(((found == right) & (right > 0)).sum())
        return {"detection_f1": f_score(hits, int(found.count_nonzero()), int(right.count_nonzero()), 1)}
