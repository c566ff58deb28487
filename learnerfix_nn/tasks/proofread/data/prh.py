"""Reading prh dictionaries, in which Japanese teams keep their terms."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.files.decode import is_text, read_text
from learnerfix_nn.tasks.proofread.cases import Case, History, PatternRule
from learnerfix_nn.tasks.proofread.patterns import CompiledRule
from learnerfix_nn.text.edits import splice

SUFFIXES = (".yml", ".yaml")
_REGEX = re.compile(r"/(.*)/([gimsuy]*)")
_FULL_WIDTH_OFFSET = ord("Ａ") - ord("A")


class _Loader(yaml.SafeLoader):
    """It knows null and merge keys. Every other value is a string, so that `no` and `1.10` stay as written."""

    yaml_implicit_resolvers = {  # noqa: RUF012 (PyYAML's own way.)
        opening: [(tag, pattern) for tag, pattern in resolvers if tag.endswith((":null", ":merge"))]
        for opening, resolvers in yaml.SafeLoader.yaml_implicit_resolvers.items()
    }


def read_prh(path: Path, encoding: str | None) -> History:
    """A rule that cannot be translated, or that fails its own `specs`, is left out and named."""
    history = History()
    history.patterns = _read_file(path, encoding, history, importers=(), follows_imports=True)
    return history


def _read_file(
    path: Path, encoding: str | None, history: History, importers: tuple[Path, ...], follows_imports: bool
) -> list[PatternRule]:
    if path.resolve() in importers:
        raise InputError(f"{path}: imports itself")
    config, lines = _parse(path, encoding)
    if config.get("targets"):
        history.remarks.append(f"{path}: its `targets` are not applied; code and markup are always left alone")
    rules = []
    for entry, line in zip(_listed(config.get("rules")), lines, strict=False):
        history.rows += 1
        try:
            rules.append(_rule(entry if isinstance(entry, dict) else {"expected": entry}, f"{path.name}:{line}"))
        except ValueError as error:
            history.leave_out(f"{path}:{line}", str(error), is_fault=True)
    for entry in _listed(config.get("imports")) if follows_imports else ():
        wanted = entry if isinstance(entry, dict) else {"path": entry}
        if not isinstance(wanted.get("path"), str):
            raise InputError(f"{path}: each of its `imports` needs a path")
        follows = wanted.get("disableImports") != "true"
        imported = _read_file(path.parent / wanted["path"], encoding, history, (*importers, path.resolve()), follows)
        rules += _not_overridden(imported, rules, _listed(wanted.get("ignoreRules")), history)
    return rules


def _parse(path: Path, encoding: str | None) -> tuple[dict[str, Any], list[int]]:
    """Gives the line of each rule too."""
    content = read_text(path, encoding)
    try:
        config, root = yaml.load(content, _Loader), yaml.compose(content, _Loader)
    except (yaml.YAMLError, RecursionError) as error:
        mark = getattr(error, "problem_mark", None)
        problem = getattr(error, "problem", None) or first_line(error)
        raise InputError(f"{path}{f':{mark.line + 1}' if mark else ''}: not valid YAML ({problem})") from None
    if not isinstance(config, dict) or not config.keys() & {"rules", "imports"}:
        raise InputError(f"{path}: not a prh dictionary, which has `rules` or `imports`")
    nodes = [value for key, value in root.value if key.value == "rules"][-1:]
    entries = [entry for node in nodes for entry in (node.value if isinstance(node, yaml.SequenceNode) else [node])]
    return config, [entry.start_mark.line + 1 for entry in entries]


def _listed(value: Any) -> list[Any]:
    return value if isinstance(value, list) else [value] if value else []


def _not_overridden(
    imported: list[PatternRule], earlier: list[PatternRule], ignored: list[Any], history: History
) -> list[PatternRule]:
    ignored = [entry if isinstance(entry, dict) else {"pattern": entry} for entry in ignored]
    patterns = {str(entry.get("pattern")).rpartition("/")[0] for entry in ignored}
    expected = [entry.get("expected") for entry in ignored]
    taken = {rule.case.after for rule in earlier}
    kept = []
    for rule in imported:
        if rule.case.after in expected or rule.case.before.rpartition("/")[0] in patterns:
            history.leave_out(rule.case.source, "listed in `ignoreRules`")
        elif rule.case.after in taken:
            history.leave_out(rule.case.source, "overridden, as in prh, by an earlier file's rule with its `expected`")
        else:
            kept.append(rule)
    return kept


def _rule(entry: dict[str, Any], source: str) -> PatternRule:
    expected, written = entry.get("expected"), _listed(entry.get("pattern") or entry.get("patterns"))
    if not isinstance(expected, str) or not (expected or written):
        raise ValueError("the rule has no `expected`")
    if "" in [entry.get("pattern"), entry.get("patterns")] or not all(_is_pattern(pattern) for pattern in written):
        raise ValueError("a pattern is empty, or is not text")
    empty_group = re.fullmatch(r"\$(\d{1,2})", str(entry.get("regexpMustEmpty") or "$0"))
    if not empty_group:
        raise ValueError("`regexpMustEmpty` must name a group, such as $1")
    options = entry.get("options")
    is_bounded = isinstance(options, dict) and str(options.get("wordBoundary")).lower() == "true"
    case = Case(_pattern(expected, written, is_bounded), expected, source)
    rule = PatternRule(case, int(empty_group[1]), " ".join(str(entry.get("prh") or "").split()))
    if not is_text(case.before + case.after + rule.note):
        raise ValueError("it has half of a surrogate pair, which is not text")
    try:
        _check_specs(CompiledRule(rule), _listed(entry.get("specs")))
    except (ValueError, TimeoutError) as error:
        problem = "it runs away" if isinstance(error, TimeoutError) else error
        raise ValueError(f"cannot use the pattern {case.before}: {problem}") from None
    return rule


def _is_pattern(value: Any) -> bool:
    return value is None or (isinstance(value, str) and bool(value))


def _pattern(expected: str, written: list[str | None], is_bounded: bool) -> str:
    """As JavaScript would print it. A null pattern, like none, stands for the variants of what is expected."""
    sources, flags = [], ""
    for pattern in written or [None]:
        match = _REGEX.fullmatch(pattern or "")
        sources.append(match[1] if match else _escaped(pattern) if pattern else "".join(_variants(expected)))
        flags = "i" if match and "i" in match[2] else flags
    bounded = [rf"\b{source}\b" if is_bounded else source for source in sources]
    return f"/{bounded[0]}/{flags}" if len(bounded) == 1 else f"/(?:{'|'.join(bounded)})/{flags}"


def _escaped(literal: str) -> str:
    return re.sub(r"[\\*+.?{}()\[\]^$|/]", r"\\\g<0>", literal)


def _variants(expected: str) -> Iterator[str]:
    """In letter case and in width."""
    for letter in expected:
        if letter.isascii() and letter.isalnum():
            cases = dict.fromkeys([letter.upper(), letter.lower()])
            yield f"[{''.join(cases)}{''.join(chr(ord(case) + _FULL_WIDTH_OFFSET) for case in cases)}]"
        else:
            yield _escaped(letter)


def _check_specs(compiled: CompiledRule, specs: list[Any]) -> None:
    for spec in specs:
        if not isinstance(spec, dict) or not all(isinstance(spec.get(key), str) for key in ("from", "to")):
            raise ValueError("a spec needs `from` and `to`")
        if (result := splice(spec["from"], compiled.edits(spec["from"]))) != spec["to"]:
            raise ValueError(f"its spec wants {spec['to']}, and it gives {result}")
