"""The files of a folder. Each is given to be read, or named."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path

from learnerfix_nn.files import tables
from learnerfix_nn.files.essay import Omission
from learnerfix_nn.files.kinds import advice_for

_PROSE = ("", ".txt", ".text", ".md", ".markdown", ".mdx", ".rst", ".adoc", ".tex", ".html", ".htm")
_READ = (*_PROSE, ".docx", ".docm", ".odt", ".rtf", ".pdf", ".jsonl", ".ndjson", *tables.SUFFIXES)
_SYSTEM_FILES = ("thumbs.db", "desktop.ini", "__macosx")
_HIDDEN_NAMED = 10


def walk(
    folder: Path, own_files: Sequence[Path] = (), more_suffixes: tuple[str, ...] = ()
) -> Iterator[Path | Omission]:
    """List the files to read below a folder.

    In the order of their names. The command's `own_files`, such as its output and its word list, are no input.
    """
    hidden: list[str] = []
    visited: set[Path] = set()

    def visit(path: Path) -> Iterator[Path | Omission]:
        suffix = path.suffix.lower()
        if path != folder and (path.name.startswith((".", "~$")) or path.name.lower() in _SYSTEM_FILES):
            hidden.append(str(path.relative_to(folder)))
        elif any(is_same_file(path, other) for other in own_files):
            yield Omission(f"{path}: is named by a flag, and is not checked", is_skip=False)
        elif path.is_dir() and (path == folder or suffix not in (".pages", ".numbers", ".key")):
            yield from visit_folder(path)
        elif advice := advice_for(suffix) if suffix != ".doc" else None:  # Many a .doc is really RTF.
            yield Omission(f"{path}: is {advice}")
        elif not path.is_file():
            yield Omission(f"{path}: is a broken link, or no ordinary file")
        elif suffix in (*_READ, ".doc", *more_suffixes):
            yield path
        else:
            yield Omission(
                f"{path}: {suffix} is no kind of document that we know; name the file to have it read as text"
            )

    def visit_folder(path: Path) -> Iterator[Path | Omission]:
        if path.resolve() in visited:
            yield Omission(f"{path}: leads to a folder that is read already", is_skip=False)
            return
        visited.add(path.resolve())
        try:
            children = sorted(path.iterdir())
        except OSError as error:
            yield Omission(f"{path}: {error.strerror}")
            return
        if not children:
            yield Omission(f"{path}: is an empty folder", is_skip=False)
        for child in children:
            yield from visit(child)

    yield from visit(folder)
    if hidden:
        more = f" and {len(hidden) - _HIDDEN_NAMED} more" if len(hidden) > _HIDDEN_NAMED else ""
        yield Omission(
            f"{folder}: hidden and system files are not read: {', '.join(hidden[:_HIDDEN_NAMED])}{more}", False
        )


def is_same_file(path: Path, other: Path | None) -> bool:
    """Whether two paths exist and are one file."""
    # os.path takes a name that is too long, or has a null in it, for one that does not exist.
    return other is not None and all(map(os.path.exists, (path, other))) and path.samefile(other)
