"""Self-contained pages that print well. They have no script, and the templates escape all of the user's text."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from learnerfix_nn.console import printable
from learnerfix_nn.files.inputs import STDIN, Essay
from learnerfix_nn.reports.terminal import worth_showing
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.language import could_be

_COMMONEST = 5
_KIND_TITLES = {"spell": "Spelling", "tense": "Tense", "proofread": "Corrections"}


def render(template: str, **values: Any) -> str:
    """`template` is a path within the package."""
    return _environment().get_template(template).render(values)


def as_page(
    results: Iterable[tuple[Essay, Correction]], language: str, template: str = "reports/templates/corrections.html"
) -> Iterator[str]:
    """The summary comes first, so nothing is written until all are done."""
    if done := list(results):
        edits = [edit for _, result in done for edit in result.edits]
        kinds = {kind: title for kind, title in _KIND_TITLES.items() if any(kind in edit.kind for edit in edits)}
        yield render(template, results=done, all_edits=edits, kinds=kinds, language=language)


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent.parent),
        autoescape=True,
        finalize=_without_controls,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
    )
    environment.globals.update(STDIN=STDIN, could_be=could_be, commonest=_commonest, worth_showing=worth_showing)
    environment.filters["percent"] = "{:.0%}".format
    return environment


def _without_controls(value: object) -> object:
    return value if isinstance(value, Markup) else printable(re.sub(r"\r\n?", "\n", str(value)))


def _commonest(edits: Sequence[Edit]) -> list[tuple[tuple[str, str], int]]:
    return Counter((edit.original, edit.replacement) for edit in edits).most_common(_COMMONEST)
