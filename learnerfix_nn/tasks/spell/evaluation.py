"""Measuring a spelling model: corrections on essays, and tags on treebanks."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from itertools import islice
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.english.lexicon import english
from learnerfix_nn.english.tokenise import split_sentences
from learnerfix_nn.scoring.spans import Gold, Verdict, f_score, percent, score_spans
from learnerfix_nn.tasks.spell.candidates import Proposer
from learnerfix_nn.tasks.spell.predictor import SpellCorrector
from learnerfix_nn.tasks.spell.results import Decision, collect
from learnerfix_nn.tasks.spell.speller import Lattice, Speller
from learnerfix_nn.tasks.spell.supervision import is_misspelling, is_respacing, is_wide, is_word_form
from learnerfix_nn.text.document import from_rows
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.training.contract import Metrics


class Reference:
    """A corpus's lattices, and what is right in them."""

    def __init__(self, documents: Iterable[Record], speller: Speller, proposer: Proposer, tags: Sequence[str]) -> None:
        self._tags = tags
        self._essays: list[Record] = []
        self._sentence_counts: list[int] = []
        self.essay_lattices: list[Lattice] = []
        self.treebank_lattices: list[Lattice] = []
        for document in documents:
            text = document["text"]
            if document["sentences"]:
                self.treebank_lattices += speller.lattices(text, from_rows(document["sentences"]), proposer)
            else:
                sentences = split_sentences(text)
                self._essays.append(document)
                self._sentence_counts.append(len(sentences))
                self.essay_lattices += speller.lattices(text, sentences, proposer)
        self.narrow = [_gold(essay, is_misspelling) for essay in self._essays]
        self.wide = [_gold(essay, is_wide) for essay in self._essays]

    def edits(self, decisions: Sequence[Decision]) -> list[list[Edit]]:
        remaining = iter(decisions)
        return [
            collect(essay["text"], list(islice(remaining, count)), self._tags).edits
            for essay, count in zip(self._essays, self._sentence_counts, strict=True)
        ]

    def xpos(self, decisions: Sequence[Decision]) -> float:
        """A gold word that the path splits or joins gets the first tag over it."""
        right = [
            self._tags[steps[0][1]] == token.xpos
            for decision in decisions
            for reading, steps in decision.path()
            for token in decision.graph.sentence[reading.first : reading.stop]
        ]
        return round(100 * sum(right) / len(right), 2)

    def in_lattice(self, golds: Sequence[Gold]) -> float:
        """How often the right correction is among the candidates at all."""
        lattices, found = iter(self.essay_lattices), 0
        for gold, count in zip(golds, self._sentence_counts, strict=True):
            offered = {
                (graph.sentence[node.reading.first].start, node.reading.written, node.reading.words)
                for graph, _ in islice(lattices, count)
                for node in graph.nodes
            }
            found += sum(
                (edit.start, edit.original.lower(), edit.replacement.lower()) in offered for edit in gold.edits
            )
        return percent(found, sum(len(gold.edits) for gold in golds))


def evaluate(corrector: SpellCorrector, documents: Dataset, folder: Path) -> Metrics:
    speller = corrector.speller
    reference = Reference(documents, speller, corrector.proposer, corrector.tags)
    figures: Metrics = {}
    if reference.essay_lattices:
        edits = reference.edits(speller.decide(reference.essay_lattices, corrector.weights))
        for name, golds in (("spell", reference.narrow), ("wide", reference.wide)):
            scores = score_spans(golds, edits) | {"in_lattice": reference.in_lattice(golds)}
            figures |= {f"{name}_{measure}": value for measure, value in scores.items()}
        figures |= _by_kind(reference.wide, edits)
    if reference.treebank_lattices and speller.model.mode != "spelling":
        figures["xpos"] = reference.xpos(speller.decide(reference.treebank_lattices, corrector.weights))
    return figures


def _gold(essay: Record, wanted: Callable[[Edit], bool]) -> Gold:
    text, edits, others = essay["text"], [], []
    for marked in essay["edits"]:
        start, end, replacement = marked["start"], marked["end"], marked["replacement"]
        edit = Edit(start, end, text[start:end], replacement or "", marked["kind"])
        if replacement is not None and wanted(edit):
            edits.append(edit)
        else:
            others.append((start, end))
    return Gold(text, edits, others)


def _by_kind(golds: Sequence[Gold], predictions: Sequence[Sequence[Edit]]) -> Metrics:
    """A prediction is of the kind of the gold edit that it touches, or else of the kind that it looks like."""
    wanted: Counter[str] = Counter(_kind(edit) for gold in golds for edit in gold.edits)
    proposed: Counter[str] = Counter()
    right: Counter[str] = Counter()
    for gold, edits in zip(golds, predictions, strict=True):
        for edit, verdict in zip(edits, gold.judge(edits), strict=True):
            kind = _kind(
                next((other for other in gold.edits if other.start < edit.end and edit.start < other.end), edit)
            )
            proposed[kind] += verdict != Verdict.NOT_JUDGED
            right[kind] += verdict == Verdict.CORRECTED
    figures: Metrics = {}
    for kind in sorted(wanted):
        figures[f"{kind}_gold"] = wanted[kind]
        figures[f"{kind}_precision"] = percent(right[kind], proposed[kind])
        figures[f"{kind}_recall"] = percent(right[kind], wanted[kind])
        figures[f"{kind}_f1"] = f_score(right[kind], proposed[kind], wanted[kind])
    return figures


def _kind(edit: Edit) -> str:
    if is_respacing(edit):
        return "spacing"
    if is_word_form(edit):
        return "word_form"
    return "real_word" if all(map(english().knows, edit.original.lower().split())) else "non_word"
