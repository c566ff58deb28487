"""A git repository as a history: the corrections in its log, and the pages at its head."""

import subprocess
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from learnerfix_nn.errors import InputError
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.data.pairing import ALIKE, sentence_cases

PROSE_SUFFIXES = (".md", ".markdown", ".mdx", ".txt", ".rst", ".adoc", ".re", ".tex")


def is_in_repository(folder: Path) -> bool:
    """Whether a folder lies in a git repository."""
    return any((parent / ".git").exists() for parent in (folder.resolve(), *folder.resolve().parents))


def corrections(folder: Path) -> Iterator[Case]:
    """Mine a repository's log for the passages that its commits changed."""
    # A repository's settings may name programs to run for a diff or a signature.
    log = ["log", "--no-ext-diff", "--no-textconv", "--no-show-signature", "--no-color", "--reverse", "--no-merges"]
    log += ["--patch", "--unified=0", "--format=commit %h", "--", *(f"*{suffix}" for suffix in PROSE_SUFFIXES)]
    return _from_patches(_git(folder, log).decode(errors="replace").split("\n"))


def head_pages(folder: Path) -> Iterator[tuple[str, bytes]]:
    """Read the pages as they were committed, since a draft in the working tree is not finished."""
    for entry in _git(folder, ["ls-tree", "-r", "-z", "HEAD"]).split(b"\0")[:-1]:
        details, _, name = entry.decode(errors="replace").partition("\t")
        mode, _, blob = details.split()
        if mode.startswith("100") and name.lower().endswith(PROSE_SUFFIXES):
            yield str(folder / name), _git(folder, ["cat-file", "blob", blob])


def _git(folder: Path, arguments: list[str]) -> bytes:
    try:
        done = subprocess.run(["git", "-C", str(folder), *arguments], capture_output=True, check=False)
    except FileNotFoundError:
        raise InputError(f"{folder}: reading a repository's history needs git, which is not installed") from None
    if done.returncode:
        raise InputError(f"{folder}: {done.stderr.decode(errors='replace').strip().splitlines()[0]}")
    return done.stdout


def _from_patches(lines: Iterable[str]) -> Iterator[Case]:
    commit = ""
    for changed, group in groupby(lines, key=lambda line: line.startswith(("-", "+", "\\"))):
        hunk = list(group)
        if changed:
            before, after = ("\n".join(line[1:] for line in hunk if line[0] == sign) for sign in "-+")
            if not hunk[0].startswith("--- ") and "\ufffd" not in before + after:
                yield from sentence_cases(before, after, commit, ALIKE)
        else:
            commit = next((line for line in reversed(hunk) if line.startswith("commit ")), commit)
