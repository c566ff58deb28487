"""The text of an RTF file."""

import re
from collections.abc import Callable
from itertools import islice

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files import limits

# striprtf leaves out the first kind of group, which is text, and keeps the second, which is not.
_STORY = re.compile(r"\{\s*(?:\\\*\s*)?\\(?:(?:header|footer)[lrf]?|footnote|shptxt)(?![a-z])")
_DELETED = re.compile(r"\{[^{}]*\\deleted(?![a-z0])")
_FIELD_CODE = re.compile(r"\{\s*\\\*\s*\\fldinst(?![a-z])")
_RUBY = re.compile(r"\\\\up ?\d+\([^()]*\)[,;]([^()]*)\)")  # In an EQ field: the reading, and then the words.
_WORD = re.compile(rb" [A-Za-z]{1,30}(?=[ ,.])")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)


def read_rtf(data: bytes, name: str) -> str:
    """A paragraph a line, with tracked changes accepted. Notes, text boxes, headers and footers follow the body."""
    from striprtf.striprtf import rtf_to_text

    most = limits.DOCUMENT_CHARACTERS // 2  # Counting stops early, where reading would not.
    limits.require_within(sum(1 for _ in islice(_WORD.finditer(data), most + 1)), most, "words or more", name)
    source, _ = _take_groups(data.decode("latin-1"), _DELETED)
    source, _ = _take_groups(source, _FIELD_CODE, _words_under_ruby)
    source, stories = _take_groups(source, _STORY)
    appended = "".join(rf"\page {{{story}}}" for story in dict.fromkeys(stories))
    source = source[: source.rfind("}")] + appended + "}"
    source = re.sub(r"\\(?:nest)?cell(?![a-z])", r"\\par", source)  # Cells get a line each.
    try:
        text = rtf_to_text(source, errors="replace")
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"{name}: not a readable RTF file ({first_line(error)}); save it again") from None
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # RTF writes an emoji as two halves.
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def _words_under_ruby(field_code: str) -> str:
    ruby = _RUBY.search(re.sub("[{}]", r"\\noproof ", field_code))  # A brace may end a control word, and so does this.
    return f"{{{ruby[1]}}}" if ruby else ""


def _take_groups(
    source: str, opening: re.Pattern[str], leave: Callable[[str], str] = lambda _: ""
) -> tuple[str, list[str]]:
    """The source with what `leave` makes of each group that starts with `opening`, and the contents of those."""
    kept, taken, position = [], [], 0
    while match := opening.search(source, position):
        depth, end = 1, len(source)
        for brace in _BRACE.finditer(source, match.end()):
            depth += {"{": 1, "}": -1}.get(brace.group(), 0)
            if depth == 0:
                end = brace.start()
                break
        taken.append(source[match.end() : end])
        kept.append(source[position : match.start()] + leave(taken[-1]))
        position = end + 1
    return "".join(kept) + source[position:], taken
