"""The text of an RTF file."""

import re

from learnerfix_nn.errors import InputError, first_line

# striprtf leaves out the first kind of group, which is text, and keeps the second, which is not.
_STORY = re.compile(r"\{\s*(?:\\\*\s*)?\\(?:(?:header|footer)[lrf]?|footnote|shptxt)(?![a-z])")
_DELETED = re.compile(r"\{[^{}]*\\deleted(?![a-z0])")
_BRACE = re.compile(r"\\.|[{}]", re.DOTALL)


def read_rtf(data: bytes, name: str) -> str:
    """A paragraph a line, with tracked changes accepted. Notes, text boxes, headers and footers follow the body."""
    from striprtf.striprtf import rtf_to_text

    source, _ = _take_groups(data.decode("latin-1"), _DELETED)
    source, stories = _take_groups(source, _STORY)
    appended = "".join(rf"\page {{{story}}}" for story in dict.fromkeys(stories))
    # Without its address, a link is not written out with it. Cells get a line each.
    source = re.sub(r"\bHYPERLINK\s", " ", source[: source.rfind("}")] + appended + "}")
    source = re.sub(r"\\(?:nest)?cell(?![a-z])", r"\\par", source)
    try:
        text = rtf_to_text(source, errors="replace")
    except (ValueError, LookupError, TypeError) as error:
        raise InputError(f"{name}: not a readable RTF file ({first_line(error)}); save it again") from None
    text = text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")  # RTF writes an emoji as two halves.
    return re.sub(r"\n{3,}", "\n\n", text).strip() + "\n"


def _take_groups(source: str, opening: re.Pattern[str]) -> tuple[str, list[str]]:
    """The source without the groups that start with `opening`, and what followed it in each."""
    kept, taken, position = [], [], 0
    while match := opening.search(source, position):
        depth, end = 1, len(source)
        for brace in _BRACE.finditer(source, match.end()):
            depth += {"{": 1, "}": -1}.get(brace.group(), 0)
            if depth == 0:
                end = brace.start()
                break
        kept.append(source[position : match.start()])
        taken.append(source[match.end() : end])
        position = end + 1
    return "".join(kept) + source[position:], taken
