"""What only our own page asks for. The server keeps no file, so the page sends it again to have it back as Word."""

from dataclasses import asdict
from functools import partial
from pathlib import PurePath
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import Base64Bytes, BaseModel, Field

from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.categories import CATEGORIES
from learnerfix_nn.files import tables
from learnerfix_nn.files.decode import require_text
from learnerfix_nn.files.documents import read_upload
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.kinds import identify
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.reports.changes import why_unchecked
from learnerfix_nn.reports.word import tracked_changes
from learnerfix_nn.server import limits
from learnerfix_nn.server.api import slash_options
from learnerfix_nn.server.batcher import Batcher
from learnerfix_nn.server.errors import require_at_most
from learnerfix_nn.server.models import CORRECTORS, Models
from learnerfix_nn.tasks.slash.worksheet import paragraphs
from learnerfix_nn.text.edits import Correction, Edit, without_overlaps

_WORD_TYPE = "application/vnd.openxmlformats-officedocument.wordprocessingml.document"
_Label = Annotated[str, Field(max_length=1000)]


class Text(BaseModel):
    text: str
    is_typeset: bool = False

    @property
    def essay(self) -> Essay:
        return Essay(1, Typeset(self.text) if self.is_typeset else self.text)


class Upload(BaseModel):
    name: _Label  # Its suffix tells the kind of file. It is never opened.
    data: Base64Bytes
    column: _Label | None = None


class Review(BaseModel):
    text: str
    edits: list[Edit]
    word_file: Base64Bytes | None = None


def routes(models: Models) -> APIRouter:
    """Make the routes that the web page calls."""
    router = APIRouter(prefix="/page", include_in_schema=False)
    file_queue = Batcher(limits.WAITING_FILE_BYTES)  # Files need not wait for models, but PDFium is not thread-safe.

    @router.get("/settings")
    async def settings() -> dict[str, Any]:
        return {
            "languages": models.languages,
            "has_case_base": models.has_case_base,
            "categories": CATEGORIES,
            "file_bytes": limits.FILE_BYTES,
        }

    @router.post("/check/{language}")
    async def check(language: Literal["English", "Japanese"], body: Text) -> dict[str, Any]:
        essay = body.essay
        [result] = await models.predict(CORRECTORS[language], [essay])
        return asdict(result) | {"unchecked": await run_in_threadpool(why_unchecked, essay, language)}

    @router.post("/slash")
    async def slash(body: Text, options: Annotated[dict[str, Any], Depends(slash_options)]) -> dict[str, Any]:
        essay = body.essay
        [result] = await models.predict("slash", [essay], **options)
        return {
            "slashed": result.slashed,
            "paragraphs": await run_in_threadpool(paragraphs, result),
            "styles": await models.slash_styles(),
            "unchecked": await run_in_threadpool(why_unchecked, essay, "English"),
        }

    @router.post("/open")
    async def open_file(upload: Upload) -> dict[str, Any]:
        require_at_most(len(upload.data), limits.FILE_BYTES, "bytes in a file")
        return await file_queue.call(partial(_read, upload), len(upload.data))

    @router.post("/word")
    async def word(review: Review) -> Response:
        require_at_most(len(review.text), limits.REQUEST_CHARACTERS, "characters")
        require_at_most(len(review.edits), len(review.text) + 1, "edits")
        content = await file_queue.call(partial(_as_word, review), len(review.word_file or review.text))
        return Response(content, media_type=_WORD_TYPE)

    return router


def _read(upload: Upload) -> dict[str, Any]:
    """A table gives its headings, and its texts only once one of those is chosen."""
    name, data, column = upload.name, upload.data, upload.column
    is_table = identify(name, data) == "xlsx" or PurePath(name).suffix.lower() in tables.SUFFIXES
    headings = tables.headings(data, name) if is_table and data else []
    essays, omissions = ([], []) if headings and not column else read_upload(name, data, column)
    documents = [
        {
            "name": str(essay.id),
            "text": essay.text,
            "is_word": bool(essay.word_file),
            "is_typeset": isinstance(essay.text, Typeset),
        }
        for essay in essays
    ]
    return {"documents": documents, "omissions": omissions, "headings": headings}


def _as_word(review: Review) -> bytes:
    text, edits = review.text, review.edits
    require_text(text + "".join(edit.replacement + edit.note + edit.category for edit in edits), "the text")
    essay = read_upload("the Word file", review.word_file).essays[0] if review.word_file else Essay(1, text)
    if essay.text != text or without_overlaps(edits) != edits or not all(_fits(edit, text) for edit in edits):
        raise InputError("the edits do not fit the text")
    return tracked_changes(essay, Correction(text, edits))


def _fits(edit: Edit, text: str) -> bool:
    return 0 <= edit.start <= edit.end <= len(text) and text[edit.start : edit.end] == edit.original
