"""Refusals: one line each, in the form that the route's clients read."""

from collections.abc import Mapping

from fastapi import FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.output import json_line

LANGUAGETOOL_PREFIX = "/v2"


def refusal(path: str, status: int, message: str, headers: Mapping[str, str] | None = None) -> Response:
    """Make an error response, in the form that the clients of its path expect."""
    if path.startswith(f"{LANGUAGETOOL_PREFIX}/"):
        body, media_type = f"Error: {message}", "text/plain"
    else:
        body, media_type = json_line({"detail": message}), "application/json"
    return Response(body.encode(errors="backslashreplace"), status, headers, media_type)


def require_at_most(count: int, limit: int, what: str) -> None:
    """Refuse a request that holds more of something than the limit."""
    if count > limit:
        raise HTTPException(413, f"the request has more than the limit of {limit:,} {what}")


def add_handlers(app: FastAPI) -> None:
    """Have every error answered with one clear line."""

    @app.exception_handler(HTTPException)
    async def refused(request: Request, error: HTTPException) -> Response:
        return refusal(request.scope["path"], error.status_code, error.detail, error.headers)

    @app.exception_handler(InputError)
    async def bad_input(request: Request, error: InputError) -> Response:
        return refusal(request.scope["path"], 400, str(error))

    @app.exception_handler(RequestValidationError)
    async def bad_shape(request: Request, error: RequestValidationError) -> Response:
        return refusal(request.scope["path"], 400, _describe(error))


def _describe(error: RequestValidationError) -> str:
    """A body that may be an object or a list fails as both. The reading that got further is the one that was meant."""
    if isinstance(error.body, bytes):
        return "the body must be JSON, with the header Content-Type: application/json"
    problem = max(error.errors(), key=lambda problem: len(problem["loc"]))
    if problem["type"] == "json_invalid":
        return f"the body is not valid JSON ({problem['ctx']['error']})"
    fields = [str(part) for part in problem["loc"] if isinstance(part, int) or (part.isidentifier() and part.islower())]
    return f"{'.'.join(fields)}: {problem['msg']}"
