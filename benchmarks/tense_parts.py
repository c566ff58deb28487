"""What each part of `tense` is worth: the tagger alone, the CRF alone, and both, with and without the essay."""

import argparse
from collections.abc import Callable
from functools import partial
from pathlib import Path

from measuring import add_model_arguments, load_model

import learnerfix_nn
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.english.verb_phrases.phrases import ParsedEssay, find_phrases
from learnerfix_nn.layers.sentence_cache import shared_outputs
from learnerfix_nn.predictor import regroup
from learnerfix_nn.scoring.spans import score_spans
from learnerfix_nn.tasks.tense.learning.gold import THRESHOLDS, GoldCorpus, Predictions
from learnerfix_nn.tasks.tense.predictor import TenseCorrector

Scorer = Callable[[float], dict[str, float]]  # From a threshold to the figures there.

_LEAST_CONFIDENCE = 0.2


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add_model_arguments(parser)
    parser.add_argument("dev", type=Path, help="essays with coded edits, which choose each row's threshold")
    parser.add_argument("test", type=Path, help="more such essays, which are scored")
    arguments = parser.parse_args()
    model = load_model(arguments)
    with shared_outputs():
        dev, test = (scorers(model, path) for path in (arguments.dev, arguments.test))
    print("| Model | Dev F0.5 | Test: precision | Recall | F0.5 |\n" + "|---" * 5 + "|")
    for name, on_dev in dev.items():
        best, threshold = max((on_dev(threshold)["f0.5"], threshold) for threshold in THRESHOLDS)
        figures = test[name](threshold)
        print(f"| {name} | {best} | {figures['precision']} | {figures['recall']} | {figures['f0.5']} |")


def scorers(model: TenseCorrector, path: Path) -> dict[str, Scorer]:
    gold = GoldCorpus.of(load_path(path), model.analyzer)
    return {
        "The tagger alone": tagger_scorer(gold),
        "The CRF alone": partial(gold.score, model.crf_predictions(gold.essays)),
        "Both, a sentence at a time": partial(gold.score, by_sentence(model, gold.essays)),
        "Both": partial(gold.score, model.predict_phrases(gold.essays)),
    }


def tagger_scorer(gold: GoldCorpus) -> Scorer:
    tagger = learnerfix_nn.load("grammar", threshold=_LEAST_CONFIDENCE, only=["VERB:TENSE"])
    results = tagger([essay.text for essay in gold.essays])

    def score(threshold: float) -> dict[str, float]:
        sure = [[edit for edit in result.edits if edit.confidence >= threshold] for result in results]
        return score_spans(gold.tense_edits, sure)

    return score


def by_sentence(model: TenseCorrector, essays: list[ParsedEssay]) -> Predictions:
    alone = [ParsedEssay(e.text, [sentence], find_phrases([sentence])) for e in essays for sentence in e.sentences]
    found = regroup(model.predict_phrases(alone), [essay.sentences for essay in essays])
    return [[prediction for of_sentence in of_essay for prediction in of_sentence] for of_essay in found]


if __name__ == "__main__":
    main()
