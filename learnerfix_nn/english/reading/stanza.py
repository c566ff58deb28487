"""Stanza's English pipeline as an `Analyzer`."""

from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import Any

from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.text.document import Sentence, Token
from learnerfix_nn.text.typography import plain


class StanzaAnalyzer:
    """Stanza tags and parses the words of our tokeniser, so offsets are the same under either analyzer."""

    def __init__(self, folder: Path | None, device: str) -> None:
        """With a `folder` of models nothing is downloaded. Without, Stanza fetches them on first use."""
        import stanza

        source = {"dir": str(folder), "download_method": None} if folder else {"download_method": "reuse_resources"}
        try:
            self._pipeline = stanza.Pipeline(
                "en",
                processors="tokenize,pos,lemma,depparse",
                tokenize_pretokenized=True,
                device=device,
                logging_level="ERROR",
                **source,
            )
        except (OSError, ValueError, KeyError) as error:
            raise InputError(f"cannot load Stanza's English models: {first_line(error)}") from None
        paths = sorted(Path(path) for key, path in self._pipeline.config.items() if key.endswith("model_path"))
        models = [(str(path), path.stat().st_mtime_ns) for path in paths if path.exists()]
        self.fingerprint = f"stanza {stanza.__version__} {models}"

    def analyze(self, texts: Sequence[str]) -> list[list[Sentence]]:
        documents = [split_sentences(text) for text in texts]
        parsed = iter(self.parse(list(chain(*documents))))
        return [[next(parsed) for _ in document] for document in documents]

    def parse(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        words = [[plain(token.text) or token.text for token in sentence] for sentence in sentences]
        parsed = self._pipeline(words).sentences if words else []
        return [list(_annotated(*both)) for both in zip(sentences, parsed, strict=True)]


def _annotated(sentence: Sentence, parsed: Any) -> Iterator[Token]:
    for token, word in zip(sentence, parsed.words, strict=True):
        yield Token(*token[:3], word.lemma or token.text, word.upos, word.xpos or "_", word.head, word.deprel)
