"""What in a Japanese text is not the writer's to change: markup and literals, readings, names and quotations."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from learnerfix_nn.files.markup import Role, read_markup

_KANJI = "[㐀-鿿々]"
_NAME = r"[ァ-ーｦ-ﾟ㐀-鿿々A-Za-z0-9Ａ-Ｚａ-ｚ０-９・&＆]"
_LEGAL_FORM = (
    r"(?:(?:株式|有限|合同|合資|合名)会社|(?:[一公][般益])?(?:[社財]団|学校|医療|NPO)法人|[(（][株有][)）]|[㈱㈲])"
)
_COMPANY = rf"商事|銀行|製作所|ホールディングス|(?<![会各自他弊当御貴本入退出同支])社(?!{_NAME})"
_FIXED = re.compile(
    rf"""\]\[[^\]]{{0,200}}\] | \]\([^)]{{0,2000}}\) | [*_~|\[\]\\`]  # Marks whose partners are in another sentence.
      | (?:｜[^《｜\n]{{1,30}} | {_KANJI}{{1,30}}) 《[ぁ-ー・ ]+》 | \{{[^{{}}|\n]{{1,30}}\|[ぁ-ー・| ]+\}}
      | {_KANJI}{{1,30}} [(（][ぁ-ゖー・ ]{{1,20}}[)）]
      | {_NAME}{{1,30}} (?:{_LEGAL_FORM} | {_COMPANY})
      | {_LEGAL_FORM} [ 　]? {_NAME}+""",
    re.VERBOSE,
)
_CLOSERS = {"「": "」", "『": "』", "｢": "｣", "［": "］", "“": "”", "〝": "〟", "《": "》", "〈": "〉", '"': '"'}
_QUOTE_MARK = re.compile(f"[{''.join(_CLOSERS)}{''.join(_CLOSERS.values())}]")
_LABEL = re.compile(
    r"(?<![\]!])\[[^\[\]\n]{1,40}\](?![(\[:])|【[^【】\n]{1,40}】(?=[をにのがでと]|ボタン|画面|タブ|メニュー)"
)
_LONGEST_QUOTATION = 2000  # Characters. An opening mark with no partner so near is a slip.


class Protection(NamedTuple):
    """A flag for each character."""

    fixed: bytes
    quoted: bytes  # Quotations and interface labels, with their marks.

    def is_fixed(self, start: int, end: int) -> bool:
        return _touches(self.fixed, start, end)

    def is_quoted(self, start: int, end: int) -> bool:
        return _touches(self.quoted, start, end)


def protection(text: str) -> Protection:
    """Find which characters of a text must stay, and which are quoted."""
    markup = read_markup(text)
    fixed = bytearray(role != Role.PROSE for role in markup.roles)
    quoted = bytearray(len(text))
    for start, end in quotations(text, markup.roles):
        quoted[start:end] = b"\1" * (end - start)
    for block in markup.blocks:
        if block.quoted:
            fixed[block.start : block.end] = b"\1" * (block.end - block.start)
    for match in _FIXED.finditer(text):
        fixed[match.start() : match.end()] = b"\1" * len(match[0])
    return Protection(bytes(fixed), bytes(quoted))


def may_quote(text: str) -> bool:
    """A quick test, which spares most sentences the parser."""
    return bool(_QUOTE_MARK.search(text) or _LABEL.search(text))


def quotations(text: str, roles: bytes) -> Iterator[tuple[int, int]]:
    """Find the spans of a text's quotations, which may nest."""
    opened: list[int] = []
    for match in _QUOTE_MARK.finditer(text):
        mark, place = match[0], match.start()
        if roles[place] != Role.PROSE:
            continue
        partner = next((start for start in reversed(opened[-8:]) if _CLOSERS[text[start]] == mark), None)
        if partner is not None and place - partner <= _LONGEST_QUOTATION:
            del opened[opened.index(partner) :]
            yield partner, place + 1
        elif mark in _CLOSERS:
            opened.append(place)
    yield from (match.span() for match in _LABEL.finditer(text))


def _touches(flags: bytes, start: int, end: int) -> bool:
    if start < end:
        return any(flags[start:end])
    return start < len(flags) and bool(flags[start]) and (start == 0 or bool(flags[start - 1]))
