"""A teacher's decisions as a file: one text in Word, or a class as a table, a report or a zip of Word files."""

import io
import zipfile
from pathlib import Path
from typing import Literal

from pydantic import BaseModel, Field

from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.catalogue import check_language
from learnerfix_nn.feedback.choosing import as_hints
from learnerfix_nn.files.decode import require_text
from learnerfix_nn.files.documents import read_upload
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.output import safe_name, unused_name
from learnerfix_nn.reports.page import as_page
from learnerfix_nn.reports.table import as_csv, as_xlsx
from learnerfix_nn.reports.word import tracked_changes
from learnerfix_nn.server import limits
from learnerfix_nn.server.errors import require_at_most
from learnerfix_nn.server.page.uploads import Upload
from learnerfix_nn.text.edits import Correction, Edit, without_overlaps

Result = tuple[Essay, Correction]


class Review(BaseModel):
    name: str
    text: str  # With whatever has been typed since its file was opened.
    edits: list[Edit]
    origin: tuple[int, int] | None = None  # Which of the files it came from, and which of that file's texts.


class Download(BaseModel):
    format: Literal["word", "zip", "table", "report"]
    language: Literal["English", "Japanese"] = "English"
    hints: bool = False
    files: list[Upload] = Field([], max_length=limits.REQUEST_TEXTS)
    reviews: list[Review] = Field(min_length=1, max_length=limits.REQUEST_TEXTS)


def make_download(wanted: Download) -> tuple[bytes, str]:
    """Give the file's bytes and its suffix."""
    opened = [read_upload(file.name, file.data, file.column).essays for file in wanted.files]
    results = [_result(review, opened) for review in wanted.reviews]
    if wanted.hints:
        results = [(essay, as_hints(result)) for essay, result in results]
    if wanted.format == "word":
        return tracked_changes(*results[0]), ".docx"
    if wanted.format == "zip":
        return _zip_of_word_files(results), ".zip"
    if wanted.format == "report":
        notes = next((edit.note_language for _, result in results for edit in result.edits), None)
        return "".join(as_page(results, wanted.language, notes=notes)).encode(), ".html"
    if all(essay.table and not essay.table.workbook for essay, _ in results):
        return "".join(as_csv(results, wanted.language, Path("class.csv"))).encode(), ".csv"
    return b"".join(as_xlsx(results, wanted.language)), ".xlsx"


def _result(review: Review, opened: list[list[Essay]]) -> Result:
    text, edits = review.text, review.edits
    require_at_most(len(text), limits.REQUEST_CHARACTERS, "characters")
    require_at_most(len(edits), len(text) + 1, "edits")
    require_text(review.name + text + "".join(e.replacement + e.note + e.category for e in edits), "the text")
    for edit in edits:
        check_language(edit.note_language)
    if without_overlaps(edits) != edits or not all(_fits(edit, text) for edit in edits):
        raise InputError("the edits do not fit the text")
    essay = Essay(review.name, text)
    if review.origin:
        try:
            essay = opened[review.origin[0]][review.origin[1]]._replace(id=review.name, text=text)
        except IndexError:
            raise InputError(f"{review.name}: is in none of the files") from None
    return essay, Correction(text, edits)


def _fits(edit: Edit, text: str) -> bool:
    return 0 <= edit.start <= edit.end <= len(text) and text[edit.start : edit.end] == edit.original


def _zip_of_word_files(results: list[Result]) -> bytes:
    taken: set[str] = set()
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        for essay, result in results:
            archive.writestr(f"{unused_name(safe_name(str(essay.id)), taken)}.docx", tracked_changes(essay, result))
    return packed.getvalue()
