"""The routes under /page."""

from functools import partial
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Response
from fastapi.concurrency import run_in_threadpool
from pydantic import BaseModel

from learnerfix_nn.feedback.catalogue import LANGUAGES, category_titles
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.reports.changes import why_unchecked
from learnerfix_nn.server import limits
from learnerfix_nn.server.api import slash_options
from learnerfix_nn.server.batcher import Batcher
from learnerfix_nn.server.errors import require_at_most
from learnerfix_nn.server.models import CORRECTORS, Models
from learnerfix_nn.server.page.downloads import Download, make_download
from learnerfix_nn.server.page.marks import slashes, suggestions
from learnerfix_nn.server.page.uploads import Upload, open_upload
from learnerfix_nn.tasks.proofread.data import casebase

_CASES_SHOWN = 50


class Text(BaseModel):
    text: str
    is_typeset: bool = False

    @property
    def essay(self) -> Essay:
        return Essay(1, Typeset(self.text) if self.is_typeset else self.text)


class CaseSearch(BaseModel):
    words: str = ""


class CaseSwitch(BaseModel):
    id: int
    enabled: bool


def routes(models: Models) -> APIRouter:
    """Make the routes that the web page calls."""
    router = APIRouter(prefix="/page", include_in_schema=False)
    file_queue = Batcher(limits.WAITING_FILE_BYTES)  # Files need not wait for models, but PDFium is not thread-safe.

    @router.get("/settings")
    async def settings() -> dict[str, Any]:
        return {
            "languages": models.languages,
            "has_case_base": models.has_case_base,
            "categories": {language: category_titles(language) for language in LANGUAGES},
            "file_bytes": limits.FILE_BYTES,
        }

    @router.post("/check/{language}")
    async def check(language: Literal["English", "Japanese"], body: Text) -> dict[str, Any]:
        [result] = await models.predict(CORRECTORS[language], [body.essay])
        return {
            "suggestions": await run_in_threadpool(suggestions, result),
            "unchecked": await run_in_threadpool(why_unchecked, body.essay, language),
        }

    @router.get("/styles")
    async def styles() -> list[str]:
        return await models.slash_styles()

    @router.post("/slash")
    async def slash(body: Text, options: Annotated[dict[str, Any], Depends(slash_options)]) -> dict[str, Any]:
        [result] = await models.predict("slash", [body.essay], **options)
        return {
            "slashes": await run_in_threadpool(slashes, result),
            "unchecked": await run_in_threadpool(why_unchecked, body.essay, "English"),
        }

    @router.post("/open")
    async def open_file(upload: Upload) -> dict[str, Any]:
        require_at_most(len(upload.data), limits.FILE_BYTES, "bytes in a file")
        return await file_queue.call(partial(open_upload, upload), len(upload.data))

    @router.post("/download")
    async def download(wanted: Download) -> Response:
        size = sum(len(file.data) for file in wanted.files) + sum(len(review.text) for review in wanted.reviews)
        content, suffix = await file_queue.call(partial(make_download, wanted), size)
        return Response(content, media_type="application/octet-stream", headers={"X-Suffix": suffix})

    @router.post("/cases/search")
    async def search_cases(search: CaseSearch) -> dict[str, Any]:
        cases, words = await run_in_threadpool(casebase.list_cases, models.case_base()), search.words.casefold().split()
        found = [case for case in cases if all(word in f"{case.before} {case.after}".casefold() for word in words)]
        return {"count": len(found), "newest": [case._asdict() for case in found[::-1][:_CASES_SHOWN]]}

    @router.post("/cases/switch")
    async def switch_case(switch: CaseSwitch) -> None:
        await models.switch_case(switch.id, switch.enabled)

    return router
