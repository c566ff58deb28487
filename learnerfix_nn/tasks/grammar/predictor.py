"""Correcting text with a trained tagger, and listing its hypotheses."""

import operator
from collections.abc import Callable, Iterable, Sequence
from copy import copy
from dataclasses import replace
from functools import cache
from itertools import chain
from statistics import mean
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.corrector import EnglishCorrector
from learnerfix_nn.english.reading.document import Reading
from learnerfix_nn.english.reading.writing import WrittenSentence, text_edits
from learnerfix_nn.english.rules.edit_guard import EditGuard
from learnerfix_nn.english.rules.not_words import code_and_acronyms
from learnerfix_nn.english.words.house_style import Dictionary, HouseStyle
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.errors import InputError
from learnerfix_nn.feedback.categories import Names, chosen_categories
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.predictor import check_threshold, regroup
from learnerfix_nn.scoring.calibration import Calibration
from learnerfix_nn.tasks.grammar.decoding import PASSES, CalibratedTagger, Decoder, Decoding, Passage, Rescorer
from learnerfix_nn.tasks.grammar.model import build_model
from learnerfix_nn.tasks.grammar.nbest import nbest_list
from learnerfix_nn.tasks.grammar.passages import join_fragments
from learnerfix_nn.tasks.grammar.proposals import Proposer
from learnerfix_nn.tasks.grammar.spellings import spellings
from learnerfix_nn.text.document import Analyzer, Sentence
from learnerfix_nn.text.edits import Correction, Edit


class GrammarCorrector(EnglishCorrector):
    """Corrects errors of every kind, but for the spelling of unknown words unless the tagger has that head."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        analyzer: Callable[[], Analyzer],
        threshold: float | None = None,
        only: Names = (),
        ignore: Names = (),
        dictionary: Dictionary = (),
        variety: str | None = None,
    ) -> None:
        check_threshold(threshold)
        self.categories = chosen_categories(only, ignore)
        self._style = HouseStyle(dictionary, variety)
        tuned = checkpoint.settings["tuned"]
        self.threshold: float = tuned["threshold"] if threshold is None else threshold
        self.fingerprint = f"{checkpoint.fingerprint} {runtime.precision}"
        self.propose = Proposer(checkpoint.model(build_model, runtime), runtime)
        self.states = self.propose.states
        self._taggers = [CalibratedTagger(self.propose, Calibration(**tuned["calibration"]))]
        self.in_correct: dict[str, Any] | None = tuned.get("correct")  # What was fitted on that pipeline's output,
        self.in_best: dict[str, Any] | None = tuned.get("best")  # and on its output with the reranker.
        self.rescore: Rescorer | None = None
        self._reads_passages = checkpoint.settings.get("passages", False)
        self._passes: int = checkpoint.settings.get("passes", PASSES)
        self._respells = self.propose.respells
        self._analyzer = cache(analyzer)  # N-best lists need none.

    def parser(self) -> Analyzer:
        return self._analyzer()

    def joined_by(self, others: Sequence["GrammarCorrector"]) -> "GrammarCorrector":
        """Give an ensemble, which averages its members' confidences and their thresholds."""
        ensemble, members = copy(self), [self, *others]
        ensemble._taggers = [tagger for member in members for tagger in member._taggers]
        ensemble._reads_passages = all(member._reads_passages for member in members)
        ensemble._passes = max(member._passes for member in members)
        ensemble._respells = all(member._respells for member in members)
        ensemble.threshold = mean(member.threshold for member in members)
        ensemble.in_correct = ensemble.in_best = None
        return ensemble

    def first_pass(self, texts: Sequence[str]) -> list[list[Edit]]:
        """Give every edit that has any likelihood in each text as it was written. They may overlap."""
        readings = [Reading(text) for text in texts]
        documents = [self._guards(reading) for reading in readings]
        guards = list(chain(*documents))
        proposals = Decoder(self._taggers, self.threshold).first_pass(_passages(guards))
        edits = (
            [
                edit
                for proposal, confidence in found.items()
                for edit in text_edits(guard.sentence, {proposal: confidence})
            ]
            for guard, found in zip(guards, proposals, strict=True)
        )
        return [
            reading.restore(chain(*found)) for reading, found in zip(readings, regroup(edits, documents), strict=True)
        ]

    def nbest(self, sentences: Sequence[str], size: int) -> list[list[tuple[str, float]]]:
        """Give each sentence at most `size` distinct corrections with their log-probabilities, best first."""
        if size < 1:
            raise InputError(f"an n-best list needs at least one hypothesis, not {size}")
        readings = [Reading(text) for text in sentences]
        documents = [self._guards(reading) for reading in readings]
        decodings = regroup(self._decode(list(chain(*documents))), documents)
        return [
            nbest_list(reading, [guard.sentence for guard in guards], found, self.threshold, size)
            for reading, guards, found in zip(readings, documents, decodings, strict=True)
        ]

    def correct(self, readings: Sequence[Reading]) -> list[Correction]:
        documents = [self._guards(reading) for reading in readings]
        guards = list(chain(*documents))
        edits = (
            text_edits(guard.sentence, found.edits) for guard, found in zip(guards, self._decode(guards), strict=True)
        )
        return [self._result(r, chain(*found)) for r, found in zip(readings, regroup(edits, documents), strict=True)]

    def _result(self, reading: Reading, edits: Iterable[Edit]) -> Correction:
        respelt = (replace(self._style.respell_edit(edit), kind="grammar") for edit in edits)
        return Correction(
            reading.source, reading.restore(edit for edit in respelt if edit.original != edit.replacement)
        )

    def _guards(self, reading: Reading) -> list[EditGuard]:
        guards = []
        for tokens in join_fragments(reading.text, reading.sentences) if self._reads_passages else reading.sentences:
            listed = [self._style.accepts(token.text) and not english().lists(token.text.lower()) for token in tokens]
            protected = list(map(operator.or_, reading.protected(tokens), listed))
            is_item = reading.opens_list_item(tokens[0].start)
            sentence = WrittenSentence(reading.text, tokens)
            misspelt = _misspelt(sentence, tokens) if self._respells else ()
            guards.append(EditGuard(sentence, protected, is_item, misspelt))
        return guards

    def _decode(self, guards: list[EditGuard]) -> list[Decoding]:
        return Decoder(self._taggers, self.threshold, self._passes, self.rescore).decode(_passages(guards))


def _misspelt(sentence: WrittenSentence, tokens: Sentence) -> list[int]:
    unknown = spellings(sentence.words)
    fixed = code_and_acronyms(sentence.text, tokens) if unknown else []
    return [index for index in unknown if not fixed[index]]


def _passages(guards: Sequence[EditGuard]) -> list[Passage]:
    return [Passage(guard.sentence.words, guard.permits) for guard in guards]
