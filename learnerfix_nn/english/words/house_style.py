"""How a user wants words spelt: `--dictionary` and `--variety`."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path

from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.words.capitals import in_case_of
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.varieties import BRITISH_BY_TAG, VARIETIES
from learnerfix_nn.errors import unknown
from learnerfix_nn.files.decode import read_text
from learnerfix_nn.text.edits import Edit

Dictionary = str | Path | Iterable[str]  # A file, or its entries.

_WORD = re.compile(r"[A-Za-z]+")


class HouseStyle:
    def __init__(self, dictionary: Dictionary = (), variety: str | None = None) -> None:
        if variety is not None and variety not in VARIETIES:
            raise unknown("variety", variety, VARIETIES)
        entries = [read_text(Path(dictionary))] if isinstance(dictionary, str | Path) else dictionary
        listed = [token.text for entry in entries for token in tokenise(entry)]
        forms = [form for word in listed for form in _inflections(word)]
        self.variety = variety
        self.words = {word.lower(): word for word in [*forms, *listed]}  # With the capitals that the user gave.
        self._spellings = VARIETIES.get(variety or "", {})

    def accepts(self, word: str) -> bool:
        """Whether it is in the dictionary, or is a form of a word that is."""
        return word.lower() in self.words

    def respell(self, words: str, tag: str = "") -> str:
        """Spell words in the chosen variety, with the same capitals. The dictionary's stay. `tag` is a Penn tag."""
        return _WORD.sub(lambda match: self._respelt(match[0], tag), words)

    def respell_edit(self, edit: Edit) -> Edit:
        """Spell an edit's replacement and runners-up in the chosen variety."""
        replacement = self.respell(edit.replacement)
        runners_up = tuple(replace(other, replacement=self.respell(other.replacement)) for other in edit.runners_up)
        return replace(edit, replacement=replacement, runners_up=runners_up)

    def _respelt(self, word: str, tag: str) -> str:
        spelling = self._spellings.get(word.lower())
        if self.variety == "british":
            spelling = BRITISH_BY_TAG.get((word.lower(), tag[:2]), spelling)
        return in_case_of(word, spelling) if spelling and not self.accepts(word) else word


def _inflections(word: str) -> Iterator[str]:
    """Nothing says whether an entry is a noun or a verb, so it gets the endings of both."""
    if not word.isalpha() or english().lists(word.lower()):  # "teach" must not let "teached" pass.
        return
    import lemminflect

    for part_of_speech in ("NOUN", "VERB"):
        for forms in lemminflect.getAllInflectionsOOV(word.lower(), part_of_speech).values():
            yield from (word + form[len(word) :] if form.startswith(word.lower()) else form for form in forms)
    yield word + "s"
