"""Pictures of figures. Matplotlib is slow to import and keeps global state, so this is the only place that sees it."""

from pathlib import Path
from typing import Any

from learnerfix_nn.storage import atomic


def new_axes(width: float, height: float) -> Any:
    """Start a plot of a size in inches."""
    from matplotlib.figure import Figure

    return Figure((width, height), layout="constrained").subplots()


def save_plot(axes: Any, path: Path) -> None:
    """Write a plot as a PNG file."""
    with atomic(path) as draft:
        axes.figure.savefig(draft, format="png")
