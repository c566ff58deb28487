"""Applying a dictionary's regular expressions, with the results that prh gives."""

import logging
import re
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from learnerfix_nn.console import printable
from learnerfix_nn.tasks.proofread.cases import Case, CaseEdit, PatternRule
from learnerfix_nn.tasks.proofread.data.js_regex import compile_js
from learnerfix_nn.text.edits import without_overlaps

if TYPE_CHECKING:
    import regex

log = logging.getLogger(__name__)

SECONDS_A_PARAGRAPH = 1.0
_PARAGRAPH = re.compile(r"(?:[^\n]|\n(?!\r?\n))+")
_DISABLE = re.compile(r"^.*?prh:disable(?::(\S*))?", re.MULTILINE)
_GROUP = re.compile(r"\$(\d\d?)")


class CompiledRule:
    def __init__(self, rule: PatternRule) -> None:
        source, _, flags = rule.case.before[1:].rpartition("/")
        self.rule, self._regex = rule, compile_js(source, "i" in flags)

    def edits(self, text: str, offset: int = 0) -> list[CaseEdit]:
        """Raises `TimeoutError` if the pattern runs away."""
        case, empty_group, note = self.rule
        edits = []
        for match in self._regex.finditer(text, timeout=SECONDS_A_PARAGRAPH):
            replacement = _expanded(case.after, match)
            if case.after != match[0] and not (empty_group and _group(match, empty_group)):
                shown = Case(match[0], replacement, case.source)
                edits.append(CaseEdit.certain(offset + match.start(), match[0], replacement, shown, note))
        return edits


class Patterns:
    def __init__(self, rules: Iterable[PatternRule]) -> None:
        self._rules = list(map(CompiledRule, rules))

    def edits(self, text: str) -> list[CaseEdit]:
        """Apply the patterns to a text. Of edits that overlap, the earliest is made, and of those the longest."""
        found = [edit for match in _PARAGRAPH.finditer(text) for edit in self._in_paragraph(match[0], match.start())]
        longest = {edit.start: edit.end for edit in sorted(found, key=lambda edit: edit.end)}
        return without_overlaps(edit for edit in found if edit.end == longest[edit.start])

    def _in_paragraph(self, text: str, offset: int) -> Iterator[CaseEdit]:
        pragmas = list(_DISABLE.finditer(text))
        if not all(pragma[1] for pragma in pragmas):
            return
        for compiled in list(self._rules):
            try:
                edits = compiled.edits(text, offset)
            except TimeoutError:
                self._rules.remove(compiled)
                case = compiled.rule.case
                log.warning(printable(f"{case.source}: the pattern {case.before} runs away, and is used no further"))
            else:
                yield from (edit for edit in edits if not any(_disables(p, edit.shifted(-offset)) for p in pragmas))


def _disables(pragma: re.Match[str], edit: CaseEdit) -> bool:
    """`prh:disable:PATTERN` spares what the pattern finds, and its own line up to its end."""
    if edit.start < pragma.end() and pragma.start() < edit.end:
        return True
    try:
        return bool(compile_js(pragma[1], False).search(edit.original, timeout=SECONDS_A_PARAGRAPH))
    except (ValueError, TimeoutError):  # prh would stop. Its words can still be spared.
        return any(word in edit.original for word in pragma[1].split("|"))


def _expanded(template: str, match: "regex.Match[str]") -> str:
    def value(reference: re.Match[str]) -> str:
        number = int(reference[1])
        return _group(match, number) if 0 < number <= match.re.groups else reference[0]

    return _GROUP.sub(value, template)


def _group(match: "regex.Match[str]", number: int) -> str:
    return (match[number] or "") if number <= match.re.groups else ""
