"""Lists with their gold edits, and what each option and change is worth against those."""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import torch

from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.files.m2 import GoldEdit, M2Sentence
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.scoring.maxmatch import BETA, match_corpus, match_sentence, summarise
from learnerfix_nn.tasks.rerank.decoys import Decoys
from learnerfix_nn.tasks.rerank.nbest import Candidate, NBest
from learnerfix_nn.tasks.rerank.pool import Pool, Spelt
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits, minimal_edits

_GENERATED_CANDIDATES = 5
_LOWEST_COST = 0.3  # However weak the corrector, precision comes first.


class Labelled(NamedTuple):
    pool: Pool
    gold: M2Sentence

    def references(self) -> list[str]:
        changes = [
            [TokenEdit(e.start, e.end, tuple(e.corrections[0].split())) for e in own] for own in self.gold.annotators
        ]
        return [" ".join(apply_edits(tuple(self.gold.words), own)) for own in changes]

    def gain(self, changes: Sequence[TokenEdit], cost: float) -> float:
        """Right edits, less `cost` for every edit. Unlike a sentence's own F0.5, this adds up over a corpus."""
        matches = match_sentence(self.gold, self.pool.text(changes).split())
        return max(len(match.found) - cost * match.proposed for match in matches)

    def _is_right(self, change: TokenEdit) -> bool:
        matches = match_sentence(self.gold, self.pool.text([change]).split())
        return any(0 < len(match.found) == match.proposed for match in matches)

    def targets(self, cost: float) -> Tensors:
        pool = self.pool
        wanted = {c for text in self.references() for c in minimal_edits(pool.words, Spelt.of(text).words)}
        proposed = {change for option in pool.option_of if option for change in pool.options[option]}
        return {
            "gains": torch.tensor([self.gain(option, cost) for option in pool.options]),
            "right": torch.tensor([c in wanted or self._is_right(c) for c in pool.changes], dtype=torch.bool),
            "proposed": torch.tensor([change in proposed for change in pool.changes], dtype=torch.bool),
        }


def labelled(document: Record) -> Labelled:
    annotators = [
        [GoldEdit(edit["start"], edit["end"], tuple(edit["corrections"]), edit["kind"]) for edit in edits]
        for edits in document["annotators"]
    ]
    nbest = NBest(document["text"], [Candidate(**candidate) for candidate in document["candidates"]])
    return Labelled(Pool(nbest), M2Sentence(0, document["text"].split(), annotators))


def generated_lists(document: Record, decoys: Decoys) -> Iterator[Record]:
    """Stand-ins for a corrector's lists, from a corrected essay."""
    chance = random.Random(document["text"])
    for sentence in corrected_sentences(document):
        texts = [
            " ".join(apply_edits(sentence.words, decoys.candidate(sentence, chance)))
            for _ in range(_GENERATED_CANDIDATES)
        ]
        gold = [GoldEdit(start, end, (" ".join(words),), "")._asdict() for start, end, words in sentence.edits]
        listed = [Candidate(text)._asdict() for text in texts]
        yield Record(
            id=document["id"],
            text=" ".join(sentence.words),
            edits=[],
            sentences=[],
            candidates=listed,
            annotators=[gold],
        )


def edit_costs(lists: Sequence[Labelled]) -> list[float]:
    """For several systems, and for a ranked list. An edit raises F0.5 if its chance is above F0.5 / (1 + 0.5²)."""
    kinds = [[own for own in lists if own.pool.ranked == ranked] or lists for ranked in (False, True)]
    figures = [maxmatch(kind, [nth_candidate(own.pool, 0) for own in kind])["f0.5"] for kind in kinds]
    return [round(max(figure / 100 / (1 + BETA**2), _LOWEST_COST), 3) for figure in figures]


def nth_candidate(pool: Pool, rank: int) -> str:
    """In the source's tokenisation, as our own output is, so that a gain over it is not one of spacing."""
    return pool.text(pool.options[(pool.option_of[rank:] or [0])[0] or 0])


def maxmatch(lists: Sequence[Labelled], outputs: Sequence[str]) -> dict[str, float]:
    """In percent."""
    figures = summarise(match_corpus([own.gold for own in lists], [text.split() for text in outputs]))
    return {"f0.5" if name == "f" else name: round(100 * figures[name], 2) for name in ("f", "precision", "recall")}
