"""The routes under /v2."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple
from urllib.parse import parse_qsl

from fastapi import APIRouter, Request
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import PlainTextResponse

from learnerfix_nn import __version__
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.server import limits
from learnerfix_nn.server.errors import LANGUAGETOOL_PREFIX, require_at_most
from learnerfix_nn.server.guard import is_from_another_site
from learnerfix_nn.server.languagetool.annotated import AnnotatedText, Piece, parse_data
from learnerfix_nn.server.languagetool.matches import findings
from learnerfix_nn.server.languagetool.rules import RuleFilter
from learnerfix_nn.server.models import CORRECTORS, Models
from learnerfix_nn.text.edits import Edit, without_overlaps
from learnerfix_nn.text.language import could_be


class Variant(NamedTuple):
    language: str
    code: str

    @property
    def name(self) -> str:
        region = self.code.partition("-")[2]
        return f"{self.language} ({region})" if region else self.language


_VARIANTS = [
    *(Variant("English", code) for code in ("en", "en-US", "en-GB", "en-AU", "en-CA", "en-NZ", "en-ZA")),
    *(Variant("Japanese", code) for code in ("ja", "ja-JP")),
]
_JAPANESE = re.compile("[ぁ-ヿ㐀-鿿]")
_FENCE = re.compile(r"\s*(```|~~~)")  # It stays, so that code is still known as code.
_SOFTWARE = {
    "name": "learnerfix",
    "version": __version__,
    "buildDate": "",
    "apiVersion": 1,
    "premium": False,
    "status": "",
}


def routes(models: Models) -> APIRouter:
    """Make the routes of LanguageTool's API."""
    router = APIRouter(prefix=LANGUAGETOOL_PREFIX, tags=["LanguageTool"])

    def offered(request: Request) -> list[Variant]:
        """Notes on Japanese quote the team's cases, which are not for other sites to read."""
        languages = ["English"] if is_from_another_site(request.headers) else models.languages
        return [variant for variant in _VARIANTS if variant.language in languages]

    @router.get("/check", include_in_schema=False)
    @router.post("/check", summary="check a text, given as a URL-encoded form with `language` and `text` or `data`")
    async def check(request: Request) -> dict[str, Any]:
        form = parse_qsl((await request.body()).decode(errors="replace"), keep_blank_values=True)
        parameters = dict(request.query_params) | dict(form)
        rules = RuleFilter(parameters)
        annotated = await run_in_threadpool(_annotated_text, parameters)
        variant = await run_in_threadpool(_choose_variant, parameters, annotated.text, offered(request))
        edits: list[Edit] = []
        if parameters.get("mode") != "textLevelOnly":  # A client that asks in two halves would show each match twice.
            for language, text in await run_in_threadpool(_texts_to_check, annotated.text, variant.language):
                [result] = await models.predict(CORRECTORS[language], [Essay(1, text)])
                edits += filter(rules.keeps, result.edits)
        return await run_in_threadpool(_reply, annotated, variant, without_overlaps(edits))

    @router.get("/languages", summary="list the languages that can be checked")
    async def languages(request: Request) -> list[dict[str, str]]:
        return [{"name": found.name, "code": found.code[:2], "longCode": found.code} for found in offered(request)]

    @router.get("/info", include_in_schema=False)
    async def info() -> dict[str, Any]:
        return {"software": _SOFTWARE}

    @router.get("/maxtextlength", include_in_schema=False)
    async def max_text_length() -> PlainTextResponse:
        return PlainTextResponse(str(limits.REQUEST_CHARACTERS))

    @router.get("/healthcheck", include_in_schema=False)
    async def health_check() -> PlainTextResponse:
        return PlainTextResponse("OK")

    return router


def _annotated_text(parameters: Mapping[str, str]) -> AnnotatedText:
    if ("text" in parameters) == ("data" in parameters):
        raise InputError("give exactly one of 'text' and 'data', in a URL-encoded form")
    pieces = parse_data(parameters["data"]) if "data" in parameters else [Piece(parameters["text"])]
    size = sum(len(written if stand_in is None else stand_in) for written, stand_in in pieces)
    require_at_most(size, limits.REQUEST_CHARACTERS, "characters")
    return AnnotatedText(pieces)


def _choose_variant(parameters: Mapping[str, str], text: str, offered: Sequence[Variant]) -> Variant:
    by_code = {variant.code.lower(): variant for variant in offered}
    code, preferred = parameters.get("language", "").lower(), parameters.get("preferredVariants", "").lower()
    if code == "auto":
        language = next((variant.language for variant in offered if could_be(variant.language, text)), "English")
        favourites = [by_code[wanted] for wanted in map(str.strip, preferred.split(",")) if wanted in by_code]
        return next(variant for variant in (*favourites, *offered) if variant.language == language)
    if code not in by_code:
        raise InputError(f"'language' must be one of auto, {', '.join(variant.code for variant in offered)}")
    if preferred:
        raise InputError("'preferredVariants' needs 'language' to be 'auto'")
    return by_code[code]


def _texts_to_check(text: str, language: str) -> list[tuple[str, str]]:
    """Where a text is mostly in another language, its English paragraphs are checked alone, at their own offsets."""
    if language == "English" and could_be("English", text):
        return [(language, text)]

    def english_or_blank(line: re.Match[str]) -> str:
        is_english = len(line[0].split()) > 2 and could_be("English", line[0]) and not _JAPANESE.search(line[0])
        return line[0] if is_english or _FENCE.match(line[0]) else " " * len(line[0])

    english = re.sub(r"[^\r\n]+", english_or_blank, text)
    return [("Japanese", text)] * (language == "Japanese") + [("English", english)] * bool(english.strip())


def _reply(annotated: AnnotatedText, variant: Variant, edits: Sequence[Edit]) -> dict[str, Any]:
    language = {"name": variant.name, "code": variant.code}
    detected = language | {"confidence": float(could_be(variant.language, annotated.text)), "source": "learnerfix"}
    return {
        "software": _SOFTWARE,
        "warnings": {"incompleteResults": False},
        "language": language | {"detectedLanguage": detected},
        **findings(annotated, edits, variant.language),
    }
