"""`learnerfix syntax`."""

from argparse import Namespace
from collections.abc import Iterable, Iterator
from typing import Any

from learnerfix_nn.commands.text import Results, TextCommand
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.files import output
from learnerfix_nn.files.conllu import format_conllu
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.predictor import regroup
from learnerfix_nn.text.document import NamedText, Sentence, to_rows
from learnerfix_nn.text.language import could_be


class Syntax(TextCommand):
    name = "syntax"
    summary = "tag and parse English text"
    formats = ("conllu", "jsonl")
    reads_conllu = True

    def predict(self, model: Any, essays: list[Essay]) -> Iterator[list[Sentence]]:
        """Keeps the words of a CoNLL-U file. Text in another language is split, but not parsed."""
        documents = [essay.sentences or split_sentences(essay.text) for essay in essays]
        english = [
            sentences if could_be(model.language, essay.text) else []
            for essay, sentences in zip(essays, documents, strict=True)
        ]
        parsed = regroup(model.parse([sentence for sentences in english for sentence in sentences]), english)
        return (trees or sentences for trees, sentences in zip(parsed, documents, strict=True))

    def record(self, essay: Essay, result: Any) -> dict[str, Any]:
        return {"id": essay.id, "text": essay.text, "sentences": to_rows(result)}

    def write(self, results: Results, arguments: Namespace) -> Iterable[str]:
        tables = (format_conllu(NamedText(essay.id, essay.text), trees) for essay, trees in results)
        return output.as_lines(tables, output.to_terminal(arguments.output))


COMMANDS = [Syntax()]
