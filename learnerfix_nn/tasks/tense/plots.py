"""The pictures that evaluation draws."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import product
from pathlib import Path

from learnerfix_nn.scoring.plots import new_axes, save_plot

_TENSES_SHOWN = 10


def draw_curves(path: Path, thresholds: Sequence[float], points: Sequence[Mapping[str, float]], chosen: float) -> None:
    axes = new_axes(7, 4.5)
    for measure in ("precision", "recall", "f0.5", "detection_f1"):
        axes.plot(thresholds, [point[measure] for point in points], label=measure)
    axes.axvline(chosen, color="grey", linestyle=":", label="threshold in use")
    axes.set(xlabel="Threshold", ylabel="%", xlim=(0, 1), ylim=(0, 100))
    axes.legend()
    save_plot(axes, path)


def draw_confusions(path: Path, counts: Mapping[tuple[str, str, str], int]) -> None:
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
    axes.imshow(
        [[errors[a, b] for b in names] for a in names], cmap="Blues", vmax=1.6 * max(errors.values(), default=1)
    )
    for (row, written), (column, right) in product(enumerate(names), repeat=2):
        if errors[written, right]:
            axes.text(column, row, f"{corrected[written, right]}/{errors[written, right]}", ha="center", va="center")
    axes.set_xticks(range(len(names)), names, rotation=40, ha="right")
    axes.set_yticks(range(len(names)), names)
    axes.set(xlabel="Right tense", ylabel="Written tense", title="Errors corrected / errors made")
    save_plot(axes, path)
