"""A JSON route for each task. An object gets the record of `--format jsonl`, and a list gets a list of them."""

import json
from types import GenericAlias
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Query, Response
from pydantic_core import to_json

from learnerfix_nn.commands.text import TextCommand
from learnerfix_nn.files.decode import require_text
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.server.models import Models
from learnerfix_nn.server.schemas import AddedCases, Document, NBestList, NewCase, Refusal, RerankRecord, record_schema
from learnerfix_nn.tasks.rerank.command import Rerank, as_record
from learnerfix_nn.tasks.rerank.formats import from_record


def routes(models: Models) -> APIRouter:
    """Make the routes under /api."""
    refusals: dict[int | str, dict[str, Any]] = {
        "4XX": {"model": Refusal, "description": "Bad input, or a request past a limit"},
        503: {"model": Refusal, "description": "The queue is full, or the model could not be loaded"},
    }
    router = APIRouter(prefix="/api", tags=["Tasks"], responses=refusals)
    for command in models.commands.values():
        _add_text_route(router, models, command)

    @router.post("/rerank", summary=Rerank.summary, response_model=RerankRecord | list[RerankRecord])
    async def rerank(body: NBestList | list[NBestList]) -> Response:
        given = [nbest.model_dump() for nbest in _as_list(body)]
        require_text(json.dumps(given, ensure_ascii=False), "the body")
        lists = [from_record(record, f"list {number}") for number, record in enumerate(given, 1)]
        return _answer(body, list(map(as_record, lists, await models.rerank(lists))))

    @router.post("/cases", summary="add a correction to the case base; it counts at once")
    async def add_case(case: NewCase) -> AddedCases:
        return AddedCases(added=await models.add_case(case.before, case.after))

    return router


async def slash_options(
    style: Annotated[str | None, Query(description="Of the shipped model: phrase (default) or clause.")] = None,
    group_length: Annotated[float | None, Query(ge=1, le=1000, description="The mean words in a group.")] = None,
) -> dict[str, Any]:
    return {"style": style, "group_length": group_length}


async def _no_options() -> dict[str, Any]:
    return {}


def _add_text_route(router: APIRouter, models: Models, command: TextCommand) -> None:
    name, schema = command.name, record_schema(command.name)
    read_options = Depends(slash_options if name == "slash" else _no_options)

    @router.post(f"/{name}", name=name, summary=command.summary, response_model=schema | GenericAlias(list, schema))
    async def predict(body: Document | list[Document], options: Annotated[dict[str, Any], read_options]) -> Response:
        essays = [
            Essay(number if document.id is None else document.id, document.text)
            for number, document in enumerate(_as_list(body), 1)
        ]
        return _answer(body, list(map(command.record, essays, await models.predict(name, essays, **options))))


def _as_list(body: Any) -> list[Any]:
    return body if isinstance(body, list) else [body]


def _answer(body: object, records: list[dict[str, Any]]) -> Response:
    content = to_json(records if isinstance(body, list) else records[0], inf_nan_mode="null")
    return Response(content, media_type="application/json")
