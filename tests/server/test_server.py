"""The server over real HTTP on loopback: the API, LanguageTool's clients, its guards, and the page in a browser."""

import asyncio
import base64
import http.client
import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path
from urllib.parse import urlencode

import pytest
from paths import TESTS
from starlette.exceptions import HTTPException

import learnerfix_nn
from learnerfix_nn.cli.arguments import parser
from learnerfix_nn.files.docx import tracked_paragraphs
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.server import app, limits
from learnerfix_nn.server.batcher import Batcher
from learnerfix_nn.server.languagetool.annotated import AnnotatedText, Piece
from learnerfix_nn.server.languagetool.matches import findings
from learnerfix_nn.tasks.proofread.cases import Case, History
from learnerfix_nn.tasks.proofread.data import casebase
from learnerfix_nn.text.edits import Edit

FAULTS = TESTS / "faults"
TEXT = "😀 I live with my freind. We have a beautifull garden."
CORRECTED = "😀 I live with my friend. We have a beautiful garden."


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
        ("/page/word", {"text": "a", "edits": [{"start": 0, "end": 9, "original": "b", "replacement": ""}]}, 400),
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


def test_a_word_file_comes_back_with_its_own_contents(ask):
    data = base64.b64encode((FAULTS / "word/tracked-with-picture.docx").read_bytes()).decode()
    (document,) = ask("/page/open", {"name": "a.docx", "data": data})[1]["documents"]
    edit = {"start": 0, "end": 0, "original": "", "replacement": "Well, "}
    status, marked = ask("/page/word", {"text": document["text"], "edits": [edit], "word_file": data})
    assert status == 200
    assert tracked_paragraphs(marked, "a")[0][1].startswith("Well, ")
    assert b"word/media/" in marked


@pytest.fixture(scope="module")
def browser():
    if not (chromium := shutil.which("chromium") or shutil.which("google-chrome")):
        pytest.skip("needs Chromium")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium)


@pytest.fixture
def page(browser, port):
    """At a phone's width. It fails the test if it logs an error, or fetches anything from elsewhere."""
    opened, faults = browser.new_page(viewport={"width": 375, "height": 700}), []
    opened.set_default_timeout(120_000)
    opened.on("pageerror", faults.append)
    opened.on("request", lambda request: f"127.0.0.1:{port}" in request.url or faults.append(request.url))
    opened.goto(f"http://127.0.0.1:{port}/")
    opened.wait_for_selector("#japanese-view")
    yield opened
    assert opened.evaluate("document.documentElement.scrollWidth") <= 375
    assert faults == []
    opened.close()


def test_an_essay_is_reviewed_by_keyboard(page):
    markup = "\n\n<img src=x onerror=alert(1)>"
    page.fill("#text", TEXT + markup)
    page.keyboard.press("Control+Enter")
    page.wait_for_selector(".mark")
    assert "friend" in page.inner_text("#note")
    page.keyboard.press("Enter")
    page.keyboard.press("d")
    wanted = TEXT.replace("freind", "friend")
    assert (page.text_content("#essay"), page.locator("img").count()) == (wanted + markup, 0)
    with page.expect_download() as download:
        page.click("#word")
    assert tracked_paragraphs(Path(download.value.path()).read_bytes(), "a")[0] == (TEXT, wanted)


def test_a_class_is_opened_and_slashed(page):
    page.check("[value=slash]")
    text = "When the rain stopped, we walked to the station and waited for the train."
    table = f'Name,Essay\nAnn,"{text}"\nBo,Hello.'.encode()
    page.set_input_files("#file", {"name": "class.csv", "mimeType": "text/csv", "buffer": table})
    page.select_option("#column", "Essay")
    page.wait_for_selector(".group")
    groups = page.locator(".group").all_text_contents()
    assert (len(groups) > 1, " ".join(groups)) == (True, text)
    assert page.locator("#document option").all_text_contents() == ["Ann", "Bo"]


def test_a_japanese_correction_that_is_added_counts_at_once(page, base):
    page.check("[value=Japanese]")
    page.fill("#text", "Githubにログインします。")
    page.click("#run")
    page.wait_for_selector(".mark")
    assert "team.cases:2: Github → GitHub" in page.inner_text("#note")
    page.fill("#before", "ログイン")
    page.fill("#after", "サインイン")
    page.keyboard.press("Enter")
    page.wait_for_selector(".mark >> text=ログイン")
    assert casebase.read(base).cases[-1].after == "サインイン"
