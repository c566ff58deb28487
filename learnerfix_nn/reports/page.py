"""Self-contained pages that print well. They have no script, and the templates escape all of the user's text."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from learnerfix_nn.console import printable
from learnerfix_nn.feedback.catalogue import example
from learnerfix_nn.files.essay import STDIN, Essay
from learnerfix_nn.reports.changes import (
    category_title,
    certainty,
    quoted,
    sentence_around,
    why_unchecked,
    worth_showing,
)
from learnerfix_nn.reports.summary import by_category, by_lesson, commonest
from learnerfix_nn.reports.wording import say, usual_notes
from learnerfix_nn.text.edits import Correction

_FOR_TEMPLATES = (
    by_category,
    by_lesson,
    category_title,
    certainty,
    commonest,
    example,
    quoted,
    sentence_around,
    why_unchecked,
    worth_showing,
)


def render(template: str, **values: Any) -> str:
    """Fill in a template, which is named by its path within the package."""
    return _environment().get_template(template).render(values)


def as_page(
    results: Iterable[tuple[Essay, Correction]],
    language: str,
    template: str = "reports/templates/corrections.html",
    skips: Sequence[str] = (),
    notes: str | None = None,
) -> Iterator[str]:
    """The summary comes first, so nothing is written until all are done."""
    if done := list(results):
        notes = notes or usual_notes(language)
        yield render(template, results=done, language=language, skips=skips, notes=notes, say=partial(say, notes))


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
    environment.globals.update({function.__name__: function for function in _FOR_TEMPLATES}, STDIN=STDIN)
    environment.filters["percent"] = "{:.0%}".format
    return environment


def _without_controls(value: object) -> object:
    return value if isinstance(value, Markup) else printable(re.sub(r"\r\n?", "\n", str(value)))
