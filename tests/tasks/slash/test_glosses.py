"""The words under a worksheet's passage. The word lists here are model-written."""

import io
import re
import tarfile
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from learnerfix_nn import InputError
from learnerfix_nn.corpora import word_lists
from learnerfix_nn.tasks.slash.glosses import Glossary

LEVELS = "headword,pos,CEFR\n" + "".join(f"{word},x,A1\n" for word in ("the", "a", "she", "of", "take", "and"))
LEVELS += "bridge,noun,A1\nbridge,verb,B2\ncare,noun,A2\nabandon,verb,B1\nharbor/harbour,noun,B1\n"
MEANINGS = "abandon\t奔放 / …を『見捨てる』,去る《+名》\nharbor\t〈C〉『港』\nharbour\t=harbor\ncare\t世話\n"
STORY = "She abandoned the bridge and took care of Maria. She can't abandon the harbour and a lighthouse."


@pytest.fixture
def served(tmp_path, monkeypatch):
    """The two lists on a server on loopback, as their makers publish them."""
    (site := tmp_path / "site").mkdir()
    (site / word_lists._LEVELS).write_text(LEVELS)
    with tarfile.open(site / "dictionary.tar.gz", "w:gz") as archive:
        member = tarfile.TarInfo("top/src/a.txt")
        member.size = len(MEANINGS.encode())
        archive.addfile(member, io.BytesIO(MEANINGS.encode()))
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=site)) as server:
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        urls = [f"http://127.0.0.1:{server.server_port}/{path.name}" for path in site.iterdir()]
        monkeypatch.setattr(word_lists, "_URLS", urls)
        monkeypatch.setenv("no_proxy", "127.0.0.1")
        monkeypatch.setenv("LEARNERFIX_DATA", str(tmp_path / "data"))
        yield site
        server.shutdown()


def test_words_above_a_level_are_listed_once_and_the_lists_download_once(served):
    assert Glossary("A2", None)(STORY) == {"abandon": "…を見捨てる、去る", "harbour": "港", "lighthouse": ""}
    (served / "dictionary.tar.gz").unlink()
    assert list(Glossary("A1", None)(STORY)) == ["abandon", "care", "harbour", "lighthouse"]
    assert list(Glossary("B1", None)(STORY)) == ["lighthouse"]


def test_a_download_that_fails_leaves_nothing(served, tmp_path):
    (served / word_lists._LEVELS).write_text("<html>")
    with pytest.raises(InputError, match="do not hold the word lists"):
        Glossary("A2", None)
    assert not (tmp_path / "data/words").exists()


def test_a_worksheet_has_the_teachers_words_as_text(served, cli, tmp_path):
    (tmp_path / "story.txt").write_text(STORY)
    (tmp_path / "words.csv").write_text("take care of,<b>世話をする\nharbour,みなと\nriver,川\n")
    flags = ["slash", tmp_path / "story.txt", "--format=html", "--word-list", tmp_path / "words.csv"]
    glosses = partial(re.findall, r"<dt>(.*?)</dt> <dd[^>]*>(.*?)</dd>")

    assert glosses(cli(*flags)[1]) == [("take care of", "&lt;b&gt;世話をする"), ("harbour", "みなと")]
    assert not (tmp_path / "data").exists()
    page = cli(*flags, "--gloss=A1")[1]
    assert [word for word, _ in glosses(page)] == ["abandon", "take care of", "harbour", "lighthouse"]
    assert "Yukio Tono" in page
    assert "--format html" in cli("slash", tmp_path / "story.txt", "--gloss=A1")[2]
