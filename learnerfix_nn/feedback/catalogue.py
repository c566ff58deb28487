"""The wording of notes and categories, as notes.toml has it in each language."""

import tomllib
from dataclasses import replace
from functools import cache
from pathlib import Path
from string import Formatter
from typing import Any, NamedTuple

from learnerfix_nn.errors import unknown
from learnerfix_nn.text.edits import AnyEdit, Edit

LANGUAGES = ("en", "ja")


class Note(NamedTuple):
    id: str
    words: dict[str, str]


def note(name: str, **words: str) -> Note:
    """Name an entry of the catalogue, with the words for it. `old` and `new` are the edit's own, unless given."""
    return Note(name, words)


@cache
def catalogue() -> dict[str, Any]:
    """Read the whole file."""
    return tomllib.loads(Path(__file__).with_name("notes.toml").read_text(encoding="utf-8"))


def check_language(language: str) -> None:
    """Refuse a language that has no notes."""
    if language not in LANGUAGES:
        raise unknown("language of notes", language, LANGUAGES)


def noted(edit: AnyEdit, chosen: Note) -> AnyEdit:
    """Give an edit a note, in English."""
    words = {"old": " ".join(edit.original.split()), "new": " ".join(edit.replacement.split())} | chosen.words
    wording = catalogue()["notes"][chosen.id]["en"]
    used = {name: words[name] for _, name, _, _ in Formatter().parse(wording) if name}
    return translated(replace(edit, note_id=chosen.id, note_words=used), "en")


def translated(edit: AnyEdit, language: str) -> AnyEdit:
    """Word an edit's note in a language."""
    wording = catalogue()["notes"][edit.note_id][language]
    return replace(edit, note=_Wording(language).format(wording, **edit.note_words), note_language=language)


def category_titles(language: str) -> dict[str, str]:
    """Give what a learner would call each category."""
    return {name: titles[LANGUAGES.index(language)] for name, titles in catalogue()["categories"].items()}


def lesson(edit: Edit) -> str:
    """Give the title of what an edit's note teaches, or "" if it gives no reason."""
    titles = catalogue()["notes"].get(edit.note_id, {}).get("title")
    return titles[LANGUAGES.index(edit.note_language)] if titles else ""


def example(edit: Edit) -> str:
    """Give a correct example of what an edit's note teaches, or ""."""
    return catalogue()["notes"].get(edit.note_id, {}).get("example", "")


class _Wording(Formatter):
    def __init__(self, language: str) -> None:
        self._terms = catalogue()["terms"] if language == "ja" else {}

    def format_field(self, value: str, style: str) -> str:
        if style == "cap":
            return value[:1].upper() + value[1:]
        return self._terms.get(value, value) if style == "term" else value
