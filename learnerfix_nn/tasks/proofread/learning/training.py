"""Training in stages: the retriever and the scorer, and with a language model then the slip detector and the check."""

import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict
from functools import partial
from itertools import chain
from pathlib import Path
from random import Random
from typing import Any

from datasets import Dataset, concatenate_datasets
from safetensors.torch import save
from torch import nn

from learnerfix_nn.checkpoint.folder import Checkpoint, load_weights, trained_weights
from learnerfix_nn.corpora.cache import cached
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.backbones import MaskedWordHead, masked_word_head
from learnerfix_nn.layers.building import place
from learnerfix_nn.layers.encoder import EncoderSettings, pinned
from learnerfix_nn.reports.analysis import write_predictions
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.proofread.analysed_cases import FOLDS, UNSEEN_FOLDS, AnalysedCase, EmbeddingCache, embed_cases
from learnerfix_nn.tasks.proofread.case_index import CaseIndex
from learnerfix_nn.tasks.proofread.learning.check_training import CheckTraining, case_examples, slip_examples
from learnerfix_nn.tasks.proofread.learning.evaluation import TOP, measure, within_top
from learnerfix_nn.tasks.proofread.learning.material import Material
from learnerfix_nn.tasks.proofread.learning.retriever_training import RetrieverTraining
from learnerfix_nn.tasks.proofread.learning.scorer_training import ScorerTraining, scorer_examples
from learnerfix_nn.tasks.proofread.learning.slip_training import SlipTraining, detector_examples, generated
from learnerfix_nn.tasks.proofread.learning.trials import Trial, jackknifed, on_finished
from learnerfix_nn.tasks.proofread.model import ReadingModel, build_model
from learnerfix_nn.tasks.proofread.predictor import Proofreader
from learnerfix_nn.tasks.proofread.rewrite import rewrites
from learnerfix_nn.tasks.proofread.suggesting import Suggester
from learnerfix_nn.training.contract import Metrics, Setup, Stage
from learnerfix_nn.training.examples import EXAMPLE
from learnerfix_nn.training.start import take_weights

_JAPANESE_PIECE = re.compile(r".*[、-ヿ㐀-鿿].*|[!-~▁]")
_CHECK_SHARE = 4  # One finished sentence in so many is kept for the check.
_ENOUGH_DEV_SENTENCES, _MOST_DEV_SENTENCES = 1000, 1500


class ProofreadTraining:
    """It trains every stage but the last, and hands that one to the harness."""

    monitor = "f0.5"
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        self._setup, self._train, self._dev = setup, Material.of(setup.train), Material.of(setup.dev)
        self._whole = self._new_model()
        self._suggester = Suggester(self._whole, setup.runtime)
        self._key = self._train_retriever()  # Of all that has been trained so far.
        cache, embed = EmbeddingCache(self._key), self._suggester.embed
        self._histories = {name: embed_cases(cases, embed, cache) for name, cases in self._train.histories.items()}
        everything = list(chain(*self._histories.values()))  # For dev cases from some other folder.
        self._dev_sets = [
            (cases, CaseIndex(self._histories.get(n, everything))) for n, cases in self._dev.histories.items()
        ]
        finished = Random(0).sample(self._train.finished, len(self._train.finished))
        self._finished, self._kept_for_check = _shared_out(finished)
        self._last: Stage
        if isinstance(self._whole, ReadingModel):
            if setup.settings["train_scorer"]:
                self._fit("scorer", self._scorer_stage())
            self._train_detector(self._whole)
            self._last = self._check_stage(self._whole)
        else:
            self._last = self._scorer_stage()
        self.model = self._last.model

    def examples(self, epoch: int) -> Dataset:
        return self._last.examples(epoch)

    def validate(self) -> Metrics:
        return self._last.validate()

    def checkpoint(self) -> Checkpoint:
        tuned = {"slip_thresholds": self._last.slip_thresholds} if isinstance(self._last, CheckTraining) else {}
        return Checkpoint("proofread", self._settings | tuned, self._vocabulary, trained_weights(self._whole))

    def _new_model(self) -> Any:
        setup, start = self._setup, self._setup.start
        encoder = asdict(setup.encoder) if setup.encoder else None
        self._settings: dict[str, Any] = {"evidence": setup.settings["evidence"], "encoder": encoder}
        self._vocabulary: dict[str, Any] = {"pieces": setup.pieces()}
        if not setup.settings["train_scorer"] and (setup.settings["train_retriever"] or not start):
            raise InputError("task.train_scorer=false needs task.start_from, and task.train_retriever=false")
        head = None
        if setup.settings["formula"]:
            if encoder or setup.settings["language_model"]:
                raise InputError("task.formula reads no encoder: add encoder=none, and no task.language_model")
            self._settings["formula"] = setup.settings["formula"]
        elif start and start.settings.get("language_model"):  # Its check was trained on that one's scores.
            self._settings["language_model"], self._vocabulary = start.settings["language_model"], start.vocabulary
        elif setup.settings["language_model"]:
            head = self._choose_language_model(setup.settings["language_model"])
        if "language_model" in self._settings:
            self._settings["reads_cases"] = setup.settings["reads_cases"] or bool(
                start and start.settings.get("reads_cases")
            )
        model = build_model(self._settings, self._vocabulary)
        started: nn.Module = model
        if head and isinstance(model, ReadingModel):
            model.language_model.take_head(head)
            started = model.scorer
        if start:
            take_weights(started, start.weights)
        place(model, setup.runtime, training=True)
        return model.eval()

    def _choose_language_model(self, name: str) -> MaskedWordHead:
        settings = pinned(EncoderSettings(name, tuned_layers=0))
        head = masked_word_head(name, settings.revision)
        if not head or head.tokenizer.mask_token_id is None:
            raise InputError(f"task.language_model={name} is no masked language model: try FacebookAI/xlm-roberta-base")
        japanese = sorted(i for piece, i in head.tokenizer.get_vocab().items() if _JAPANESE_PIECE.fullmatch(piece))
        self._settings["language_model"] = asdict(settings)
        self._vocabulary |= {"mask": head.tokenizer.mask_token_id, "japanese": japanese}
        return head

    def _fit(self, name: str, stage: Stage) -> None:
        """Train a part, and round its weights as they will be stored."""
        self._setup.fit(name, stage, self._setup.settings[f"{name}_trainer"])
        load_weights(stage.model.eval(), trained_weights(stage.model))

    def _train_retriever(self) -> str:
        retriever, runtime = self._suggester.scorer.retriever, self._setup.runtime
        if retriever and self._setup.settings["train_retriever"]:
            seen = [analysed for analysed in _analysed(self._train) if analysed.fold not in UNSEEN_FOLDS]
            self._fit("retriever", RetrieverTraining(retriever, seen, _analysed(self._dev), runtime))
        return digest(_weights(retriever), self._settings["encoder"], runtime.precision)

    def _examples(self, rows: Callable[[], Iterable[dict[str, Any]]], *made_of: Any) -> Dataset:
        return cached("examples", digest(self._key, source_digest(), made_of), EXAMPLE, rows)

    def _from_trials(
        self, rows: Callable[..., Iterable[dict[str, Any]]], folds: range, most: int | None, finished: Sequence[str]
    ) -> list[Dataset]:
        """`rows` gets some trials, and whether their sentences are new to the retriever."""
        parts, general = [], self._setup.settings["general_histories"]
        for name, history in self._histories.items():
            cases = list(map(asdict, self._train.histories[name]))
            for fold in folds:
                trials = jackknifed(history, fold, most)
                parts.append(self._examples(partial(rows, trials, fold in UNSEEN_FOLDS), cases, fold, most))
            if finished and name in general:
                parts.append(self._examples(partial(rows, on_finished(history, finished), True), cases, finished))
        return parts

    def _scorer_stage(self) -> ScorerTraining:
        def rows(trials: Iterable[Trial], are_new: bool) -> Iterable[dict[str, Any]]:
            return scorer_examples(trials, self._suggester.embed if are_new else None, self._setup.runtime)

        parts = self._from_trials(rows, range(FOLDS), None, self._finished[: len(self._kept_for_check)])
        return ScorerTraining(self._suggester.scorer, concatenate_datasets(parts), self._dev_sets, self._setup.runtime)

    def _train_detector(self, model: ReadingModel) -> None:
        settings, runtime = self._setup.settings, self._setup.runtime
        if not (model.detector and model.scorer.retriever and (settings["slip_rounds"] or self._train.slips)):
            return
        # The retriever learned to see no error in the other corrected sentences, which would give their slips away.
        cases = (analysed for history in self._histories.values() for analysed, _ in history)
        unseen = dict.fromkeys(analysed.after.text for analysed in cases if analysed.fold in UNSEEN_FOLDS)
        sentences, dev = [*self._finished, *unseen], self._dev_sentences()
        real = _shared_out(self._train.slips[: settings["real_slips"]])[0]
        encode = partial(
            detector_examples,
            encoder=model.scorer.retriever.encoder,
            runtime=runtime,
            key=digest(self._key, source_digest()),
        )
        slipped = [*generated(sentences, round(settings["slip_rounds"] * len(sentences))), *real]
        self._fit("slip", SlipTraining(model.detector, encode(slipped), encode(generated(dev, len(dev))), runtime))

    def _check_stage(self, model: ReadingModel) -> CheckTraining:
        settings, suggester, start = self._setup.settings, self._suggester, self._setup.start
        self._key = digest(self._key, _weights(model.scorer), self._settings["language_model"], model.check.reads_cases)
        most, finished = settings["checked_cases"] // len(UNSEEN_FOLDS), self._kept_for_check
        parts = self._from_trials(lambda trials, _: case_examples(trials, suggester), UNSEEN_FOLDS, most, finished)
        if model.detector:
            real = _shared_out(self._train.slips[: settings["real_slips"]])[1][: settings["checked_cases"]]
            finished = finished or [case.after for case in chain(*self._train.histories.values())][:most]
            rows = partial(slip_examples, finished, real, suggester)
            parts.append(self._examples(rows, _weights(model.detector), finished, [text for text, _ in real]))
        dev = self._dev_sentences() if model.detector else []
        # A user's few dev sentences can show that a start's threshold is too low, but not that it is too high.
        least = start.settings.get("slip_thresholds", {}) if start and len(dev) < _ENOUGH_DEV_SENTENCES else {}
        return CheckTraining(model.check, suggester, concatenate_datasets(parts), self._dev_sets, dev, least)

    def _dev_sentences(self) -> list[str]:
        corrected = [case.after for case in chain(*self._dev.histories.values())]
        return (self._dev.finished or corrected)[:_MOST_DEV_SENTENCES]


def _shared_out(items: Sequence[Any]) -> tuple[list[Any], list[Any]]:
    """Those for the scorer and the detector, and those for the check."""
    return [item for i, item in enumerate(items, 1) if i % _CHECK_SHARE], list(items[_CHECK_SHARE - 1 :: _CHECK_SHARE])


def _weights(module: nn.Module | None) -> str:
    return digest(save(trained_weights(module)) if module else b"")


def _analysed(material: Material) -> list[AnalysedCase]:
    return [AnalysedCase.of(case) for case in chain(*material.histories.values())]


def evaluate(proofreader: Proofreader, documents: Dataset, folder: Path) -> Metrics:
    """Score a proofreader on cases that its history does not hold."""
    held_out = proofreader.score_cases(list(chain(*Material.of(documents).histories.values())))
    threshold = proofreader.threshold
    outputs = (rewrites(case.before, offered, threshold, 1)[0].of(case.before) for case, offered, _ in held_out)
    records = (
        {"text": case.before, "corrected": output} for (case, _, _), output in zip(held_out, outputs, strict=True)
    )
    write_predictions(folder, [case.source for case, _, _ in held_out], records)
    return measure(held_out, threshold) | {f"within_top_{TOP}": within_top(held_out, threshold), "threshold": threshold}
