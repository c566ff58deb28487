"""The starter essays' format: `# name`, then text whose errors are marked `{written>corrected|CODE}`."""

import re
from collections.abc import Iterator

from learnerfix_nn.corpora.schema import Record, record
from learnerfix_nn.files.decode import split_lines

_ERROR = re.compile(r"\{([^{}>|]*)>([^{}>|]*)\|(\w+)\}")


def read_inline(content: str) -> Iterator[Record]:
    """Read essays whose errors are marked in their text."""
    for essay in re.split(r"^# ", content, flags=re.MULTILINE)[1:]:
        name, *paragraphs = filter(str.strip, split_lines(essay))
        text, *rest = _ERROR.split("\n\n".join(paragraphs))
        edits = []
        for written, corrected, code, following in zip(*[iter(rest)] * 4, strict=True):
            edits.append((len(text), len(text) + len(written), corrected, code))
            text += written + following
        yield record(name, text, edits)
