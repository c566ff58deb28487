"""Words with their CEFR levels and their Japanese meanings, which download at their first use."""

import csv
import logging
import re
from pathlib import Path

from learnerfix_nn.corpora.download import fetch_into
from learnerfix_nn.errors import InputError
from learnerfix_nn.storage import atomic, data_root

log = logging.getLogger(__name__)

CREDIT = (
    "Levels: the CEFR-J Wordlist Version 1.5, compiled by Yukio Tono, Tokyo University of Foreign Studies. "
    "Meanings: EJDict."
)

_LEVELS, _MEANINGS = "cefrj-vocabulary-profile-1.5.csv", "ejdict.tsv"
_URLS = [
    f"https://raw.githubusercontent.com/openlanguageprofiles/olp-en-cefrj/d4e45b75/{_LEVELS}",
    "https://github.com/kujirahand/EJDict/archive/5e1a630b.tar.gz",
]
_SENSES_SHOWN = 2


def cefr_levels() -> dict[str, str]:
    """Give each word, in lower case, the lowest level of any of its parts of speech."""
    levels: dict[str, str] = {}
    with (_folder() / _LEVELS).open(encoding="utf-8-sig", newline="") as file:
        for row in csv.DictReader(file):
            for word in row["headword"].lower().split("/"):
                levels[word] = min(row["CEFR"], levels.get(word, row["CEFR"]))
    return levels


def japanese_meanings() -> dict[str, str]:
    """Give each headword its whole entry."""
    lines = (line.partition("\t") for line in (_folder() / _MEANINGS).read_text("utf-8").split("\n"))
    entries = {word: entry for words, _, entry in lines for word in words.split(", ") if word}
    return {word: entries.get(entry[1:], entry) if entry.startswith("=") else entry for word, entry in entries.items()}


def in_short(entry: str) -> str:
    """Give an entry's main senses, which it marks with 『』, without its notes on grammar."""
    senses = re.split(r" / |・(?=[〈《(…])", entry)
    main = [sense for sense in senses if "『" in sense] or senses
    return "；".join(
        re.sub(r"《[^》]*》|〈[CU]〉|[『』]", "", sense).strip().replace(",", "、") for sense in main[:_SENSES_SHOWN]
    )


def _folder() -> Path:
    folder = data_root() / "words"
    if all((folder / name).exists() for name in (_LEVELS, _MEANINGS)):
        return folder
    if folder.exists() and any(folder.iterdir()):
        raise InputError(f"{folder} is in the way of the word lists: move it, then try again")
    log.info("Downloading the word lists to %s. %s", folder, CREDIT)
    with atomic(folder) as draft:
        published = draft.with_name("published")
        for url in _URLS:
            fetch_into(url, published)
        parts = sorted(published.glob("src/*.txt"))
        if not parts or not (published / _LEVELS).read_bytes().removeprefix(b"\xef\xbb\xbf").startswith(b"headword,"):
            raise InputError(f"{' and '.join(_URLS)} do not hold the word lists")
        draft.mkdir()
        (published / _LEVELS).rename(draft / _LEVELS)
        (draft / _MEANINGS).write_bytes(b"\n".join(part.read_bytes() for part in parts))
    return folder
