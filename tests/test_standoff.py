"""labels/standoff.py, which keeps labels without their texts."""

import json
import lzma
import subprocess
import sys

from paths import TESTS


def test_labels_are_packed_without_text_and_come_back_whole(tmp_path):
    text, mark = "She have two sister.", [4, 8, "owns", "Choice"]
    essay = {"id": "1", "text": text, "edits": [[0, [mark, [13, 19, "sisters", "R:NOUN:NUM"]]]]}
    essay |= {"confidences": [None, 0.875], "proposals": [[4, 8, "has", 0.75]]}
    (tmp_path / "labels").mkdir()
    (tmp_path / "labels/000000.jsonl").write_text(json.dumps(essay) + "\n")
    corpus = [{"id": "1", "text": text, "edits": [[0, [mark]]]}, {"id": "2", "text": "Another essay."}]
    (tmp_path / "corpus.jsonl").write_text("".join(json.dumps(document) + "\n" for document in corpus))

    def standoff(action, texts):
        command = [sys.executable, TESTS.parent / "labels/standoff.py", action, tmp_path / "a.xz", tmp_path / texts]
        return subprocess.run(command, capture_output=True, text=True, check=True)

    standoff("pack", "labels")
    packed = lzma.decompress((tmp_path / "a.xz").read_bytes()).decode()
    assert not any(word in packed for word in ("She", "two", "owns"))
    unpacked = standoff("unpack", "corpus.jsonl")
    assert json.loads(unpacked.stdout) == essay
    assert "1 of 2" in unpacked.stderr
