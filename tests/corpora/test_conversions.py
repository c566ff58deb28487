"""Corpora whose makers publish them in another form. The texts are model-written, in the layouts of the real files."""

import io
import json
import tarfile
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import openpyxl
import pytest

from learnerfix_nn.corpora.catalogue import CORPORA
from learnerfix_nn.corpora.load import Data
from learnerfix_nn.corpora.schema import corrected_text

SENTENCES = [f"I have {number} cats." for number in range(200)]
STANDOFF = """T1\tSpelling 9 15\tdiagam
#1\tAnnotatorNotes T1\tdiagram
T2\tArticles 5 15\tbig diagam
#2\tAnnotatorNotes T2\ta big diagram
T3\tRedundant_comp 16 20\there
A1\tDelete T3
T4\tPunctuation 0 4\tRead
T5\tNN1 9 15\tdiagam
#3\tAnnotatorNotes T5\tlemma = 'diagam'
"""


def archive(files):
    packed = io.BytesIO()
    with tarfile.open(fileobj=packed, mode="w:gz") as tar:
        for name, text in files.items():
            member = tarfile.TarInfo(f"repository/{name}")
            member.size = len(text.encode())
            tar.addfile(member, io.BytesIO(text.encode()))
    return packed.getvalue()


def workbook(rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


def story(text, licence="CC-BY"):
    return f"# A title\n\n##\n{text}\n\n##\n* License: [{licence}]\n* Text: Someone\n"


@pytest.fixture
def download(cli, tmp_path, monkeypatch):
    """Serves a body for each of a corpus's addresses on loopback, and downloads it from there."""
    served = tmp_path / "served"
    served.mkdir()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(SimpleHTTPRequestHandler, "log_message", lambda *_: None)

    def run(name, *bodies):
        corpus, urls = CORPORA[name], []
        for url, body in zip((corpus.url, *corpus.more_urls), bodies, strict=True):
            (served / url.rpartition("/")[2]).write_bytes(body)
            urls.append(f"http://127.0.0.1:{server.server_port}/{url.rpartition('/')[2]}")
        monkeypatch.setitem(CORPORA, name, replace(corpus, url=urls[0], more_urls=tuple(urls[1:])))
        return cli("download", name, "--yes", "--data-root", tmp_path / "data")[0]

    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield run
        server.shutdown()


def test_realec_keeps_the_wider_of_two_marks_and_no_unmarked_essay(download, tmp_path):
    essays = {"a.txt": "Read big diagam here", "a.ann": STANDOFF, "b.txt": "Unread."}
    essays["b.ann"] = "T1\tVVN 0 6\tUnread\n"
    assert download("realec", archive({f"Inspector/exam/exam2014/{name}": text for name, text in essays.items()})) == 0
    (essay,) = Data(tmp_path / "data", ["realec"]).load("train", whole=True)
    assert [edit["replacement"] for edit in essay["edits"]] == [None, "a big diagram", ""]
    assert corrected_text(essay) == "Read a big diagram "


PROSE = {
    "tatoeba": [archive({f"data/tatoeba/v1/tatoeba.{pair}.eng": "\n".join(SENTENCES) for pair in ("a-eng", "b-eng")})],
    "common_voice": ["\n".join(SENTENCES).encode()],
    "stories": [
        archive({f"en/{number}.md": story(text) for number, text in enumerate(SENTENCES)}),
        archive({"en/closed.md": story("Not ours.", "CC-BY-NC"), "fr/other.md": story("Bonjour.")}),
    ],
    "onestop": [
        archive(
            {f"Texts-SeparatedByReadingLevel/Adv-Txt/{n}-adv.txt": f"Advanced\n{s}" for n, s in enumerate(SENTENCES)}
        )
    ],
    "clear": [workbook([("Pub Year", "Excerpt"), *((2001, text) for text in SENTENCES)])],
}


@pytest.mark.parametrize("name", PROSE)
def test_prose_is_split_into_train_and_dev_with_nothing_lost_or_doubled(name, download, tmp_path):
    assert download(name, *PROSE[name]) == 0
    train, dev = (list(Data(tmp_path / "data", [name]).load(split)["text"]) for split in ("train", "dev"))
    assert sorted(train + dev) == sorted(SENTENCES)
    assert 0 < len(dev) < len(train) / 10
    assert json.loads((tmp_path / "data" / CORPORA[name].folder / "dev.jsonl").read_text().split("\n")[0])["id"]


@pytest.mark.parametrize(("name", "body"), [("clear", b"<html>"), ("tatoeba", archive({"README.md": "Moved."}))])
def test_a_source_that_is_not_the_corpus_leaves_nothing(name, body, download, tmp_path):
    assert download(name, body) == 2
    assert [path for path in (tmp_path / "data").rglob("*") if path.is_file()] == []
