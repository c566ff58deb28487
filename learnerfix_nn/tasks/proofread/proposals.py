"""The edits that retrieval proposes for a sentence, each with the evidence that the judge weighs."""

from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
import torch
from rapidfuzz.distance import Indel, Levenshtein

from learnerfix_nn.japanese import sentences as markdown
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.contexts import KEY_VIEWS, VIEWS
from learnerfix_nn.tasks.proofread.lessons import Embedder
from learnerfix_nn.tasks.proofread.memory import Floats, Match, Memory
from learnerfix_nn.tasks.proofread.naturalness import MEASURES
from learnerfix_nn.tasks.proofread.reading import Reading
from learnerfix_nn.tasks.proofread.retriever import PLACE_WIDTH
from learnerfix_nn.tasks.proofread.rules import KINDS, Output, Pattern, Splice, same_but_for_width, trimmed

# The groups of evidence, with their widths.
EVIDENCE = {
    "keys": len(KEY_VIEWS) + len(KINDS),
    "word_match": 6,
    "counts": 4 * len(VIEWS) + 13,
    "naturalness": MEASURES,
    "embedding": 9,
}

_PROPOSALS = 32
_MATCHES_TRIED = 4 * _PROPOSALS


class Proposal(NamedTuple):
    edit: Splice
    least: Splice  # The letters that it really changes.
    result: str
    case: Case


class Proposed(NamedTuple):
    """For one sentence. Several proposals may have one result, each by a rule of its own."""

    text: str
    proposals: list[Proposal]
    tensors: Tensors


def propose(memory: Memory, embed: Embedder, readings: Sequence[Reading]) -> Iterator[Proposed]:
    sites = []
    for reading in readings:
        kept = markdown.kept(reading.text)
        sites.append([site for site in memory.find_sites(reading) if not _touches(kept, site.start, site.end)])
    embedded = embed([(reading, [site[1:3] for site in own]) for reading, own in zip(readings, sites, strict=True)])
    for reading, own, vectors in zip(readings, sites, embedded, strict=True):
        text, matches = reading.text, memory.retrieve(reading, own, vectors.astype(np.float32))
        usable = ((match, edit) for match in islice(matches, _MATCHES_TRIED) if (edit := _edit(text, match)))
        found = list(islice(usable, _PROPOSALS))
        proposals = [Proposal(edit, trimmed(text, edit), edit.into(text), match.lesson.case) for match, edit in found]
        yield Proposed(text, proposals, _tensors(memory, reading, [m for m, _ in found], proposals) if found else {})


def _touches(kept: set[int], start: int, end: int) -> bool:
    return (
        not kept.isdisjoint(range(start, end)) if start < end else start in kept and (start == 0 or start - 1 in kept)
    )


def _edit(text: str, match: Match) -> Splice | None:
    (_, start, end, *_), new = match.site, match.output.at(match.site)
    if new is None or same_but_for_width(text[start:end], new) or markdown.kept(new):
        return None
    return None if _already_there(text, Splice(start, end, new)) else Splice(start, end, new)


def _already_there(text: str, edit: Splice) -> bool:
    """Whether the edit only adds letters, and they stand there already: サーバー is not to become サーバーー."""
    old = text[edit.start : edit.end]
    if not old:
        return text.endswith(edit.text, 0, edit.start) or text.startswith(edit.text, edit.end)
    return (
        (front := edit.text.find(old)) >= 0 and front <= edit.start and text.startswith(edit.text, edit.start - front)
    )


def _tensors(memory: Memory, reading: Reading, matches: Sequence[Match], proposals: Sequence[Proposal]) -> Tensors:
    results = list(dict.fromkeys(proposal.result for proposal in proposals))
    numbers = [results.index(proposal.result) for proposal in proposals]
    measures = memory.naturalness([reading.text, *results])
    made, otherwise, left = (
        np.array([getattr(m, n) for m in matches]) for n in ("made", "made_otherwise", "left_alone")
    )
    kinds = [[match.site.pattern.kind == kind for kind in KINDS] for match in matches]
    shapes = [_circumstances(memory, reading, *pair) for pair in zip(matches, proposals, strict=True)]
    rates = np.log((made + 0.1) / (otherwise + left + 0.5)) / 3
    evidence = {
        "keys": np.concatenate([made[:, : len(KEY_VIEWS)] > 0, kinds], 1),
        "word_match": np.array([_word_match(reading, match) for match in matches]),
        "counts": np.concatenate([*(np.log1p(n) / 2 for n in (made, otherwise, left)), rates, shapes], 1),
        "naturalness": np.arcsinh(measures[1:] - measures[0])[numbers],
        "embedding": np.array([_similarities(match) for match in matches]),
    }
    return {name: torch.tensor(values, dtype=torch.float16) for name, values in evidence.items()} | {
        "spans": torch.tensor([proposal.least[:2] for proposal in proposals]),
        "results": torch.tensor(numbers),
        "mask": torch.ones(len(proposals), dtype=torch.bool),
    }


def _word_match(reading: Reading, match: Match) -> list[float]:
    """For each of the paper's three words: edit distance ÷ length, and then distance in meaning."""
    theirs = match.lesson.before
    roles = zip(reading.roles(*match.site[1:3]), theirs.roles(*match.rule.site[1:3]), strict=True)
    pairs = [(reading.words[a], theirs.words[b]) for a, b in roles]
    products = (match.vector * match.case_vectors[match.nearest, 0])[PLACE_WIDTH + 1 :].reshape(3, -1).sum(1)
    # With no encoder, a word's class is all that is known of its meaning.
    meanings = 1 - products if products.any() else [((a.pos != b.pos) + (a.detail != b.detail)) / 2 for a, b in pairs]
    return [*(Levenshtein.normalized_distance(a.base, b.base) for a, b in pairs), *meanings]


def _similarities(match: Match) -> Floats:
    """The case after its correction is the best example there is of a place that should be left alone."""
    before, after = match.case_vectors[match.nearest].astype(np.float32)
    place, ranked = match.vector[:PLACE_WIDTH], np.sort(match.similarities)[::-1]
    alike = [ranked[0], ranked[:3].mean(), ranked.mean(), match.best_similarity]
    alike += [place @ after[:PLACE_WIDTH], before[:PLACE_WIDTH] @ after[:PLACE_WIDTH]]
    return np.array([*(2 * value for value in alike), *(own[PLACE_WIDTH] / 4 for own in (match.vector, before, after))])


def _circumstances(memory: Memory, reading: Reading, match: Match, proposal: Proposal) -> list[float]:
    text, (start, end, new), lesson = reading.text, proposal.edit, match.lesson
    theirs = lesson.before.text
    others = [
        theirs[max(e.start - 1, 0) : e.end + 1]
        for e in lesson.edits
        if e.end < match.rule.site.start or e.start > match.rule.site.end
    ]
    sizes = (
        memory.size,
        memory.made[Pattern("words", new), Output(text[start:end])],  # The opposite correction.
        len(lesson.edits),
        sum(other in text for other in others),
        len(text),
        len(text) - end,
        end - start,
        len(new),
        proposal.least.end - proposal.least.start,
        len(proposal.least.text),
        text.count(text[start:end]) if start < end else 0,
    )
    return [*np.log1p(sizes) / 3, memory.edits_per_case - 1.3, 2 * Indel.normalized_similarity(text, theirs)]
