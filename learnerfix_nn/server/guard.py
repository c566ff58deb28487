"""What every request passes first: who is asking, and how much they send."""

import ipaddress
import logging
import socket
import traceback
from urllib.parse import urlsplit

from fastapi import Response
from starlette.datastructures import Headers, MutableHeaders
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from learnerfix_nn.server import limits
from learnerfix_nn.server.errors import LANGUAGETOOL_PREFIX, refusal, require_at_most

log = logging.getLogger(__name__)

_FILE_ROUTES = ("/page/open", "/page/download")
_CASE_ROUTES = ("/api/cases", "/page/cases")
_HEADERS = {
    "Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}
# LanguageTool's browser add-ons call from whichever page the user is writing in.
_OPEN_TO_ALL_SITES = {
    "Access-Control-Allow-Origin": "*",
    "Access-Control-Allow-Headers": "*",
    "Access-Control-Allow-Private-Network": "true",
}


class RequestFilter:
    """ASGI middleware. `host` is the name that the server was started with."""

    def __init__(self, app: ASGIApp, host: str, on_loopback: bool) -> None:
        self._app, self._on_loopback = app, on_loopback
        machine = socket.gethostname().lower()
        self._names = {"localhost", host.lower(), *(() if on_loopback else (machine, f"{machine}.local"))}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        path, headers = scope["path"], Headers(scope=scope)
        is_open = path.startswith(f"{LANGUAGETOOL_PREFIX}/")
        body_limit = limits.FILE_BODY_BYTES if path in _FILE_ROUTES else limits.BODY_BYTES

        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS | _OPEN_TO_ALL_SITES if is_open else _HEADERS)
            await send(message)

        answer = self._app
        try:
            # Another site can point its own name at this machine, and then counts as the same origin.
            if (self._on_loopback or path.startswith(_CASE_ROUTES)) and not self._is_own(headers.get("host", "")):
                raise HTTPException(403, "this server does not go by the name in the Host header; use its address")
            if not is_open and is_from_another_site(headers):
                raise HTTPException(403, "another site's page may not use this route")
            require_at_most(int(headers.get("content-length", 0)), body_limit, "bytes")
            if is_open and scope["method"] == "OPTIONS":
                answer = Response(status_code=204)
        except HTTPException as error:
            answer = refusal(path, error.status_code, error.detail)

        try:
            await answer(scope, _limited(receive, body_limit), send_with_headers)
        except ClientDisconnect:
            pass
        except Exception as error:
            # The message is left out, since it may quote the user's text.
            log.error("%s in:\n%s", type(error).__name__, "".join(traceback.format_tb(error.__traceback__)))
            await refusal(path, 500, "learnerfix failed; its log says where")(scope, receive, send_with_headers)

    def _is_own(self, host: str) -> bool:
        try:
            name = urlsplit(f"//{host}").hostname or ""
            return name in self._names or ipaddress.ip_address(name).is_loopback or not self._on_loopback
        except ValueError:
            return False


def is_from_another_site(headers: Headers) -> bool:
    """Browsers name the page that is asking. A browser add-on, or a program that names none, is the user's own."""
    scheme, _, address = headers.get("origin", "").partition("://")
    return bool(scheme) and not scheme.endswith("-extension") and address != headers.get("host")


def _limited(receive: Receive, limit: int) -> Receive:
    """For a body that is sent in chunks, with no length stated."""
    received = 0

    async def counting() -> Message:
        nonlocal received
        message = await receive()
        received += len(message.get("body", b""))
        require_at_most(received, limit, "bytes")
        return message

    return counting
