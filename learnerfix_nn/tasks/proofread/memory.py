"""Retrieval: for each site in a sentence, the past corrections of the same pattern that are most like it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from learnerfix_nn.tasks.proofread.contexts import Keys, Tally, view_keys
from learnerfix_nn.tasks.proofread.lessons import Embedded, Lesson
from learnerfix_nn.tasks.proofread.naturalness import Naturalness
from learnerfix_nn.tasks.proofread.reading import Reading
from learnerfix_nn.tasks.proofread.retriever import PLACE_WIDTH
from learnerfix_nn.tasks.proofread.rules import Output, Pattern, Rule, Site, SiteFinder

Floats = NDArray[np.float32]

_CHUNK = 2000  # Sentences.
_SIMILARITY_WEIGHT = 0.15  # Against the share of times that a view's context was corrected so, which is 0 to 1.
_VIEW_WEIGHT = 0.02  # Of each shared view, against the similarity, in choosing the case to show.


class Precedents(NamedTuple):
    """The history's corrections of one pattern. Those with the same output are neighbours."""

    outputs: list[Output]
    starts: list[int]  # Of each output's rows.
    shown_by: list[tuple[Lesson, Rule]]
    keys: Keys  # [views, rows]
    places: Floats  # [rows, PLACE_WIDTH]
    vectors: NDArray[np.float16]  # Before and after correction: [rows, 2, VECTOR_WIDTH]


class Match(NamedTuple):
    """An output for a site, and what the history says about it. Counts are by view."""

    site: Site
    output: Output
    vector: Floats
    made: NDArray[np.integer]  # Times this correction was made in the same context,
    made_otherwise: NDArray[np.integer]  # that another one was,
    left_alone: NDArray[np.integer]  # and that the words stood in a corrected sentence.
    similarities: Floats  # To each case of this correction.
    best_similarity: float  # To any correction of this pattern.
    case_vectors: NDArray[np.float16]
    nearest: int
    lesson: Lesson  # The nearest case.
    rule: Rule


class Memory:
    def __init__(self, history: Sequence[Embedded]) -> None:
        lessons = [own.lesson for own in history]
        self.size = len(lessons)
        self.edits_per_case = (1.5 + sum(len(lesson.edits) for lesson in lessons)) / (1 + self.size)
        self.made = Counter((rule.site.pattern, rule.output) for lesson in lessons for rule in lesson.rules)
        self._precedents = dict(_precedents(history))
        self.find_sites = SiteFinder(self._precedents)
        corrected = list({lesson.after.text: lesson.after for lesson in lessons}.values())
        chunks = [corrected[start : start + _CHUNK] for start in range(0, len(corrected) + 1, _CHUNK)]
        keys = [view_keys(chunk, [list(self.find_sites(reading)) for reading in chunk]) for chunk in chunks]
        self._left_alone = Tally([np.concatenate(rows) for rows in zip(*keys, strict=True)])
        self.naturalness = Naturalness(reading.words for reading in corrected)

    def retrieve(self, reading: Reading, sites: Sequence[Site], vectors: Floats) -> Iterator[Match]:
        """The most promising first. `vectors` are those of the sites."""
        keys = view_keys([reading], [sites])
        left_alone = np.array(self._left_alone(keys))
        by_pattern = defaultdict(list)
        for index, site in enumerate(sites):
            by_pattern[site.pattern].append(index)
        tables, promises = [], []
        for pattern, indices in by_pattern.items():
            known = self._precedents[pattern]
            shared = keys[:, indices, None] == known.keys[:, None]  # [views, sites, rows]
            made = np.add.reduceat(shared, known.starts, axis=2, dtype=np.int32)  # [views, sites, outputs]
            # Not `@`, whose BLAS threads would fight PyTorch's for the cores.
            similarities = np.einsum("sw,rw->sr", vectors[indices, :PLACE_WIDTH], known.places)
            rates = made / (made.sum(2) + left_alone[:, indices] + 1)[..., None].astype(np.float32)
            promise = rates.mean(0) + _SIMILARITY_WEIGHT * np.maximum.reduceat(similarities, known.starts, axis=1)
            tables.append((known, indices, shared, made, similarities))
            promises.append(promise.ravel())
        offsets = np.array([0, *accumulate(map(len, promises))])
        for place in np.argsort(-np.concatenate([*promises, []]), kind="stable"):
            table = offsets.searchsorted(place, side="right") - 1
            known, indices, shared, made, similarities = tables[table]
            row, column = divmod(place - offsets[table], len(known.outputs))
            own = slice(known.starts[column], known.starts[column + 1] if known.starts[column + 1 :] else None)
            nearest = int((similarities[row, own] + _VIEW_WEIGHT * shared[:, row, own].sum(0)).argmax())
            yield Match(
                sites[indices[row]],
                known.outputs[column],
                vectors[indices[row]],
                made[:, row, column],
                made[:, row].sum(1) - made[:, row, column],
                left_alone[:, indices[row]],
                similarities[row, own],
                similarities[row].max(),
                known.vectors[own],
                nearest,
                *known.shown_by[own.start + nearest],
            )


def _precedents(history: Sequence[Embedded]) -> Iterator[tuple[Pattern, Precedents]]:
    shown_by = [(lesson, rule) for lesson, _ in history for rule in lesson.rules]
    if not shown_by:
        return
    keys = view_keys([own.lesson.before for own in history], [[r.site for r in own.lesson.rules] for own in history])
    vectors = np.concatenate([own.vectors for own in history], 1).swapaxes(0, 1)
    rows: dict[Pattern, dict[Output, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, (_, rule) in enumerate(shown_by):
        rows[rule.site.pattern][rule.output].append(row)
    for pattern, by_output in rows.items():
        own = [row for group in by_output.values() for row in group]
        starts = [0, *accumulate(map(len, by_output.values()))][:-1]
        places = vectors[own, 0, :PLACE_WIDTH].astype(np.float32)
        own_keys = np.ascontiguousarray(keys[:, own])
        yield (
            pattern,
            Precedents(list(by_output), starts, [shown_by[row] for row in own], own_keys, places, vectors[own]),
        )
