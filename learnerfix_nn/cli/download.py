"""`learnerfix download`."""

import sys
from argparse import Namespace
from pathlib import Path

from learnerfix_nn.corpora.catalogue import CORPORA
from learnerfix_nn.corpora.download import download, is_complete
from learnerfix_nn.errors import InputError, unknown
from learnerfix_nn.storage import data_root


def run(arguments: Namespace) -> None:
    """Download the corpora that the command names."""
    available = {name: corpus for name, corpus in CORPORA.items() if corpus.url}
    for name in arguments.corpora:
        if name not in available:
            raise unknown("corpus to download", name, available)
    fetch_corpora(arguments.corpora, data_root(arguments.data_root), arguments.yes)


def fetch_corpora(names: list[str], root: Path, agreed: bool) -> None:
    """Download those of the corpora that are missing, each after its terms are accepted."""
    for name in names:
        corpus = CORPORA[name]
        if is_complete(corpus, folder := root / str(corpus.folder)):
            print(f"{name} is already in {folder}", file=sys.stderr)
            continue
        print(f"{corpus.title}\nTerms: {corpus.terms}.", file=sys.stderr)
        if not agreed and not _consents():
            raise InputError(f"{name} was not downloaded: its terms need your consent (--yes gives it in a script)")
        print(f"{name} is now in {download(corpus, root)}", file=sys.stderr)


def _consents() -> bool:
    print("Do you accept these terms? [y/N] ", end="", file=sys.stderr, flush=True)
    answer = sys.stdin.readline()
    if not sys.stdin.isatty():
        print(file=sys.stderr)
    return answer.strip().lower() in ("y", "yes")
