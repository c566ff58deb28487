"""The SGML of the CoNLL-2013 and 2014 shared tasks. It is not well-formed XML, so patterns read it."""

import re
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.errors import InputError

_DOCUMENT = re.compile(r'<DOC nid="([^"]*)">(.*?)</DOC>', re.DOTALL)
_PARAGRAPH = re.compile(r"<(TITLE|P)>\n(.*?)\n?</\1>", re.DOTALL)
_MISTAKE = re.compile(
    r'<MISTAKE start_par="(\d+)" start_off="(\d+)" end_par="(\d+)" end_off="(\d+)">\s*'
    r"<TYPE>(.*?)</TYPE>\s*<CORRECTION>(.*?)</CORRECTION>",
    re.DOTALL,
)
_UNCLEAR_MEANING = "Um"


def read_sgml(content: str, path: Path) -> Iterator[Record]:
    """Read each essay, with its first annotator's edits."""
    for name, body in _DOCUMENT.findall(content.replace("\r\n", "\n")):
        paragraphs = [paragraph for _, paragraph in _PARAGRAPH.findall(body)]
        starts = [0, *accumulate(len(paragraph) + 2 for paragraph in paragraphs)]
        first_annotator = body.partition("</ANNOTATION>")[0]
        try:
            edits = [
                (
                    starts[int(first)] + int(start),
                    starts[int(last)] + min(int(end), len(paragraphs[int(last)])),
                    None if kind == _UNCLEAR_MEANING and not new else new,
                    kind,
                )
                for first, start, last, end, kind, new in _MISTAKE.findall(first_annotator)
            ]
            yield record(name, "\n\n".join(paragraphs), edits)
        except (IndexError, ValueError):
            raise InputError(f"{path}: document {name} has a mistake outside its text") from None
