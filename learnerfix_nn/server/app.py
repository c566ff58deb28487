"""The server, put together."""

import ipaddress
import socket
from pathlib import Path

import uvicorn
from fastapi import FastAPI
from fastapi.responses import FileResponse
from fastapi.staticfiles import StaticFiles

from learnerfix_nn import __version__
from learnerfix_nn.server import api, errors
from learnerfix_nn.server.guard import RequestFilter
from learnerfix_nn.server.languagetool import routes as languagetool
from learnerfix_nn.server.models import Models
from learnerfix_nn.server.page import routes as page

_STATIC = Path(__file__).parent / "static"
_SECONDS_TO_FINISH = 5


def build_server(models: Models, host: str, listener: socket.socket) -> uvicorn.Server:
    """Make the server that answers on a socket which is listening already."""
    on_loopback = ipaddress.ip_address(listener.getsockname()[0]).is_loopback
    config = uvicorn.Config(
        build_app(models, host, on_loopback),
        access_log=False,  # A query string may hold the user's text.
        http="h11",  # httptools refuses the offer of HTTP/2 that Java's client makes.
        log_level="error",
        lifespan="off",
        ws="none",
        timeout_graceful_shutdown=_SECONDS_TO_FINISH,
    )
    return uvicorn.Server(config)


def build_app(models: Models, host: str, on_loopback: bool) -> FastAPI:
    """Put the routes, the page and the filters together."""
    app = FastAPI(
        title="learnerfix",
        version=__version__,
        docs_url=None,  # These two pages fetch their scripts from elsewhere.
        redoc_url=None,
        telemetry={"auto_configure": False},
    )
    for module in (api, languagetool, page):
        app.include_router(module.routes(models))
    # Some add-ons put /v2 after any address, so one that ends in /v2 must serve them too.
    app.include_router(languagetool.routes(models), prefix=errors.LANGUAGETOOL_PREFIX, include_in_schema=False)
    app.mount("/static", StaticFiles(directory=_STATIC))

    @app.get("/", include_in_schema=False)
    async def index() -> FileResponse:
        return FileResponse(_STATIC / "index.html")

    errors.add_handlers(app)
    app.add_middleware(RequestFilter, host=host, on_loopback=on_loopback)
    return app
