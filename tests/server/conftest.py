"""A server on loopback, with a case base."""

import http.client
import json
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

import learnerfix_nn
from learnerfix_nn.cli.arguments import parser
from learnerfix_nn.server import app
from learnerfix_nn.tasks.proofread.cases import Case, History
from learnerfix_nn.tasks.proofread.data import casebase


@pytest.fixture(scope="module")
def base(tmp_path_factory):
    path = tmp_path_factory.mktemp("server") / "team.cases"
    casebase.add(
        path, History([Case("サーバを使う。", "サーバーを使う。", "first"), Case("Github", "GitHub", "second")])
    )
    return path


@pytest.fixture(scope="module")
def port(base):
    """Of `learnerfix serve`, in a thread."""
    built, ready, build = [], threading.Event(), app.build_server

    def watched_build(models, host, listener):
        built.extend([build(models, host, listener), listener.getsockname()[1]])
        ready.set()
        return built[0]

    arguments = parser().parse_args(["serve", "--port=0", f"--cases={base}", "--checkpoint=tense-fast"])
    with pytest.MonkeyPatch.context() as patch, ThreadPoolExecutor(1) as pool:
        patch.setattr(app, "build_server", watched_build)
        running = pool.submit(arguments.run, arguments, learnerfix_nn.load)
        while not ready.wait(0.1):
            assert not running.done(), running.result()
        yield built[1]
        built[0].should_exit = True


@pytest.fixture
def ask(port):
    def request(path, body=None, headers=()):
        """A dict or a list goes as JSON, and bytes as they are."""
        data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        with closing(http.client.HTTPConnection("127.0.0.1", port, timeout=300)) as connection:
            method = "GET" if body is None else "POST"
            connection.request(method, path, data, {"Content-Type": "application/json", **dict(headers)})
            response = connection.getresponse()
            content = response.read()
        return response.status, json.loads(content) if "json" in response.getheader("Content-Type") else content

    return request
