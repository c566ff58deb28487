"""Lists with their gold edits, and what each hypothesis and edit is worth against those."""

import random
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import torch

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.files.m2 import GoldEdit, M2Sentence
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.scoring.maxmatch import BETA, match_corpus, match_sentence, summarise
from learnerfix_nn.tasks.rerank.data.negative_sampling import NegativeSampler
from learnerfix_nn.tasks.rerank.nbest import Candidate
from learnerfix_nn.tasks.rerank.nbest_list import NBestList, Tokenised
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits, minimal_edits

_GENERATED_CANDIDATES = 5
_LOWEST_COST = 0.3  # However weak the corrector, precision comes first.


class LabelledList(NamedTuple):
    nbest: NBestList
    gold: M2Sentence

    def references(self) -> Iterator[str]:
        """Give each annotator's corrected sentence."""
        for annotation in self.gold.annotators:
            edits = [TokenEdit(edit.start, edit.end, tuple(edit.corrections[0].split())) for edit in annotation]
            yield " ".join(apply_edits(tuple(self.gold.words), edits))

    def gain(self, edits: Sequence[TokenEdit], cost: float) -> float:
        """Right edits, less `cost` for every edit. Unlike a sentence's own F0.5, this adds up over a corpus."""
        matches = match_sentence(self.gold, self.nbest.text(edits).split())
        return max(len(match.found) - cost * match.proposed for match in matches)

    def _is_right(self, edit: TokenEdit) -> bool:
        matches = match_sentence(self.gold, self.nbest.text([edit]).split())
        return any(0 < len(match.found) == match.proposed for match in matches)

    def right_edits(self) -> torch.Tensor:
        """Mark each of the list's edits that some annotator made."""
        nbest = self.nbest
        wanted = {edit for text in self.references() for edit in minimal_edits(nbest.words, Tokenised.of(text).words)}
        return torch.tensor([edit in wanted or self._is_right(edit) for edit in nbest.edits], dtype=torch.bool)

    def targets(self, cost: float) -> Tensors:
        """Give what training aims at: each hypothesis's gain, and which edits are right."""
        nbest, proposed = self.nbest, self.nbest.votes
        return {
            "gains": torch.tensor([self.gain(hypothesis, cost) for hypothesis in nbest.hypotheses]),
            "right": self.right_edits(),
            "proposed": torch.tensor([edit in proposed for edit in nbest.edits], dtype=torch.bool),
        }


def labelled(document: Record) -> LabelledList:
    """Make a list with its gold edits from a corpus's document."""
    annotators = [
        [GoldEdit(edit["start"], edit["end"], tuple(edit["corrections"]), edit["kind"]) for edit in edits]
        for edits in document["annotators"]
    ]
    nbest = NBestList(document["text"], [Candidate(**candidate) for candidate in document["candidates"]])
    return LabelledList(nbest, M2Sentence(0, document["text"].split(), annotators))


def generated_lists(document: Record, sampler: NegativeSampler) -> Iterator[Record]:
    """Stand-ins for a corrector's lists, from a corrected essay."""
    rng = random.Random(document["text"])
    for sentence in corrected_sentences(document):
        texts = [
            " ".join(apply_edits(sentence.words, sampler.candidate(sentence, rng)))
            for _ in range(_GENERATED_CANDIDATES)
        ]
        gold = [GoldEdit(start, end, (" ".join(words),), "")._asdict() for start, end, words in sentence.edits]
        listed = [Candidate(text)._asdict() for text in texts]
        yield record(document["id"], " ".join(sentence.words)) | {"candidates": listed, "annotators": [gold]}


def edit_costs(lists: Sequence[LabelledList]) -> list[float]:
    """Work out what a wrong edit costs.

    For several systems, and for a ranked list. An edit raises F0.5 if its probability is above F0.5 / (1 + 0.5²).
    """
    costs = []
    for ranked in (False, True):
        alike = [entry for entry in lists if entry.nbest.ranked == ranked] or lists
        f_score = maxmatch(alike, [nth_candidate(nbest, 0) for nbest, _ in alike])["f0.5"] / 100
        costs.append(round(max(f_score / (1 + BETA**2), _LOWEST_COST), 3))
    return costs


def nth_candidate(nbest: NBestList, rank: int) -> str:
    """Write a candidate as our own output is written, so that a gain over it is not one of spacing."""
    index = nbest.hypothesis_of[rank] if rank < len(nbest.candidates) else None
    return nbest.text(nbest.hypotheses[index or 0])


def maxmatch(lists: Sequence[LabelledList], outputs: Iterable[str]) -> dict[str, float]:
    """Score outputs by MaxMatch, in percent."""
    figures = summarise(match_corpus([gold for _, gold in lists], [text.split() for text in outputs]))
    return {"f0.5" if name == "f" else name: round(100 * figures[name], 2) for name in ("f", "precision", "recall")}
