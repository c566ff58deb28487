"""Measuring a grammar model: exact edits in corrected essays, and false alarms in text that needs none."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.corpora.cache import shards
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.corpora.sentences import with_tokens
from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.reading.tokenise import natural_gaps, tokenise
from learnerfix_nn.english.reading.writing import WrittenSentence, text_edits
from learnerfix_nn.feedback.comparing import compared
from learnerfix_nn.feedback.explain import category_of
from learnerfix_nn.files.markup import Typeset
from learnerfix_nn.reports.analysis import Mistakes, write_errors, write_predictions
from learnerfix_nn.reports.plain import fields_of
from learnerfix_nn.scoring.spans import f_score, percent
from learnerfix_nn.tasks.grammar.predictor import GrammarCorrector
from learnerfix_nn.text.document import Analyzer, Token, plain_words
from learnerfix_nn.text.edits import Correction, Edit, splice
from learnerfix_nn.text.token_edits import Words, apply_edits, minimal_edits
from learnerfix_nn.training.contract import Metrics


def evaluate(corrector: GrammarCorrector, documents: Dataset, folder: Path) -> Metrics:
    """Score a tagger alone."""
    return score_corrector(corrector, corrector.parser(), documents, folder)


def score_corrector(corrector: EnglishCorrector, analyzer: Analyzer, documents: Dataset, folder: Path) -> Metrics:
    """Score any corrector's exact edits on whole essays, by category, and count its edits in prose."""
    results = [result for shard in shards(documents) for result in corrector([row["text"] for row in shard])]
    write_predictions(folder, documents["id"], map(fields_of, results))
    corrected = list(zip(documents, results, strict=True))
    figures: Metrics = {}
    if triples := [
        triple for document, result in corrected if document["edits"] for triple in _judged(document, result)
    ]:
        sources, targets, outputs = zip(*triples, strict=True)
        sentences = list(map(_written, sources))
        gold, predicted = _edits(sentences, targets, analyzer), _edits(sentences, outputs, analyzer)
        figures |= _scores(gold, predicted)
        write_errors(folder, map(_mistakes, sentences, gold, predicted))
    prose = [result for document, result in corrected if not document["edits"]]
    if words := sum(len(result.text.split()) for result in prose):
        figures["false_alarms_per_1000"] = round(1000 * sum(len(result.edits) for result in prose) / words, 2)
    return figures


def _judged(document: Record, result: Correction) -> Iterator[tuple[Words, Words, Words]]:
    """Each wholly corrected sentence: as it was written, as the annotator left it, and as the corrector did."""
    for sentence, corrected in with_tokens(document):
        start, end = sentence[0].start, sentence[-1].end
        inside = [edit.shifted(-start) for edit in result.edits if start <= edit.start and edit.end <= end]
        yield corrected.words, apply_edits(*corrected), plain_words(tokenise(splice(result.text[start:end], inside)))


def _mistakes(sentence: WrittenSentence, gold: list[Edit], predicted: list[Edit]) -> Mistakes:
    shared = set(map(_key, gold)) & set(map(_key, predicted))
    return Mistakes(
        sentence.text, *([edit for edit in edits if _key(edit) not in shared] for edits in (gold, predicted))
    )


def _key(edit: Edit) -> tuple[int, int, str]:
    return edit.start, edit.end, edit.replacement


def _written(words: Words) -> WrittenSentence:
    text, tokens = "", []
    for gap, word in zip(natural_gaps(words), words, strict=True):
        text += gap + word
        tokens.append(Token(len(text) - len(word), len(text), word))
    return WrittenSentence(text, tokens)


def _edits(sentences: Sequence[WrittenSentence], targets: Sequence[Words], analyzer: Analyzer) -> list[list[Edit]]:
    """The annotators' corrections and ours go through one aligner, and get their categories by the same rules."""
    results = [
        Correction(sentence.text, text_edits(sentence, dict.fromkeys(minimal_edits(sentence.words, target), 1.0)))
        for sentence, target in zip(sentences, targets, strict=True)
    ]
    found = compared([Reading(Typeset(sentence.text)) for sentence in sentences], results, analyzer)
    return [[replace(edit, category=category_of(edit, change)) for edit, change in changes] for changes in found]


def _scores(gold: list[list[Edit]], predicted: list[list[Edit]]) -> Metrics:
    wanted = Counter(edit.category for edits in gold for edit in edits)
    made: Counter[str] = Counter()
    hits: Counter[str] = Counter()
    for right, edits in zip(gold, predicted, strict=True):
        category_of = {_key(edit): edit.category for edit in right}
        for edit in edits:
            hit = category_of.get(_key(edit))
            made[hit or edit.category] += 1
            hits[hit or edit.category] += hit is not None
    figures: Metrics = {
        "gold": wanted.total(),
        "proposed": made.total(),
        "precision": percent(hits.total(), made.total()),
        "recall": percent(hits.total(), wanted.total()),
        "f0.5": f_score(hits.total(), made.total(), wanted.total(), 0.5),
    }
    for name, count in wanted.most_common():
        figures |= {f"{name}_precision": percent(hits[name], made[name]), f"{name}_recall": percent(hits[name], count)}
    return figures
