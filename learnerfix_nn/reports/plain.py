"""The formats for other programs: JSONL and a patch."""

import codecs
import re
from dataclasses import asdict
from difflib import diff_bytes, unified_diff
from os import fsencode
from typing import Any

from learnerfix_nn.files.essay import Essay
from learnerfix_nn.text.edits import Correction


def as_record(essay: Essay, result: Correction) -> dict[str, Any]:
    """Give the JSON record of a result."""
    return {"id": essay.id} | fields_of(result)


def fields_of(result: Correction) -> dict[str, Any]:
    """Give a result as plain data."""
    return {"text": result.text, "corrected": result.corrected} | asdict(result)


def as_diff(essay: Essay, result: Correction) -> bytes:
    """Write a result as a patch.

    In the file's own encoding, so that it applies. No patch applies to UTF-16, which gets UTF-8.
    """
    encoding = "utf-8" if codecs.lookup(essay.encoding).name.startswith(("utf-16", "utf-32")) else essay.encoding
    old, new = (re.findall(rb"[^\n]*\n|[^\n]+", t.encode(encoding, "replace")) for t in (result.text, result.corrected))
    # The tab ends a name that has spaces in it.
    name = fsencode(re.sub(r"[\x00-\x1f]", "?", str(essay.id)).removeprefix("./").lstrip("/") + "\t")
    lines = diff_bytes(unified_diff, old, new, b"a/" + name, b"b/" + name)
    return b"".join(line if line.endswith(b"\n") else line + b"\n\\ No newline at end of file\n" for line in lines)
