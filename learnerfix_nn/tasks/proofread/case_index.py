"""Retrieval: for each site in a sentence, the past corrections of the same pattern that are most like it."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from learnerfix_nn.japanese.kana import LOANWORD
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.protection import may_quote, protection
from learnerfix_nn.tasks.proofread.analysed_cases import AnalysedCase, EmbeddedCase
from learnerfix_nn.tasks.proofread.contexts import KeyCounter, Keys, view_keys
from learnerfix_nn.tasks.proofread.naturalness import Naturalness
from learnerfix_nn.tasks.proofread.retriever import PLACE_WIDTH
from learnerfix_nn.tasks.proofread.rules import Output, Pattern, Rule, Site, SiteFinder

Floats = NDArray[np.float32]

_CHUNK = 2000  # Sentences.
_SIMILARITY_WEIGHT = 0.15  # Against the share of times that a view's context was corrected so, which is 0 to 1.
_VIEW_WEIGHT = 0.02  # Of each shared view, against the similarity, in choosing the case to show.


class PatternCases(NamedTuple):
    """The history's corrections of one pattern. Those with the same output are neighbours."""

    outputs: list[Output]
    starts: list[int]  # Of each output's rows.
    shown_by: list[tuple[AnalysedCase, Rule]]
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
    analysed: AnalysedCase  # The nearest case.
    rule: Rule


class CaseIndex:
    def __init__(self, history: Sequence[EmbeddedCase], finished: Sequence[Parse] = ()) -> None:
        """The `finished` sentences count as the corrected ones do: as words that the editors left alone."""
        cases = [embedded.analysed for embedded in history]
        self.size = len(cases)
        self.edits_per_case = (1.5 + sum(len(analysed.edits) for analysed in cases)) / (1 + self.size)
        self.made = Counter((rule.site.pattern, rule.output) for analysed in cases for rule in analysed.rules)
        self.made_in_quotes = {key for analysed in cases for key in _quoted_rules(analysed)}
        self._by_pattern = dict(_group_by_pattern(history))
        self.find_sites = SiteFinder(self._by_pattern)
        corrected = list({parse.text: parse for parse in (*finished, *(case.after for case in cases))}.values())
        chunks = [corrected[start : start + _CHUNK] for start in range(0, len(corrected) + 1, _CHUNK)]
        keys = [view_keys(chunk, [list(self.find_sites(parse)) for parse in chunk]) for chunk in chunks]
        self._left_alone = KeyCounter([np.concatenate(rows) for rows in zip(*keys, strict=True)])
        self.naturalness = Naturalness(parse.words for parse in corrected)
        uses = Counter(word for parse in corrected for word in LOANWORD.findall(parse.text))
        self.loanwords = {word for word, count in uses.items() if count > 1}  # One use may be a slip itself.

    def retrieve(self, parse: Parse, sites: Sequence[Site], vectors: Floats) -> Iterator[Match]:
        """The most promising first. `vectors` are those of the sites."""
        keys = view_keys([parse], [sites])
        left_alone = np.array(self._left_alone(keys))
        by_pattern = defaultdict(list)
        for number, site in enumerate(sites):
            by_pattern[site.pattern].append(number)
        tables, rank_scores = [], []
        for pattern, indices in by_pattern.items():
            known = self._by_pattern[pattern]
            shared = keys[:, indices, None] == known.keys[:, None]  # [views, sites, rows]
            made = np.add.reduceat(shared, known.starts, axis=2, dtype=np.int32)  # [views, sites, outputs]
            # Not `@`, whose BLAS threads would fight PyTorch's for the cores.
            similarities = np.einsum("sw,rw->sr", vectors[indices, :PLACE_WIDTH], known.places)
            rates = made / (made.sum(2) + left_alone[:, indices] + 1)[..., None].astype(np.float32)
            rank_score = rates.mean(0) + _SIMILARITY_WEIGHT * np.maximum.reduceat(similarities, known.starts, axis=1)
            tables.append((known, indices, shared, made, similarities))
            rank_scores.append(rank_score.ravel())
        offsets = np.array([0, *accumulate(map(len, rank_scores))])
        for place in np.argsort(-np.concatenate([*rank_scores, []]), kind="stable"):
            table = offsets.searchsorted(place, side="right") - 1
            known, indices, shared, made, similarities = tables[table]
            row, column = divmod(place - offsets[table], len(known.outputs))
            rows = slice(*[*known.starts, None][column : column + 2])
            nearest = int((similarities[row, rows] + _VIEW_WEIGHT * shared[:, row, rows].sum(0)).argmax())
            yield Match(
                sites[indices[row]],
                known.outputs[column],
                vectors[indices[row]],
                made[:, row, column],
                made[:, row].sum(1) - made[:, row, column],
                left_alone[:, indices[row]],
                similarities[row, rows],
                similarities[row].max(),
                known.vectors[rows],
                nearest,
                *known.shown_by[rows.start + nearest],
            )


def _quoted_rules(case: AnalysedCase) -> Iterator[tuple[Pattern, Output]]:
    if may_quote(case.before.text):
        protected = protection(case.before.text)
        yield from ((site.pattern, output) for site, output, _ in case.rules if protected.is_quoted(*site.span))


def _group_by_pattern(history: Sequence[EmbeddedCase]) -> Iterator[tuple[Pattern, PatternCases]]:
    shown_by = [(analysed, rule) for analysed, _ in history for rule in analysed.rules]
    if not shown_by:
        return
    cases, case_vectors = zip(*history, strict=True)
    keys = view_keys([case.before for case in cases], [[rule.site for rule in case.rules] for case in cases])
    vectors = np.concatenate(case_vectors, 1).swapaxes(0, 1)
    rows: dict[Pattern, dict[Output, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, (_, rule) in enumerate(shown_by):
        rows[rule.site.pattern][rule.output].append(row)
    for pattern, by_output in rows.items():
        order = [row for group in by_output.values() for row in group]
        starts = [0, *accumulate(map(len, by_output.values()))][:-1]
        places = vectors[order, 0, :PLACE_WIDTH].astype(np.float32)
        shown, ordered_keys = [shown_by[row] for row in order], np.ascontiguousarray(keys[:, order])
        yield pattern, PatternCases(list(by_output), starts, shown, ordered_keys, places, vectors[order])
