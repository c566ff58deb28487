"""The server over real HTTP on loopback: the API, LanguageTool's clients, and its guards."""

import asyncio
import http.client
import json
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from urllib.parse import urlencode

import pytest
from starlette.exceptions import HTTPException

from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.server import limits
from learnerfix_nn.server.batcher import Batcher
from learnerfix_nn.server.languagetool.annotated import AnnotatedText, Piece
from learnerfix_nn.server.languagetool.matches import findings
from learnerfix_nn.text.edits import Edit

TEXT = "😀 I live with my freind. We have a beautifull garden."
MISFIT = {"start": 0, "end": 9, "original": "b", "replacement": ""}
CORRECTED = "😀 I live with my friend. We have a beautiful garden."


def test_a_route_gives_the_record_of_its_command(ask, cli, tmp_path):
    (tmp_path / "a.jsonl").write_text(json.dumps({"id": "a", "text": TEXT}))
    for command in ("spell", "syntax"):
        record = json.loads(cli(command, tmp_path / "a.jsonl", "--format=jsonl")[1])
        assert ask(f"/api/{command}", {"id": "a", "text": TEXT}) == (200, record)


def test_every_task_is_described(ask):
    tasks = "correct check grammar spell tense slash syntax rerank proofread".split()  # noqa: SIM905
    assert {f"/api/{task}" for task in tasks} <= ask("/openapi.json")[1]["paths"].keys()


def test_requests_at_once_each_get_their_own_answer(ask):
    texts = [f"I have met my freind {number} times." for number in range(2, 10)]
    with ThreadPoolExecutor(len(texts)) as pool:
        answers = list(pool.map(lambda text: ask("/api/correct", {"text": text})[1]["corrected"], texts))
    assert answers == [text.replace("freind", "friend") for text in texts]


def test_sentences_that_have_not_changed_are_not_computed_again(ask, monkeypatch):
    rows, forward = [], Encoder.forward
    monkeypatch.setattr(Encoder, "forward", lambda self, batch: rows.append(len(batch["ids"])) or forward(self, batch))
    essay = "The sun is warm today. The birds are singing. The children are happy."
    counts = []
    for text in (essay, essay, essay.replace("birds", "girls")):
        ask("/api/correct", {"text": text})
        counts.append(sum(rows))
        rows.clear()
    assert counts[0] > 2 * counts[2] > counts[1] == 0


def test_waiting_jobs_share_a_batch_and_a_full_queue_refuses():
    batches, gate = [], threading.Event()

    def compute(items):
        gate.wait()
        batches.append(items)
        return [1 / item for item in items]

    async def classroom():
        batcher = Batcher(capacity=3, batch_size=3)
        blocker = asyncio.ensure_future(batcher.call(gate.wait, 0))
        jobs = [asyncio.ensure_future(batcher.map(compute, [number], 1)) for number in (1, 0, 4, 5)]
        await asyncio.sleep(0)
        gate.set()
        return await asyncio.gather(blocker, *jobs, return_exceptions=True)

    _, first, faulty, third, refused = asyncio.run(classroom())
    assert (batches[0], first, type(faulty), third) == ([1, 0, 4], [1], ZeroDivisionError, [0.25])
    assert isinstance(refused, HTTPException) and refused.status_code == 503


def test_a_request_is_given_up_past_its_time_and_the_next_is_answered(monkeypatch):
    def endless():
        while True:
            map_batches(None, [{"words": [1]}], "words", 10, list)

    async def two_requests():
        batcher = Batcher(capacity=3)
        monkeypatch.setattr(limits, "REQUEST_SECONDS", 0.05)
        with pytest.raises(HTTPException, match="took more than"):
            await batcher.call(endless, 0)
        monkeypatch.setattr(limits, "REQUEST_SECONDS", 60)
        return await batcher.call(lambda: "answered", 0)

    assert asyncio.run(two_requests()) == "answered"


@pytest.mark.parametrize(
    ("path", "body", "status"),
    [
        ("/api/correct", b"{", 400),
        ("/api/correct", b"\xff", 400),
        ("/api/correct", b"[" * 5000, 400),
        ("/api/correct", {"text": 3}, 400),
        ("/api/correct", {"text": "\ud800"}, 400),
        ("/api/correct", {"text": "a" * 10_001}, 400),
        ("/api/correct", {"text": "a " * limits.REQUEST_CHARACTERS}, 413),
        ("/api/rerank", {"source": "a", "candidates": [3]}, 400),
        ("/api/slash?group_length=0", {"text": "a"}, 400),
        ("/api/cases", {"before": "同じ。", "after": "同じ。"}, 400),
        ("/page/open", {"name": "a.docx", "data": "AAAA"}, 400),
        ("/page/download", {"format": "word", "reviews": [{"name": "", "text": "a", "edits": [MISFIT]}]}, 400),
        (
            "/page/download",
            {"format": "zip", "reviews": [{"name": "", "text": "", "edits": [], "origin": [0, 0]}]},
            400,
        ),
        ("/page/cases/switch", {"id": 99, "enabled": False}, 400),
        ("/v2/check", b"language=xx&text=a", 400),
        ("/v2/check", b"language=en&data=%7B", 400),
        ("/v2/nothing", None, 404),
    ],
    ids=lambda value: ascii(value)[:30],
)
def test_bad_input_gets_one_line(ask, path, body, status):
    got, answer = ask(path, body)
    assert got == status
    assert answer.startswith(b"Error: ") if path.startswith("/v2") else "\n" not in answer["detail"]


def test_a_long_body_is_refused_before_it_is_sent(ask):
    assert ask("/api/correct", b"", {"Content-Length": str(limits.BODY_BYTES + 1)})[0] == 413


def test_other_sites_are_kept_out(ask, base):
    case, before = {"before": "全て消す。", "after": "全部消す。"}, base.read_bytes()
    assert ask("/", headers={"Host": "other.example"})[0] == 403
    assert ask("/api/cases", case, {"Origin": "https://other.example"})[0] == 403
    assert ask("/api/cases", case, {"Content-Type": "text/plain"})[0] == 400
    assert base.read_bytes() == before


def test_languagetools_client_corrects_a_text(port):
    import language_tool_python

    with language_tool_python.LanguageTool("en-GB", remote_server=f"http://127.0.0.1:{port}") as tool:
        assert tool.correct(TEXT) == CORRECTED
        tool.disable_spellchecking()
        assert tool.check(TEXT) == []


def test_offsets_count_utf16_units_and_markup(ask):
    pieces = [{"markup": "<p>"}, {"text": "😀 I live with my "}, {"markup": "<b>"}, {"text": "freind."}]
    form = urlencode({"language": "auto", "data": json.dumps({"annotation": pieces})}).encode()
    (match,) = ask("/v2/check", form)[1]["matches"]
    assert (match["offset"], match["length"], match["replacements"][0]) == (24, 6, {"value": "friend"})


def test_an_insertion_covers_a_neighbouring_word():
    text, edits = "I go school by the way", [Edit(4, 4, "", " to", "grammar"), Edit(22, 22, "", ".", "grammar")]
    matches = findings(AnnotatedText([Piece(text)]), edits, "English")["matches"]
    assert [(m["offset"], m["length"], m["replacements"][0]["value"]) for m in matches] == [
        (2, 2, "go to"),
        (19, 3, "way."),
    ]


def test_an_address_that_ends_in_v2_serves_clients_that_add_it_again(ask):
    form = urlencode({"language": "en-US", "text": TEXT}).encode()
    assert ask("/v2/v2/check", form) == ask("/v2/check", form)
    assert [match["rule"]["id"] for match in ask("/v2/check", form)[1]["matches"]] == ["MORFOLOGIK_RULE_EN_US"] * 2


@pytest.mark.parametrize("rule", ["SPELL", "MORFOLOGIK_RULE_EN_US", "MORFOLOGIK_RULE_EN_GB"])
def test_spelling_is_turned_off_by_any_of_its_ids(ask, rule):
    assert (
        ask("/v2/check", urlencode({"language": "en", "text": TEXT, "disabledRules": rule}).encode())[1]["matches"]
        == []
    )


def test_javas_offer_of_http2_is_passed_over(ask):
    offer = {"Connection": "Upgrade, HTTP2-Settings", "Upgrade": "h2c", "HTTP2-Settings": "AAEAAEAA"}
    assert ask("/v2/check", b"language=en&text=My+freind+is+here.", offer)[1]["matches"]


@pytest.mark.parametrize("language", ["auto", "en-US", "ja"])
def test_english_paragraphs_among_japanese_are_checked(ask, language):
    text = "今日は英語の作文を書きました。先生に見てもらうつもりです。" * 3 + "\n\nI live with my freind.\n\n以上です。"
    matches = ask("/v2/check", urlencode({"language": language, "text": text}).encode())[1]["matches"]
    assert [(match["offset"], match["replacements"][0]["value"]) for match in matches] == [
        (text.index("freind"), "friend")
    ]


def test_sigterm_stops_the_server_in_the_middle_of_a_job():
    script = """
import asyncio, threading
from learnerfix_nn.server import app, batcher, command
app._SECONDS_TO_FINISH = 0.1
async def stuck(scope, receive, send):
    await batcher.Batcher(1).call(lambda: (print(flush=True), threading.Event().wait()), 0)
app.build_app = lambda *_: stuck
listener = command.listen("127.0.0.1", 0)
print(listener.getsockname()[1], flush=True)
app.build_server(None, "127.0.0.1", listener).run([listener])
"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as server:
        try:
            with closing(http.client.HTTPConnection("127.0.0.1", int(server.stdout.readline()))) as connection:
                connection.request("GET", "/")
                server.stdout.readline()
                server.terminate()
                assert server.wait(60) == -signal.SIGTERM
        finally:
            server.kill()
