"""What is chosen on dev: the biases of corrections, and the weights of stacking."""

from collections.abc import Mapping, Sequence
from typing import Any

from datasets import Dataset

from learnerfix_nn.scoring.spans import score_spans
from learnerfix_nn.tasks.spell.decoder import CorrectionBias, Example, LatticeDecoder
from learnerfix_nn.tasks.spell.learning.evaluation import GoldCorpus
from learnerfix_nn.tasks.spell.predictor import SpellCorrector
from learnerfix_nn.tasks.spell.results import Decoding
from learnerfix_nn.tasks.spell.stacking import consult, fit_weights, shifted
from learnerfix_nn.text.token_edits import Tagger
from learnerfix_nn.training.contract import Metrics

_BIAS_GRID = (0.0, -0.5, -1.0, -1.5, -2.5, 0.5, 1.0)
# A correction less likely than this is not chosen under any of those weights, nor put to the tagger.
_MIN_MARGINAL = 0.02


def tune(dev: GoldCorpus, decoder: LatticeDecoder, tagger: Tagger | None) -> tuple[dict[str, Any], Metrics]:
    """The checkpoint's settings, and the figures that they give."""
    unbiased = decoder.decode(dev.essay_examples, CorrectionBias())
    doubtful = {index: dev.essay_examples[index] for index, decoding in enumerate(unbiased) if _may_change(decoding)}
    settings = {}
    if tagger:  # First, since the biases are added to the stacked scores.
        opinions = consult(tagger, unbiased)
        weights = fit_weights(opinions, list(dev.right_candidates()))
        doubtful = {index: shifted(example, opinions[index], weights) for index, example in doubtful.items()}
        settings["stacking"] = weights._asdict()
    bias = _best_bias(dev, decoder, unbiased, doubtful)
    (decodings,) = _under_biases(decoder, unbiased, doubtful, [bias])
    settings["tuned"] = bias._asdict()
    return settings, _measure(dev, decodings) | {f"{name}_weight": value for name, value in bias._asdict().items()}


def retune(corrector: SpellCorrector, documents: Dataset, _: dict[str, Any]) -> tuple[dict[str, Any], Metrics]:
    """Fit a trained model's biases and stacking to other essays."""
    dev = GoldCorpus(documents, corrector.decoder, corrector.generator, corrector.tags)
    return tune(dev, corrector.decoder, corrector.tagger)


def _best_bias(
    dev: GoldCorpus, decoder: LatticeDecoder, unbiased: Sequence[Decoding], doubtful: Mapping[int, Example]
) -> CorrectionBias:
    """Each in turn, with the other at 0: they act on different words."""
    trials = [CorrectionBias(**{name: value}) for name in CorrectionBias._fields for value in _BIAS_GRID]
    figures = [_measure(dev, decodings) for decodings in _under_biases(decoder, unbiased, doubtful, trials)]
    f1 = {trial: found["wide_f1"] + found["spell_f1"] for trial, found in zip(trials, figures, strict=True)}
    return CorrectionBias(
        non_word=max(_BIAS_GRID, key=lambda value: f1[CorrectionBias(non_word=value)]),
        real_word=max(_BIAS_GRID, key=lambda value: f1[CorrectionBias(real_word=value)]),
    )


def _under_biases(
    decoder: LatticeDecoder,
    unbiased: Sequence[Decoding],
    doubtful: Mapping[int, Example],
    biases: Sequence[CorrectionBias],
) -> list[list[Decoding]]:
    """Only the sentences that may change are decoded again."""
    results = []
    for redone in decoder.decode_each(list(doubtful.values()), biases):
        changed = dict(zip(doubtful, redone, strict=True))
        results.append([changed.get(index, decoding) for index, decoding in enumerate(unbiased)])
    return results


def _measure(dev: GoldCorpus, decodings: Sequence[Decoding]) -> Metrics:
    edits = dev.edits(decodings)
    narrow, wide = score_spans(dev.narrow, edits), score_spans(dev.wide, edits)
    return {"wide_f1": wide["f1"], "spell_f1": narrow["f1"], "spell_precision": narrow["precision"]}


def _may_change(decoding: Decoding) -> bool:
    pairs = zip(decoding.lattice.nodes, decoding.marginals, strict=False)
    return any(node.candidate.changed and confidence > _MIN_MARGINAL for node, confidence in pairs)
