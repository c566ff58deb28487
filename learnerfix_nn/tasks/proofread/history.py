"""A correction history as cases of one sentence each, from wherever a team keeps it."""

import subprocess
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from rapidfuzz.distance import Indel

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import read_bytes, require_text
from learnerfix_nn.files.docx import tracked_paragraphs
from learnerfix_nn.files.pairs import read_pairs
from learnerfix_nn.japanese import sentences as markdown
from learnerfix_nn.tasks.proofread.casebase import is_case_base, list_cases
from learnerfix_nn.tasks.proofread.cases import Case

STARTER = Path(__file__).parents[2] / "corpora" / "starter" / "history.tsv"

_PROSE_FILES = ("*.md", "*.markdown", "*.txt", "*.rst", "*.adoc", "*.re", "*.tex")
_ALIKE = 0.7  # Two mined sentences that share less are new content, not a correction.
_LOOK_AHEAD = 20  # Sentences.


def read_history(path: Path, encoding: str | None = None) -> list[Case]:
    """From a case base, JSONL, a table, a Word file's tracked changes, or a git repository."""
    if not path.exists():
        raise InputError(f"{path}: no such file or folder")
    if path.is_dir():
        return list(_from_git(path))
    if path.suffix.lower() == ".docx":
        paragraphs = tracked_paragraphs(read_bytes(path), str(path))
        return [case for before, after in paragraphs for case in sentence_cases(before, after, path.name, _ALIKE / 2)]
    if path.is_file() and is_case_base(path):
        return [Case(row.before, row.after, f"{path.name}:{row.id}") for row in list_cases(path) if row.enabled]
    pairs = read_pairs(path, encoding)
    return [case for pair in pairs for case in sentence_cases(pair.before, pair.after, f"{path.name}:{pair.line}")]


def typed_cases(before: str, after: str) -> list[Case]:
    """Of one correction that a person gives."""
    require_text(before + after, "the case")
    if not (cases := list(sentence_cases(before, after, "added by hand"))):
        raise InputError("before and after must be two different versions of a Japanese sentence")
    return cases


def sentence_cases(before: str, after: str, source: str, alike: float = 0) -> Iterator[Case]:
    """The sentences that changed. Where their numbers differ, each is paired with the next one that is like it."""
    old, new = markdown.sentence_texts(before), markdown.sentence_texts(after)
    if len(old) != len(new):
        alike = _ALIKE
    position = 0
    for index, sentence in enumerate(old):
        within_reach = [index] if len(old) == len(new) else range(position, min(position + _LOOK_AHEAD, len(new)))
        similarities = {other: Indel.normalized_similarity(sentence, new[other]) for other in within_reach}
        if similarities and similarities[best := max(similarities, key=similarities.__getitem__)] >= alike:
            position = best + 1
            if sentence != new[best]:
                yield Case(sentence, new[best], source)


def _from_git(folder: Path) -> Iterator[Case]:
    # A repository's settings may name programs to run for a diff or a signature.
    command = ["git", "-C", str(folder), "log", "--no-ext-diff", "--no-textconv", "--no-show-signature", "--no-color"]
    command += ["--reverse", "--no-merges", "--patch", "--unified=0", "--format=commit %h", "--", *_PROSE_FILES]
    try:
        done = subprocess.run(command, capture_output=True, check=False)
    except FileNotFoundError:
        raise InputError(f"{folder}: reading a repository's history needs git, which is not installed") from None
    if done.returncode:
        raise InputError(f"{folder}: {done.stderr.decode(errors='replace').strip().splitlines()[0]}")
    return _from_patches(done.stdout.decode(errors="replace").split("\n"))


def _from_patches(lines: Iterable[str]) -> Iterator[Case]:
    commit = ""
    for changed, group in groupby(lines, key=lambda line: line.startswith(("-", "+", "\\"))):
        hunk = list(group)
        if changed:
            before, after = ("\n".join(line[1:] for line in hunk if line[0] == sign) for sign in "-+")
            if not hunk[0].startswith("--- ") and "\ufffd" not in before + after:
                yield from sentence_cases(before, after, commit, _ALIKE)
        else:
            commit = next((line for line in reversed(hunk) if line.startswith("commit ")), commit)
