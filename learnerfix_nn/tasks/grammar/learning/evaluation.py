"""Measuring a grammar model: exact edits in corrected essays, and false alarms in text that needs none."""

from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from datasets import Dataset

from learnerfix_nn.english.reading.tokenise import natural_gaps, tokenise
from learnerfix_nn.english.reading.writing import WrittenSentence, text_edits
from learnerfix_nn.feedback.explain import with_feedback
from learnerfix_nn.scoring.spans import f_score, percent
from learnerfix_nn.tasks.grammar.data.curriculum import sentence_pairs
from learnerfix_nn.tasks.grammar.predictor import GrammarCorrector
from learnerfix_nn.text.document import Analyzer, Token
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.token_edits import Words, minimal_edits
from learnerfix_nn.training.contract import Metrics


def evaluate(corrector: GrammarCorrector, documents: Dataset, folder: Path) -> Metrics:
    """Score a corrector's exact edits on essays, by category, and count its edits in prose."""
    pairs = [pair for document in documents if document["edits"] for pair in sentence_pairs(document)]
    prose = [document["text"] for document in documents if not document["edits"]]
    figures: Metrics = {}
    if pairs:
        sentences = [_written(pair.source) for pair in pairs]
        results = corrector([sentence.text for sentence in sentences])
        corrected = [tuple(token.text for token in tokenise(result.corrected)) for result in results]
        gold = _edits(sentences, [pair.target for pair in pairs], corrector.analyzer())
        figures |= _scores(gold, _edits(sentences, corrected, corrector.analyzer()))
    if words := sum(len(text.split()) for text in prose):
        figures["false_alarms_per_1000"] = round(1000 * sum(len(r.edits) for r in corrector(prose)) / words, 2)
    return figures


def _written(words: Words) -> WrittenSentence:
    text, tokens = "", []
    for gap, word in zip(natural_gaps(words), words, strict=True):
        text += gap + word
        tokens.append(Token(len(text) - len(word), len(text), word))
    return WrittenSentence(text, tokens)


def _edits(sentences: Sequence[WrittenSentence], targets: Sequence[Words], analyzer: Analyzer) -> list[list[Edit]]:
    """The annotators' corrections and ours go through one aligner, and get their categories by the same rules."""
    edits = [
        text_edits(sentence, dict.fromkeys(minimal_edits(sentence.words, target), 1.0))
        for sentence, target in zip(sentences, targets, strict=True)
    ]
    return with_feedback(sentences, edits, analyzer)


def _scores(gold: list[list[Edit]], predicted: list[list[Edit]]) -> Metrics:
    wanted = Counter(edit.category for edits in gold for edit in edits)
    made: Counter[str] = Counter()
    hits: Counter[str] = Counter()
    for right, edits in zip(gold, predicted, strict=True):
        category_of = {(edit.start, edit.end, edit.replacement): edit.category for edit in right}
        for edit in edits:
            hit = category_of.get((edit.start, edit.end, edit.replacement))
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
