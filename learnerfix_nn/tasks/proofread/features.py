"""The evidence that the scorer sees for each proposal. The order of groups and fields is the checkpoint's."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch
from rapidfuzz.distance import Indel, Levenshtein

from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.tasks.proofread.case_index import CaseIndex, Match
from learnerfix_nn.tasks.proofread.contexts import KEY_VIEWS, VIEWS
from learnerfix_nn.tasks.proofread.naturalness import MEASURES
from learnerfix_nn.tasks.proofread.retriever import PLACE_WIDTH
from learnerfix_nn.tasks.proofread.rules import KINDS, Output, Pattern, trimmed
from learnerfix_nn.text.edits import Edit, splice


class SizeFeatures(NamedTuple):
    cases: int
    opposite_corrections: int
    case_edits: int
    case_edits_that_also_fit: int
    sentence_length: int
    length_to_end: int
    original_length: int
    replacement_length: int
    letters_removed: int
    letters_added: int
    occurrences: int


class EmbeddingFeatures(NamedTuple):
    """Cosines of the site with this correction's cases, and then the retriever's logits that a place is wrong."""

    nearest: float
    nearest_three: float
    mean: float
    nearest_of_any_correction: float
    corrected_case: float  # The best example there is of a place that should be left alone.
    case_with_corrected_case: float
    site_error_logit: float
    case_error_logit: float
    corrected_case_error_logit: float


# The groups of evidence, with their widths.
EVIDENCE = {
    "keys": len(KEY_VIEWS) + len(KINDS),
    "word_match": 6,
    "counts": 4 * len(VIEWS) + len(SizeFeatures._fields) + 2,
    "naturalness": MEASURES,
    "embedding": len(EmbeddingFeatures._fields),
}


def features(index: CaseIndex, parse: Parse, matches: Sequence[Match], edits: Sequence[Edit]) -> Tensors:
    """Gather the evidence for a sentence's proposals, as tensors."""
    results: dict[str, int] = {}
    result_ids = [results.setdefault(splice(parse.text, [edit]), len(results)) for edit in edits]
    measures = index.naturalness([parse.text, *results])
    counts = np.array([(match.made, match.made_otherwise, match.left_alone) for match in matches])
    made, otherwise, left = counts.swapaxes(0, 1)
    rates = np.log((made + 0.1) / (otherwise + left + 0.5)) / 3
    kinds = [[match.site.pattern.kind == kind for kind in KINDS] for match in matches]
    sizes = np.log1p([_sizes(index, parse.text, *pair) for pair in zip(matches, edits, strict=True)]) / 3
    similarities = [Indel.normalized_similarity(parse.text, match.analysed.before.text) for match in matches]
    whole_sentence = [(index.edits_per_case - 1.3, 2 * similarity) for similarity in similarities]
    evidence = {
        "keys": np.concatenate([made[:, : len(KEY_VIEWS)] > 0, kinds], 1),
        "word_match": np.array([_word_match(parse, match) for match in matches]),
        "counts": np.concatenate([np.log1p(counts).reshape(len(edits), -1) / 2, rates, sizes, whole_sentence], 1),
        "naturalness": np.arcsinh(measures[1:] - measures[0])[result_ids],
        "embedding": np.array([_embedding_features(match) for match in matches]),
    }
    tensors = {name: torch.tensor(values, dtype=torch.float16) for name, values in evidence.items()}
    tensors["spans"] = torch.tensor([(minimal.start, minimal.end) for minimal in map(trimmed, edits)])
    return tensors | {"results": torch.tensor(result_ids), "mask": torch.ones(len(edits), dtype=torch.bool)}


def _word_match(parse: Parse, match: Match) -> list[float]:
    """For each of the paper's three words: edit distance ÷ length, and then distance in meaning."""
    theirs = match.analysed.before
    roles = zip(parse.roles(*match.site.span), theirs.roles(*match.rule.site.span), strict=True)
    pairs = [(parse.words[a], theirs.words[b]) for a, b in roles]
    products = (match.vector * match.case_vectors[match.nearest, 0])[PLACE_WIDTH + 1 :].reshape(3, -1).sum(1)
    # With no encoder, a word's class is all that is known of its meaning.
    meanings = 1 - products if products.any() else [((a.pos != b.pos) + (a.detail != b.detail)) / 2 for a, b in pairs]
    return [*(Levenshtein.normalized_distance(a.base, b.base) for a, b in pairs), *meanings]


def _embedding_features(match: Match) -> EmbeddingFeatures:
    before, after = match.case_vectors[match.nearest].astype(np.float32)
    site, ranked, corrected = match.vector, np.sort(match.similarities)[::-1], after[:PLACE_WIDTH]
    cosines = [ranked[0], ranked[:3].mean(), ranked.mean(), match.best_similarity]
    cosines += [site[:PLACE_WIDTH] @ corrected, before[:PLACE_WIDTH] @ corrected]
    return EmbeddingFeatures(*2 * np.array(cosines), *(vector[PLACE_WIDTH] / 4 for vector in (site, before, after)))


def _sizes(index: CaseIndex, text: str, match: Match, edit: Edit) -> SizeFeatures:
    case, site, minimal = match.analysed, match.rule.site, trimmed(edit)
    others = [other for other in case.edits if other.end < site.start or other.start > site.end]
    return SizeFeatures(
        cases=index.size,
        opposite_corrections=index.made[Pattern("words", edit.replacement), Output(edit.original)],
        case_edits=len(case.edits),
        case_edits_that_also_fit=sum(case.before.text[max(e.start - 1, 0) : e.end + 1] in text for e in others),
        sentence_length=len(text),
        length_to_end=len(text) - edit.end,
        original_length=len(edit.original),
        replacement_length=len(edit.replacement),
        letters_removed=len(minimal.original),
        letters_added=len(minimal.replacement),
        occurrences=text.count(edit.original) if edit.original else 0,
    )
