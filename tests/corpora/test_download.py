import io
import tarfile
import threading
from dataclasses import replace
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from learnerfix_nn.corpora.catalogue import CORPORA
from learnerfix_nn.corpora.load import Data

ESSAY = b'{"text": "I go.", "edits": []}\n'
WHOLE = [f"wi+locness/json/A.{split}.json" for split in ("train", "dev")]


def archive(names, link=None):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as tar:
        if link:
            member = tarfile.TarInfo(link)
            member.type, member.linkname = tarfile.SYMTYPE, ".."
            tar.addfile(member)
        for name in names:
            member = tarfile.TarInfo(name)
            member.size = len(ESSAY)
            tar.addfile(member, io.BytesIO(ESSAY))
    return packed.getvalue()


@pytest.fixture
def served(monkeypatch):
    """Points the `wi` corpus at a server on loopback, which answers as the returned dict says."""
    reply = {"status": 200, "body": archive(WHOLE), "missing": 0, "requests": 0}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            reply["requests"] += 1
            self.send_response(reply["status"])
            self.send_header("Content-Length", len(reply["body"]) + reply["missing"])
            self.end_headers()
            self.wfile.write(reply["body"])

        def log_message(self, *_):
            pass

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setitem(CORPORA, "wi", replace(CORPORA["wi"], url=f"http://127.0.0.1:{server.server_port}/wi.tgz"))
        yield reply
        server.shutdown()


def test_a_download_is_ready_to_load_and_is_not_repeated(served, cli, tmp_path):
    served["body"] = archive(WHOLE, link="wi+locness/up")
    for _ in range(2):
        assert cli("download", "wi", "--yes", "--data-root", tmp_path)[0] == 0
    assert served["requests"] == 1
    assert Data(tmp_path, ["wi"]).load("dev")[0]["text"] == "I go."
    assert [path.name for path in (tmp_path / "wi").iterdir()] == ["json"]


@pytest.mark.parametrize(("answer", "requests"), [("y\n", 1), ("n\n", 0), ("", 0)])
def test_the_terms_need_consent(served, cli, tmp_path, monkeypatch, answer, requests):
    monkeypatch.setattr("sys.stdin", io.StringIO(answer))
    status, _, errors = cli("download", "wi", "--data-root", tmp_path)
    assert "non-commercial" in errors
    assert (status, served["requests"]) == (0 if requests else 2, requests)


@pytest.mark.parametrize(
    "fault",
    [
        {"status": 404},
        {"missing": 10},
        {"body": b"<html>"},
        {"body": archive(WHOLE[:1])},
        {"body": archive([*WHOLE, "wi+locness/../../../escaped"])},
    ],
)
def test_a_failed_download_leaves_nothing(served, cli, tmp_path, fault):
    served.update(fault)
    status, _, errors = cli("download", "wi", "--yes", "--data-root", tmp_path / "data")
    assert status == 2
    assert errors.splitlines()[-1].startswith("learnerfix: ")
    assert [path.name for path in tmp_path.rglob("*")] == ["data"]
