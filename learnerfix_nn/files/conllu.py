"""CoNLL-U, read and written."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import split_lines
from learnerfix_nn.text.document import NamedText, Sentence, Token


@dataclass
class _Draft:
    """A document whose text is being put together from its words."""

    id: str
    text: str = ""
    sentences: list[Sentence] = field(default_factory=list)

    def add(self, rows: list[list[str]]) -> None:
        sentence: Sentence = []
        joined_until, joined_misc = 0, ""
        for index, form, lemma, upos, xpos, _, head, deprel, _, misc in rows:
            if "-" in index:
                joined_until, joined_misc = int(index.partition("-")[2]), misc
            elif "." not in index:
                start, parent = len(self.text), 0 if head == "_" else int(head)
                sentence.append(Token(start, start + len(form), form, lemma, upos, xpos, parent, deprel))
                misc = joined_misc if int(index) == joined_until else misc
                self.text += form if int(index) < joined_until or "SpaceAfter=No" in misc else form + " "
        if not sentence or any(not 0 <= token.head <= len(sentence) for token in sentence):
            raise ValueError
        self.text = self.text.removesuffix(" ") + "\n"
        self.sentences.append(sentence)


def parse_conllu(content: str, name: str) -> Iterator[tuple[NamedText, list[Sentence]]]:
    """The file's documents, a sentence a line. Before any `# newdoc`, each sentence is a document."""
    draft: _Draft | None = None
    rows: list[list[str]] = []
    sentence_id = ""
    for number, line in enumerate([*split_lines(content), ""], 1):
        if line.startswith("# newdoc"):
            if draft and draft.sentences:
                yield NamedText(draft.id, draft.text), draft.sentences
            draft = _Draft(line.partition("=")[2].strip() or f"{name}:{number}")
        elif line.startswith("# sent_id"):
            sentence_id = line.partition("=")[2].strip()
        elif line.strip() and not line.startswith("#"):
            rows.append(line.split("\t"))
            if len(rows[-1]) != 10:
                raise InputError(f"{name}:{number}: CoNLL-U needs 10 tab-separated columns, not {len(rows[-1])}")
        elif not line.strip() and rows:
            target = draft or _Draft(sentence_id or f"{name}:{number}")
            try:
                target.add(rows)
            except ValueError:
                raise InputError(f"{name}:{number - 1}: this sentence has a bad ID or HEAD") from None
            if target is not draft:
                yield NamedText(target.id, target.text), target.sentences
            rows, sentence_id = [], ""
    if draft and draft.sentences:
        yield NamedText(draft.id, draft.text), draft.sentences


def format_conllu(document: NamedText, sentences: list[Sentence]) -> str:
    """Write a document's parsed sentences as CoNLL-U."""
    name = " ".join(str(document.id).split())
    lines = [f"# newdoc id = {name}"] if sentences else []
    for number, sentence in enumerate(sentences, 1):
        text = " ".join(document.text[sentence[0].start : sentence[-1].end].split())
        lines += [f"# sent_id = {name.replace(' ', '_')}-{number}", f"# text = {text}"]
        for index, token in enumerate(sentence, 1):
            misc = "SpaceAfter=No" if document.text[token.end : token.end + 1].strip() else "_"
            columns = (index, token.text, token.lemma, token.upos, token.xpos, "_", token.head, token.deprel, "_", misc)
            lines.append("\t".join(map(str, columns)))
        lines.append("")
    return "".join(line + "\n" for line in lines)
