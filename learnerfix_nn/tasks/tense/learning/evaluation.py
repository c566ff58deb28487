"""Measuring a corrector: figures, curves over the threshold, and a confusion table."""

import csv
from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.files import output
from learnerfix_nn.reports.analysis import Mistakes, write_errors, write_predictions
from learnerfix_nn.reports.plain import fields_of
from learnerfix_nn.scoring.plots import new_axes, save_plot
from learnerfix_nn.scoring.spans import percent
from learnerfix_nn.storage import atomic
from learnerfix_nn.tasks.tense.decoding import calibrated_edits
from learnerfix_nn.tasks.tense.learning.gold import THRESHOLDS, GoldCorpus, Predictions
from learnerfix_nn.tasks.tense.predictor import TenseCorrector
from learnerfix_nn.text.edits import Correction
from learnerfix_nn.training.contract import Metrics

_TENSES_SHOWN = 10
_CONFIDENCE_BANDS = ((0.0, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.0))


def evaluate(corrector: TenseCorrector, documents: Dataset, folder: Path) -> Metrics:
    """Score a corrector by edits and by phrases, and draw its curves and confusions."""
    gold = GoldCorpus.of(documents, corrector.analyzer)
    predictions = corrector.predict_phrases(gold.essays)
    curve = [gold.score(predictions, threshold) for threshold in THRESHOLDS]
    _draw_curves(folder / "curves.png", curve, ["precision", "recall", "f0.5", "detection_f1"], corrector.threshold)
    of_phrases = [gold.score_phrases(predictions, threshold) for threshold in THRESHOLDS]
    _draw_curves(folder / "phrase_curves.png", of_phrases, list(of_phrases[0]), corrector.phrase_threshold)
    _write_confusions(folder, gold, predictions, corrector.threshold)
    _write_analysis(folder, list(documents["id"]), corrector, gold, predictions)
    _write_phrases(folder, list(documents["id"]), gold)
    labelled = gold.with_labels(predictions)
    by_phrase = gold.score_phrases(predictions, corrector.phrase_threshold)
    return {
        **gold.score(predictions, corrector.threshold),
        "threshold": corrector.threshold,
        "tuned_detection_f1": gold.score(predictions, corrector.detection_threshold)["detection_f1"],
        "detection_threshold": corrector.detection_threshold,
        "ceiling": gold.ceiling(),
        "documents": len(gold.essays),
        "phrases": len(labelled),
        "phrases_in_a_wrong_tense": sum(label != prediction.phrase.tense for prediction, label in labelled),
        **{f"phrase_{name}": value for name, value in by_phrase.items()},
        **_reliability(corrector, gold, predictions),
    }


def _write_analysis(
    folder: Path, names: Sequence[str], corrector: TenseCorrector, gold: GoldCorpus, predictions: Predictions
) -> None:
    results = [
        Correction(essay.text, calibrated_edits(found, corrector.threshold, corrector.calibration))
        for essay, found in zip(gold.essays, predictions, strict=True)
    ]
    write_predictions(folder, names, map(fields_of, results))
    judged = zip(gold.tense_edits, results, strict=True)
    mistakes = (Mistakes(result.text, *wanted.unmatched(result.edits)) for wanted, result in judged)
    write_errors(folder, mistakes, lambda edit: edit.category or "VERB:TENSE")


def _write_phrases(folder: Path, names: Sequence[str], gold: GoldCorpus) -> None:
    """The paper's corpus of tense errors: each verb phrase, with its tense as written and as it should be."""
    records = (
        {"id": name, "start": phrase.first.start, "end": phrase.last.end}
        | {"text": essay.text[phrase.first.start : phrase.last.end], "written": phrase.tense.name, "right": label.name}
        for name, essay, labels in zip(names, gold.essays, gold.labels, strict=True)
        for phrase, label in zip(essay.phrases, labels, strict=True)
    )
    output.write(map(output.json_line, records), folder / "phrases.jsonl")


def _reliability(corrector: TenseCorrector, gold: GoldCorpus, predictions: Predictions) -> Metrics:
    """For each band of confidence, how many edits were judged and what share of them was right."""
    judged = [(corrector.calibration(p), right) for p, right in gold.judged(predictions, corrector.threshold)]
    figures: Metrics = {}
    for low, high in _CONFIDENCE_BANDS:
        if band := [right for confidence, right in judged if low < confidence <= high]:
            figures[f"confidence_{low}-{high}_edits"] = len(band)
            figures[f"confidence_{low}-{high}_right"] = percent(sum(band), len(band))
    return figures


def _write_confusions(folder: Path, gold: GoldCorpus, predictions: Predictions, threshold: float) -> None:
    counts = Counter(
        (prediction.phrase.tense.name, label.name, prediction.output_tense(threshold).name)
        for prediction, label in gold.with_labels(predictions)
    )
    rows = [("written", "right", "given", "phrases"), *((*tenses, n) for tenses, n in counts.most_common())]
    with atomic(folder / "confusions.csv") as path, path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows(rows)
    _draw_confusions(folder / "confusions.png", counts)


def _draw_curves(path: Path, points: Sequence[Metrics], measures: Sequence[str], chosen: float) -> None:
    axes = new_axes(7, 4.5)
    for measure in measures:
        axes.plot(THRESHOLDS, [point[measure] for point in points], label=measure)
    axes.axvline(chosen, color="grey", linestyle=":", label="threshold in use")
    axes.set(xlabel="Threshold", ylabel="%", xlim=(0, 1), ylim=(0, 100))
    axes.legend()
    save_plot(axes, path)


def _draw_confusions(path: Path, counts: Mapping[tuple[str, str, str], int]) -> None:
    """`counts` is by written, right and given tense."""
    errors: Counter[tuple[str, str]] = Counter()
    corrected: Counter[tuple[str, str]] = Counter()
    involved: Counter[str] = Counter()
    for (written, right, given), count in counts.items():
        if written != right:
            errors[written, right] += count
            corrected[written, right] += count * (given == right)
            involved.update({written: count, right: count})
    names = [name for name, _ in involved.most_common(_TENSES_SHOWN)] or ["no errors"]
    axes = new_axes(8, 7)
    table = [[errors[written, right] for right in names] for written in names]
    axes.imshow(table, cmap="Blues", vmax=1.6 * max(errors.values(), default=1))
    for (row, written), (column, right) in product(enumerate(names), repeat=2):
        if errors[written, right]:
            axes.text(column, row, f"{corrected[written, right]}/{errors[written, right]}", ha="center", va="center")
    axes.set_xticks(range(len(names)), names, rotation=40, ha="right")
    axes.set_yticks(range(len(names)), names)
    axes.set(xlabel="Right tense", ylabel="Written tense", title="Errors corrected / errors made")
    save_plot(axes, path)
