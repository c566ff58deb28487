"""Measuring a spelling model: corrections on essays, and tags on treebanks."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.corpora.schema import Record, corrections
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.english.words.house_style import HouseStyle
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.predictor import regroup
from learnerfix_nn.reports.analysis import Mistakes, write_errors, write_predictions
from learnerfix_nn.reports.plain import fields_of
from learnerfix_nn.scoring.spans import Gold, Verdict, f_score, percent, score_spans
from learnerfix_nn.tasks.spell.candidates import Candidate, CandidateGenerator
from learnerfix_nn.tasks.spell.data.supervision import is_misspelling, is_respacing, is_wide, is_word_form
from learnerfix_nn.tasks.spell.decoder import Example, LatticeDecoder
from learnerfix_nn.tasks.spell.lattice import Lattice
from learnerfix_nn.tasks.spell.predictor import SpellCorrector
from learnerfix_nn.tasks.spell.results import Decoding, collect
from learnerfix_nn.text.document import Sentence, from_rows
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.training.contract import Metrics


class GoldCorpus:
    """A corpus's lattices, and what is right in them."""

    def __init__(
        self, documents: Iterable[Record], decoder: LatticeDecoder, generator: CandidateGenerator, tags: Sequence[str]
    ) -> None:
        self._tags = tags
        self.essays: list[Record] = []
        self._sentences: list[list[Sentence]] = []
        self.essay_examples: list[Example] = []
        self.treebank_examples: list[Example] = []
        for document in documents:
            text = document["text"]
            if document["sentences"]:
                self.treebank_examples += decoder.examples(text, from_rows(document["sentences"]), generator)
            else:
                sentences = split_sentences(text)
                self.essays.append(document)
                self._sentences.append(sentences)
                self.essay_examples += decoder.examples(text, sentences, generator)
        self.essay_examples = decoder.with_tagger_states(self.essay_examples)
        self.treebank_examples = decoder.with_tagger_states(self.treebank_examples)
        self.narrow = [gold_of(essay, is_misspelling) for essay in self.essays]
        self.wide = [gold_of(essay, is_wide) for essay in self.essays]

    def edits(self, decodings: Sequence[Decoding]) -> list[list[Edit]]:
        """Turn the sentences' decodings into each essay's edits."""
        by_essay = zip(self.essays, regroup(decodings, self._sentences), strict=True)
        return [collect(essay["text"], found, self._tags, HouseStyle()).edits for essay, found in by_essay]

    def xpos(self, decodings: Sequence[Decoding]) -> float:
        """A gold word that the path splits or joins gets the first tag over it."""
        right = [
            self._tags[steps[0].tag] == token.xpos
            for decoding in decodings
            for candidate, steps in decoding.path()
            for token in decoding.lattice.sentence[candidate.first : candidate.stop]
        ]
        return round(100 * sum(right) / len(right), 2)

    def right_candidates(self) -> Iterator[set[Candidate]]:
        """Give each sentence's candidates that the annotator made too, for whatever reason."""
        for essay, examples in zip(self.essays, regroup(self.essay_examples, self._sentences), strict=True):
            wanted = set(map(_edit_key, corrections(essay)))
            for lattice, _ in examples:
                yield {node.candidate for node in lattice.nodes if _candidate_key(lattice, node.candidate) in wanted}

    def in_lattice(self, golds: Sequence[Gold]) -> float:
        """How often the right correction is among the candidates at all."""
        found = 0
        for gold, examples in zip(golds, regroup(self.essay_examples, self._sentences), strict=True):
            offered = {_candidate_key(lattice, node.candidate) for lattice, _ in examples for node in lattice.nodes}
            found += sum(_edit_key(edit) in offered for edit in gold.edits)
        return percent(found, sum(len(gold.edits) for gold in golds))


def evaluate(corrector: SpellCorrector, documents: Dataset, folder: Path) -> Metrics:
    """Score a corrector's edits on essays, and its tags on treebanks."""
    decoder = corrector.decoder
    gold_corpus = GoldCorpus(documents, decoder, corrector.generator, corrector.tags)
    figures: Metrics = {}
    if gold_corpus.essay_examples:
        results = corrector([gold.text for gold in gold_corpus.wide])
        edits = [result.edits for result in results]
        write_predictions(folder, [essay["id"] for essay in gold_corpus.essays], map(fields_of, results))
        judged = zip(gold_corpus.wide, edits, strict=True)
        write_errors(folder, (Mistakes(gold.text, *gold.unmatched(made)) for gold, made in judged), _kind)
        for name, golds in (("spell", gold_corpus.narrow), ("wide", gold_corpus.wide)):
            scores = score_spans(golds, edits) | {"in_lattice": gold_corpus.in_lattice(golds)}
            figures |= {f"{name}_{measure}": value for measure, value in scores.items()}
        figures |= _by_kind(gold_corpus.wide, edits)
    if gold_corpus.treebank_examples and decoder.model.mode != "spelling":
        figures["xpos"] = gold_corpus.xpos(decoder.decode(gold_corpus.treebank_examples, corrector.bias))
    return figures


def _edit_key(edit: Edit) -> tuple[int, str, str]:
    return edit.start, edit.original.lower(), edit.replacement.lower()


def _candidate_key(lattice: Lattice, candidate: Candidate) -> tuple[int, str, str]:
    return lattice.sentence[candidate.first].start, candidate.written, candidate.text


def gold_of(essay: Record, wanted: Callable[[Edit], bool]) -> Gold:
    """Part an essay's marked edits into those that are wanted and the rest."""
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
            touched = (other for other in gold.edits if other.start < edit.end and edit.start < other.end)
            kind = _kind(next(touched, edit))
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
