"""A corrector's scores, for a terminal."""

from collections.abc import Iterator
from typing import Any

from learnerfix_nn.console import printable

_TITLES = {"precision": "Precision", "recall": "Recall", "f": "F0.5", "gleu": "GLEU"}
_COMPARISON = "\n{} minus the other's: {difference:+.4f} (95%: {low:+.4f} to {high:+.4f}; p = {p:.3f})"


def as_table(result: dict[str, Any]) -> str:
    """Lay out whichever scores a result has."""
    lines = [line for name in ("correction", "detection") if name in result for line in _counts(name, result[name])]
    lines += [f"{title:<10} {result[key]:.4f}" for key, title in _TITLES.items() if key in result]
    for key, measure in (("comparison", "F0.5"), ("gleu_comparison", "GLEU")):
        lines += [_COMPARISON.format(measure, **result[key])] if key in result else []
    if kinds := result.get("by_type"):
        width = max(map(len, ["Type", *kinds]))
        lines.append(f"\n{'Type':<{width}}   Gold  Recall")
        for kind, scores in kinds.items():
            lines.append(f"{printable(kind):<{width}}  {scores['gold']:>5}  {scores['recall']:.4f}")
    return "\n".join(lines).rstrip() + "\n"


def _counts(name: str, overall: dict[str, Any]) -> Iterator[str]:
    rows = [*overall["by_category"].items(), ("All", overall)]
    width = max(len(name), *(len(category) for category, _ in rows))
    yield f"{name.capitalize():<{width}}      TP      FP      FN  Precision  Recall    F0.5"
    for category, scores in rows:
        figures = "{tp:>8}{fp:>8}{fn:>8}{precision:>11.4f}{recall:>8.4f}{f:>8.4f}".format(**scores)
        yield f"{printable(category):<{width}}{figures}"
    yield ""
