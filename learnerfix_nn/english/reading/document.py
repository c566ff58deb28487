"""One reading of a text, which every English model is handed."""

from collections.abc import Sequence
from functools import cached_property

from learnerfix_nn.english.reading.prose import Prose
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.text.document import Sentence
from learnerfix_nn.text.edits import Correction


class Reading(Prose):
    """A version of a text, whose markup is parsed and whose sentences are split only once, whoever asks."""

    def __init__(self, source: str, versions: "dict[str, Reading] | None" = None) -> None:
        super().__init__(source)
        self._versions = {} if versions is None else versions  # All that corrections have made of the first text.

    @cached_property
    def sentences(self) -> Sequence[Sentence]:
        """The tokens of each sentence, with their offsets in `text`."""
        return split_sentences(self.text)

    def after(self, correction: Correction) -> "Reading":
        """The reading of the corrected text, which is this one if nothing changed."""
        if not correction.edits:
            return self
        text = correction.corrected
        if text not in self._versions:
            self._versions[text] = Reading(Typeset(text) if isinstance(self.source, Typeset) else text, self._versions)
        return self._versions[text]
