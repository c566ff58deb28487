"""The prose of a Japanese text or Markdown file, sentence by sentence, and what in it must stay as it is."""

import re
from collections.abc import Iterator

_LONGEST_SENTENCE = 400  # Characters. Text with no punctuation is cut there.
_WRAPPED_LINE = 20  # A shorter line was ended on purpose.

_LINE = re.compile(r"[^\r\n]*(?:\r\n?|\n|$)")
_FENCE = re.compile(r"[ \t>]*(`{3,}(?=[^`]*$)|~{3,})")
_FRONT_MATTER = re.compile(r"---[ \t]*\r?\n(?=[\w-]+:).*?\n---[ \t]*\r?\n", re.DOTALL)
_RAW_BLOCK = re.compile(r"<!--.*?(?:-->|\Z)|^<(pre|script|style)\b.*?(?:</\1>|\Z)", re.DOTALL | re.MULTILINE)
_MARKER = re.compile(r"(?:[ \t　]*(?:#{1,6} |[-*+] (?:\[[ x]\] )?|\d+[.)] |>))*[ \t　]*")
_KEPT = re.compile(
    r"""(`+)[^`].{0,2000}?\1(?!`) | <code>.{0,2000}?</code> | (?:https?://|www\.)[^\s、。）」<>)]+
      | \]\([^)]{0,2000}\) | \]\[[^\]]{0,200}\] | \[\^[^\]]{0,200}\] | ^\[[^\]]{1,200}\]:.*
      | </?[A-Za-z][^>]{0,2000}> | \{\{.{0,2000}?\}\} | \{[#%][^}]{0,2000}\} | &\#?\w{1,20}; | [*_~|\[\]\\`]""",
    re.VERBOSE | re.DOTALL,
)
_STOP = re.compile(r"[。！？．]+[」』）)]*|\|")
_JAPANESE = re.compile(r"[ぁ-ヿ㐀-鿿]")


def kept(text: str) -> set[int]:
    """The offsets of inline code, addresses and markup."""
    return {index for match in _KEPT.finditer(text) for index in range(*match.span())}


def has_japanese(text: str) -> bool:
    return bool(_JAPANESE.search(text))


def sentences(text: str) -> Iterator[list[int]]:
    """The offsets of each sentence's characters. They skip the line breaks of a hard-wrapped paragraph."""
    for offsets in _paragraphs(text):
        paragraph = "".join(text[index] for index in offsets)
        inline = kept(paragraph)
        stops = [m.end() for m in _STOP.finditer(paragraph) if m.start() not in inline or m.group() == "|"]
        stops = [stop for stop in stops if paragraph[stop - 1] != "|" or paragraph[0] == "|"]
        for start, stop in zip([0, *stops], [*stops, len(paragraph)], strict=True):
            start += len(paragraph[start:stop]) - len(paragraph[start:stop].lstrip())
            for cut in range(start, stop, _LONGEST_SENTENCE):
                if has_japanese(paragraph[cut : (end := min(stop, cut + _LONGEST_SENTENCE))]):
                    yield offsets[cut:end]


def sentence_texts(text: str) -> list[str]:
    return ["".join(text[index] for index in offsets) for offsets in sentences(text)]


def _paragraphs(text: str) -> Iterator[list[int]]:
    raw = {index for match in _RAW_BLOCK.finditer(text) for index in range(*match.span())}
    front = _FRONT_MATTER.match(text)
    fence, open_ended, after_blank, in_list = "", False, True, False
    paragraph: list[int] = []
    for match in _LINE.finditer(text, front.end() if front else 0):
        line = match.group().rstrip()
        if mark := _FENCE.match(line):
            fence = "" if fence and mark[1].startswith(fence) else fence or mark[1]
        marker = _MARKER.match(line).group()  # type: ignore[union-attr]
        indented = after_blank and not in_list and line.startswith(("    ", "\t"))
        in_list = bool(marker.strip(" \t　#>")) or (in_list and line[:1] in " \t")
        after_blank = not line or indented
        if not open_ended or marker.strip("> ") or not line or mark or line.startswith("|"):
            yield paragraph
            paragraph = []
        prose = not (fence or mark or indented)
        if prose:
            paragraph += [i for i in range(match.start() + len(marker), match.start() + len(line)) if i not in raw]
        open_ended = prose and len(line) >= _WRAPPED_LINE and "#" not in marker and not line.endswith("|")
    yield paragraph
