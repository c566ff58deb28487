"""Which characters of a text are prose, in any language.

Texts come without a type, so each is read as Markdown that may hold HTML, LaTeX, Re:VIEW and reST. A plain
essay is all prose.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import pyromark

from learnerfix_nn.files import lightweight
from learnerfix_nn.files.literals import LITERAL


class Typeset(str):
    """Text from a word processor, a PDF or a table's cell, which has no front matter, fences or indented code."""


class Role(IntEnum):
    MARKUP = 0  # No part of any sentence: marks, tags, a link's target, code blocks, front matter.
    PROSE = 1
    LITERAL = 2  # A part of its sentence that must stay as it is: inline code, an address, a path, a formula.
    ENTITY = 3  # `&eacute;`, which stands for a character.


class Block(NamedTuple):
    """A paragraph, heading, list item or table cell, less the marks around it. No sentence runs past its end."""

    start: int
    end: int
    quoted: bool  # Whether it is in a block quote.


@dataclass(frozen=True)
class Markup:
    roles: bytes  # A `Role` for each character.
    blocks: list[Block]

    def is_prose(self, start: int, end: int) -> bool:
        """Whether a span holds nothing but prose."""
        return self.roles.count(Role.PROSE, start, end) == end - start

    def runs(self, start: int, end: int) -> Iterator[tuple[int, int, Role]]:
        """The stretches of one role each."""
        for run in _RUN.finditer(self.roles, start, end):
            yield run.start(), run.end(), Role(self.roles[run.start()])


def read_markup(text: str) -> Markup:
    """Find the role of each character of a text that may hold Markdown or HTML, and its blocks."""
    reader = _Reader(text)
    reader.read_markdown()
    reader.read_lightweight_markup()
    reader.read_html()
    reader.read_latex_environments()
    reader.read_literals()
    reader.read_latex_commands()
    return Markup(bytes(reader.roles), list(reader.blocks()))


_RUN = re.compile(b"\0+|\1+|\2+|\3+")
_HIDDEN = "\0"

_OPTIONS = pyromark.Options.ENABLE_TABLES | pyromark.Options.ENABLE_STRIKETHROUGH | pyromark.Options.ENABLE_TASKLISTS
_OPTIONS |= pyromark.Options.ENABLE_FOOTNOTES  # Or a Japanese one, having no spaces, would pass for a link's target.
_INLINE_ELEMENTS = ("Emphasis", "Strong", "Strikethrough", "Link", "Image")
_OWN_LABELS = ("Collapsed", "Shortcut")
_FRONT_MATTER = re.compile(
    r"""\A\ufeff? (?: ---[ \t]*\r?\n (?=\s*+(?:\#.*+\s*+)*+[\w"' -]+:) [\s\S]*? \n(?:---|\.\.\.)
                    | \+\+\+[ \t]*\r?\n [\s\S]*? \n\+\+\+ ) [ \t]*(?=\r?\n|\Z)""",
    re.VERBOSE,
)
# Real code spans come first, so that what is left are backticks typed as apostrophes and opening quotes.
_BACKTICKS = re.compile(
    r"(?P<quote>(?<![\w`])``?(?=\w[^`\n']{0,300}(?:'\w[^`\n']{0,300})?''?(?![\w`'])(?![^`\n]{0,80}[^\s`]`)))"
    r"|(?<![A-Za-z`])(`+)[^`\n]{1,500}\2|(?P<apostrophe>(?<=[A-Za-z])`(?!`))"
)
_FENCE = re.compile(r"~{3,}|`{3,}")
_INDENT = re.compile(r"^(?= {4}| {0,3}\t)[ \t](?=[ \t]*+\S)", re.MULTILINE)
_CODE_SIGN = re.compile(
    r"[={}]|\w_\w|\w\([^ )]{0,200}[,)]|[;:][^\S\n]*+\n\s++[a-z}]|^[ \t]*+(?:[$#>@]|//)|\s--?[a-z]", re.MULTILINE
)
_SENTENCE_SIGN = re.compile(r"""\A\s*["“'(]?(?:[A-Z][a-z'’]*[ ,]|[\x80-\u2fff])|\w[.!?]["”')]?(?:\s|\Z)|[。、]""")
_TAGGED_LINE = re.compile(r"\s*(?:</?[a-z]|\\[a-z]+)")

_RAW_ELEMENT = re.compile(
    r"<!--.*?(?:-->|\Z)|<(?P<name>pre|script|style|code|kbd|samp|tt|var|math|ruby|su[bp])\b[^<>]*>.{0,20000}?</(?P=name)>",
    re.DOTALL | re.IGNORECASE,
)
_TAG = re.compile(r"<[/!?]?(?P<name>[A-Za-z][\w:-]*)(?:\s[^<>]*)?/?>")
_INLINE_TAGS = re.compile(r"a|abbr|b|big|cite|del|dfn|em|font|i|img|ins|mark|q|s|small|span|strong|time|u|wbr", re.I)
_ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});")
# Of Markdown's dialects: footnotes, anchors, alerts, and Python's prompt, which would be three block quotes.
_EXTENSION = re.compile(r"\[\^[^\]\s]{1,80}\]:?|\{#[\w-]+\}|\[![A-Z]+\]|^:::.*|(?<=^>>> ).*", re.MULTILINE)

_RAW_ENVIRONMENT = re.compile(
    r"\\begin\{(?P<name>(?:equation|align|gather|multline|eqnarray|(?:display)?math|[vV]erbatim|lstlisting|minted"
    r"|tikzpicture|algorithmic|comment)\*?)\}.*?(?:\\end\{(?P=name)\}|\Z)"
    r"|^[ \t]*\\(?:(?:re)?newcommand|def|usepackage|documentclass)\b[^\n]*",
    re.DOTALL | re.MULTILINE,
)
_GROUP = r"\{(?:[^{}]|\{[^{}]*\})*+\}"
_COMMAND = re.compile(r"\\(?P<name>[A-Za-z]+)\*?(?:\[[^\]\n]{0,200}\])*")
_ARGUMENTS = re.compile(rf"(?:{_GROUP}|\[[^\]\n]{{0,200}}\])*|")
_LAST_ARGUMENT = re.compile(rf"{_GROUP}\Z")
_VERBATIM = re.compile(r"\\(?:verb|lstinline)([^\w\s{])[^\n]*?\1|\\(?:url|path|texttt)" + _GROUP)
_STYLE_COMMANDS = re.compile(r"emph|text(?:bf|it|sc|sl|sf|rm|up|normal|color)?|underline|uline|mbox|enquote|href|hl")
_BLOCK_COMMANDS = re.compile(r"(?:sub)*(?:section|paragraph)|chapter|part|(?:frame|sub)?title|caption|footnote|item")
_KEY_COMMANDS = re.compile(r"\w*cite\w*|\w*ref|label|begin|end|input|include\w*|bib\w+|author|[hv]space")


class _Reader:
    """Each step looks only at what the steps before it left as prose."""

    def __init__(self, text: str) -> None:
        self.text = text
        self.roles = bytearray(len(text))
        self._quoted = bytearray(len(text))
        self._cuts = {0, len(text)}

    def read_markdown(self) -> None:
        in_code = in_autolink = False
        labels = []  # A reference link with no label of its own finds its address by its words.
        for name, detail, start, end in _markdown_events(self.text):
            if name in ("Start", "End"):
                element, attributes = _unpacked(detail)
                in_code = name == "Start" and element == "CodeBlock"
                in_autolink = name == "Start" and element == "Link" and attributes["link_type"] in ("Autolink", "Email")
                if name == "Start" and element in ("Link", "Image") and attributes["link_type"] in _OWN_LABELS:
                    labels.append((start, end))
                if element not in _INLINE_ELEMENTS:
                    self._cuts |= {start, end}
                if element == "BlockQuote":
                    self._quoted[start:end] = b"\1" * (end - start)
            elif name == "Code" or in_autolink:
                self._assign(start, end, Role.LITERAL)
            elif name in ("Text", "SoftBreak", "HardBreak", "Html", "InlineHtml") and not in_code:
                self._assign(start, end, Role.PROSE)
        for start, end in labels:
            self.roles[start:end] = self.roles[start:end].replace(bytes([Role.PROSE]), bytes([Role.LITERAL]))
        # Markdown drops spaces at the ends of lines, and the backslashes that LaTeX and paths need.
        for dropped in re.finditer(r"(?<!\\)\\[\\(\[\])]|(?<=\S)[ \t]+(?=[\r\n])", self.text):
            if self.roles[min(dropped.end() - dropped[0].startswith("\\"), len(self.text) - 1)] == Role.PROSE:
                self._assign(*dropped.span(), Role.PROSE)
        for match in _EXTENSION.finditer(self.text):
            if self.roles[match.start() : match.start() + 1] == bytes([Role.PROSE]):
                self._assign(*match.span(), Role.MARKUP)

    def read_lightweight_markup(self) -> None:
        """Markdown may have taken some of these marks for its own, so they are looked for in the text as it is."""
        blocks = [match.span() for match in lightweight.BLOCK.finditer(self.text)]
        for start, end in [*blocks, *(match.span("code") for match in lightweight.LITERAL_BLOCK.finditer(self.text))]:
            self._assign(start, end, Role.MARKUP)
            self._cuts |= {start, end}
        for match in lightweight.STYLED.finditer(self.text):
            if self.roles[match.start()] == Role.PROSE:
                self._assign(match.start(), match.start(1), Role.MARKUP)
                self._assign(match.end(1), match.end(), Role.MARKUP)
        for match in lightweight.INLINE.finditer(self.text):
            if self.roles[match.start()] == Role.PROSE:
                self._assign(*match.span(), Role.LITERAL)

    def read_html(self) -> None:
        for match in _RAW_ELEMENT.finditer(self._prose()):
            unseen = (match["name"] or "pre").lower() in ("pre", "script", "style")
            self._assign(*match.span(), Role.MARKUP if unseen else Role.LITERAL)
        quote_start = None
        for match in _TAG.finditer(self._prose()):
            self._assign(*match.span(), Role.MARKUP)
            if not _INLINE_TAGS.fullmatch(match["name"]):
                self._cuts.add(match.start())
            if match["name"].lower() == "blockquote":
                if quote_start is not None:
                    self._quoted[quote_start : match.start()] = b"\1" * (match.start() - quote_start)
                quote_start = None if match[0].startswith("</") else match.end()
        for match in _ENTITY.finditer(self._prose()):
            self._assign(*match.span(), Role.ENTITY)

    def read_latex_environments(self) -> None:
        for match in _RAW_ENVIRONMENT.finditer(self._prose()):
            self._assign(*match.span(), Role.MARKUP)
            self._cuts.add(match.start())
        for match in _VERBATIM.finditer(self._prose()):
            self._assign(*match.span(), Role.LITERAL)

    def read_literals(self) -> None:
        # Markdown may have taken a formula's `_` or `*` for emphasis, so marks are looked at again.
        text = "".join(
            character if role == Role.PROSE or (role == Role.MARKUP and character in "_*\\") else _HIDDEN
            for character, role in zip(self.text, self.roles, strict=True)
        )
        for match in LITERAL.finditer(text):
            is_argument = match[0].startswith("{") and re.search(
                r"\\[A-Za-z]+\*?\Z|[}\]]\Z", text[max(0, match.start() - 30) : match.start()]
            )
            if not is_argument and Role.PROSE in self.roles[match.start() : match.end()]:
                self._assign(*match.span(), Role.LITERAL)

    def read_latex_commands(self) -> None:
        """Only a command's last argument can be prose: `\\href{address}{prose}`."""
        for command in _COMMAND.finditer(self._prose()):
            if self.roles[command.start()] != Role.PROSE:  # It is in another's argument.
                continue
            name, start = command["name"], command.start()
            end = _ARGUMENTS.match(self.text, command.end()).end()  # type: ignore[union-attr]
            last = _LAST_ARGUMENT.search(self.text, command.end(), end)
            is_block = bool(_BLOCK_COMMANDS.fullmatch(name))
            holds_prose = is_block or _STYLE_COMMANDS.fullmatch(name)
            if last and (holds_prose or (" " in last[0] and not _KEY_COMMANDS.fullmatch(name))):
                self._assign(start, last.start() + 1, Role.MARKUP)
                self._assign(end - 1, end, Role.MARKUP)
            else:
                is_block = is_block or name in ("begin", "end", "label", "maketitle")
                self._assign(start, end, Role.MARKUP if is_block else Role.LITERAL)
            if is_block:
                self._cuts |= {start, end}

    def blocks(self) -> Iterator[Block]:
        visible = "".join(c if role else " " for c, role in zip(self.text, self.roles, strict=True))
        for start, end in pairwise(sorted(self._cuts)):
            if content := visible[start:end].strip():
                start = visible.index(content[0], start)
                yield Block(start, start + len(content), bool(self._quoted[start]))

    def _assign(self, start: int, end: int, role: Role) -> None:
        self.roles[start:end] = bytes([role]) * (end - start)

    def _prose(self) -> str:
        """The text with all else hidden."""
        runs = _RUN.finditer(self.roles)
        return "".join(self.text[slice(*r.span())] if r[0][0] == Role.PROSE else _HIDDEN * len(r[0]) for r in runs)


class _Event(NamedTuple):
    name: str
    detail: Any
    start: int
    end: int


def _markdown_events(text: str) -> list[_Event]:
    """The parser sees a copy of the same length, less what it would mistake for code."""
    if isinstance(text, Typeset):
        source = _INDENT.sub("\u00a0", _FENCE.sub(lambda match: "=" * len(match[0]), text))
    else:
        source = _FRONT_MATTER.sub(lambda match: "\n" * len(match[0]), text)
    source = _BACKTICKS.sub(lambda match: "'" * len(match[0]) if match.lastgroup else match[0], source)
    source = re.sub(r"[\ud800-\udfff\0]", "?", re.sub(r"\r(?!\n)|\A\ufeff", "\n", source))
    source, events = _without_open_fences(source)
    characters = list(source)
    for name, detail, start, end in events:
        if (name, detail) == ("Start", {"CodeBlock": "Indented"}):
            for indent in _prose_indents(source, source.rfind("\n", 0, start) + 1, end):
                characters[indent] = "\u00a0"
    unindented = "".join(characters)
    return events if unindented == source else _parse(unindented)


def _without_open_fences(source: str) -> tuple[str, list[_Event]]:
    """A fence that is never closed is an essay's ornament, and must not hide all that follows it."""
    events = _parse(source)
    for _ in "~`":  # A fence of one kind may hide one of the other.
        blocks = [(start, end) for name, detail, start, end in events if name == "Start" and _is_fenced(detail)]
        characters = list(source)
        for start, end in blocks:
            opening, *fences = _FENCE.finditer(source, start, end)
            if not (fences and _closes(source, opening, fences[-1], end)):
                for fence in (fence for fence in (opening, *fences) if fence[0][0] == opening[0][0]):
                    characters[fence.start() : fence.end()] = "=" * len(fence[0])
        if (unfenced := "".join(characters)) != source:
            source, events = unfenced, _parse(unfenced)
    return source, events


def _closes(source: str, opening: re.Match[str], fence: re.Match[str], end: int) -> bool:
    """Whether a fence is like the opening one, and has the block's last line to itself."""
    _, line_break, lead = source[opening.end() : fence.start()].rpartition("\n")
    is_alone = bool(line_break) and not lead.strip("> \t") and not source[fence.end() : end].strip()
    return is_alone and fence[0].startswith(opening[0])


def _is_fenced(detail: Any) -> bool:
    element, kind = _unpacked(detail)
    return element == "CodeBlock" and kind != "Indented"


def _prose_indents(source: str, start: int, end: int) -> Iterator[int]:
    """Where the lines of an indented block begin, if it is prose: essays indent paragraphs, and HTML and LaTeX nest."""
    block = source[start:end]
    lines = list(re.finditer(r"^[ \t]+(?=\S)", block, re.MULTILINE))
    signs_of_code = len(_CODE_SIGN.findall(block))
    mostly_words = 20 * signs_of_code < len(block.split()) + len(re.findall(r"[^\0-\x7f]", block))
    if _TAGGED_LINE.match(block) or (mostly_words and _SENTENCE_SIGN.search(block)):
        yield from (start + line.start() for line in lines)


def _parse(source: str) -> list[_Event]:
    byte_offsets = accumulate((len(character.encode()) for character in source), initial=0)
    index_of = {offset: index for index, offset in enumerate(byte_offsets)}
    return [
        _Event(*_unpacked(event), index_of[span["start"]], index_of[span["end"]])
        for event, span in pyromark.events_with_range(source, options=_OPTIONS)
    ]


def _unpacked(variant: Any) -> tuple[str, Any]:
    """The parser gives a name alone, or a name with its details."""
    return (variant, None) if isinstance(variant, str) else next(iter(variant.items()))
