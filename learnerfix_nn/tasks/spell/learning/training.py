"""Training on essays for their corrections and on treebanks for their tags, with λ tuned on dev."""

import random
from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import asdict
from functools import cached_property
from itertools import chain
from typing import Any

from datasets import Dataset, concatenate_datasets

from learnerfix_nn.checkpoint.folder import Checkpoint, trained_weights
from learnerfix_nn.corpora.cache import derive
from learnerfix_nn.corpora.columns import RECORD
from learnerfix_nn.corpora.schema import Record, corrected_text
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.building import place
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.spell.candidates import CandidateGenerator
from learnerfix_nn.tasks.spell.corpus_stats import CorpusStats
from learnerfix_nn.tasks.spell.data.drills import drill_documents
from learnerfix_nn.tasks.spell.data.generate import ErrorGenerator
from learnerfix_nn.tasks.spell.data.prose import excerpt, user_dictionary, with_loanwords
from learnerfix_nn.tasks.spell.data.supervision import GoldLabeller, confusions, is_mistaken_word, is_taught
from learnerfix_nn.tasks.spell.decoder import CorrectionBias, Example, LatticeDecoder
from learnerfix_nn.tasks.spell.learning.evaluation import GoldCorpus
from learnerfix_nn.tasks.spell.learning.tuning import tune
from learnerfix_nn.tasks.spell.predictor import build_model
from learnerfix_nn.text.document import Sentence, from_rows
from learnerfix_nn.text.edits import Edit
from learnerfix_nn.text.token_edits import state_width
from learnerfix_nn.training.contract import Metrics, Setup
from learnerfix_nn.training.examples import EXAMPLE, pack, with_frozen_states
from learnerfix_nn.training.start import take_weights

TAGS = """
    $ '' , -LRB- -RRB- . : ADD AFX CC CD DT EX FW GW HYPH IN JJ JJR JJS LS MD NFP NN NNP NNPS NNS PDT POS PRP PRP$
    RB RBR RBS RP SYM TO UH VB VBD VBG VBN VBP VBZ WDT WP WP$ WRB ``
""".split()  # noqa: SIM905
_TAG_INDEX = {tag: index for index, tag in enumerate(TAGS)}
_TYPOS_IN_PROSE = 0.015  # Of its words.


class SpellTraining:
    warmup_epochs = 0

    def __init__(self, setup: Setup) -> None:
        self._setup, encoder = setup, asdict(setup.encoder) if setup.encoder else None
        if setup.settings["model"]["tagger_states"] and not (encoder and setup.settings["tagger"]):
            raise InputError("task.model.tagger_states needs an encoder, for its word embeddings, and a task.tagger")
        self._stats = CorpusStats.from_json(setup.start.vocabulary["usage"]) if setup.start else CorpusStats()
        for document in setup.train:
            if not self._is_prose(document):
                self._stats.add(*_to_count(document))
        self._settings: dict[str, Any] = {"model": setup.settings["model"], "encoder": encoder}
        self._settings |= {"tagger": setup.settings["tagger"], "tuned": CorrectionBias()._asdict()}
        self._tagger = setup.tagger(setup.settings["tagger"]) if setup.settings["tagger"] else None
        self._vocabulary: dict[str, Any] = {"tags": TAGS, "usage": self._stats.to_json(), "pieces": setup.pieces()}
        states_from = self._tagger if setup.settings["model"]["tagger_states"] else None
        if states_from:
            self._vocabulary["tagger_width"] = state_width(states_from)
        self.model = build_model(self._settings, self._vocabulary)
        if setup.start:
            take_weights(self.model, setup.start.weights)
        place(self.model, setup.runtime, training=True)
        self._decoder = LatticeDecoder(self.model, setup.runtime, self._tagger)
        self._dev = GoldCorpus(setup.dev, self._decoder, CandidateGenerator(self._stats), TAGS)
        self._corrects = self.model.mode != "tagging" and bool(self._dev.essay_examples)
        self._tags = self.model.mode != "spelling" and bool(self._dev.treebank_examples)
        if not self._corrects and not self._tags:
            raise InputError(f"the dev data cannot measure a '{self.model.mode}' model: it needs essays, or a treebank")
        self.monitor = "wide_f1" if self._corrects else "xpos"

        key: list[Any] = [source_digest(), digest(self._vocabulary), setup.analyzer().fingerprint]
        key += [setup.encoder and (setup.encoder.name, setup.encoder.revision)]  # Only its subwords matter here.
        key += [states_from and states_from.fingerprint, self.model.mode == "tagging", self.model.weighs_forms]
        key += [setup.settings[name] for name in ("clean_share", "generated_share", "prose_share", "every_slip")]
        examples = derive(setup.train, self._make_examples, EXAMPLE, "examples", key)
        if setup.settings["drills"]:
            drills = derive(Dataset.from_list(drill_documents(), RECORD), self._make_drills, EXAMPLE, "examples", key)
            examples = concatenate_datasets([examples, drills])
        self._examples = with_frozen_states(examples, self.model.encoder, setup.runtime)

    @cached_property
    def _errors(self) -> ErrorGenerator:
        return ErrorGenerator(self._stats)

    def examples(self, epoch: int) -> Dataset:
        return self._examples

    def validate(self) -> Metrics:
        figures: Metrics = {}
        if self._corrects:
            tuned, figures = tune(self._dev, self._decoder, self._tagger)
            self._settings |= tuned
        bias = CorrectionBias(**self._settings["tuned"])
        if self._tags:
            figures["xpos"] = self._dev.xpos(self._decoder.decode(self._dev.treebank_examples, bias))
        return figures

    def checkpoint(self) -> Checkpoint:
        return Checkpoint("spell", self._settings, self._vocabulary, trained_weights(self.model))

    def _generator(self, stats: CorpusStats, user_words: Collection[str] = ()) -> CandidateGenerator:
        return CandidateGenerator(stats, user_words, self._setup.settings["every_slip"])

    def _stats_without(self, document: Record) -> CorpusStats:
        return self._stats.without(CorpusStats().add(*_to_count(document)))

    def _is_prose(self, document: Record) -> bool:
        return self._setup.settings["prose_share"] is not None and not document["edits"] and not document["sentences"]

    def _make_examples(self, documents: list[Record]) -> Iterator[dict[str, Any]]:
        by_people = [document for document in documents if not document["proposals"]]
        return self._packed(
            self._from_annotated([document for document in by_people if not self._is_prose(document)]),
            self._from_prose([document for document in by_people if self._is_prose(document)]),
            self._from_labelled([document for document in documents if document["proposals"]]),
        )

    def _packed(self, *examples: Iterable[Example]) -> Iterator[dict[str, Any]]:
        for _, tensors in self._decoder.with_tagger_states(chain(*examples)):
            yield pack(tensors, len(tensors[self._decoder.length_of]))

    def _from_annotated(self, documents: list[Record]) -> Iterator[Example]:
        settings = self._setup.settings
        essays = [corrected_text(document) for document in documents if not document["sentences"]]
        analyses = iter(self._setup.analyzer().analyze(essays) if essays else [])
        for document in documents:
            corrected, trees = corrected_text(document), from_rows(document["sentences"])
            tagged = trees or next(analyses)
            stats = self._stats_without(document)
            yield from self._examples_of(document, tagged, self._generator(stats), settings["clean_share"])
            if not trees and random.Random(corrected).random() < settings["generated_share"]:
                yield from self._with_generated_errors(corrected, tagged, stats, typo_prob=0, clean_share=0)

    def _from_prose(self, documents: list[Record]) -> Iterator[Example]:
        """The counts leave it out, so its rare words are as new to them as they would be in an essay."""
        excerpts = (excerpt(document["text"], self._setup.settings["prose_share"]) for document in documents)
        texts = [text for text in excerpts if text]
        for text, tagged in zip(texts, self._setup.analyzer().analyze(texts) if texts else [], strict=True):
            yield from self._with_generated_errors(text, tagged, self._stats, _TYPOS_IN_PROSE, clean_share=1)

    def _from_labelled(self, documents: list[Record]) -> Iterator[Example]:
        """A teacher knows more than a speller only about real words, so only those sentences are taken, untagged."""
        for document in documents:
            generator = self._generator(self._stats_without(document))
            yield from self._examples_of(document, [], generator, clean_share=0, wanted=is_mistaken_word)

    def _make_drills(self, documents: list[Record]) -> Iterator[dict[str, Any]]:
        """The counts leave them out, or the model would know them by their word pairs."""
        analyses = self._setup.analyzer().analyze([document["text"] for document in documents])
        drills, generator = zip(documents, analyses, strict=True), self._generator(self._stats)
        return self._packed(*(self._examples_of(document, tagged, generator, 1) for document, tagged in drills))

    def _with_generated_errors(
        self, text: str, tagged: list[Sentence], stats: CorpusStats, typo_prob: float, clean_share: float
    ) -> Iterator[Example]:
        user_words: set[str] = set()
        if self._setup.settings["every_slip"]:
            text = with_loanwords(text)
            user_words = user_dictionary(text)
        document = self._errors.corrupt("generated", text, tagged, typo_prob, user_words)
        return self._examples_of(document, tagged, self._generator(stats, user_words), clean_share)

    def _examples_of(
        self,
        document: Record,
        tagged: list[Sentence],
        generator: CandidateGenerator,
        clean_share: float,
        wanted: Callable[[Edit], bool] = is_taught,
    ) -> Iterator[Example]:
        text, is_treebank, labeller = document["text"], bool(document["sentences"]), GoldLabeller(document, tagged)
        sentences, rng = tagged if is_treebank else split_sentences(text), random.Random(text)
        chosen = [s for s in sentences if is_treebank or labeller.has_error(s, wanted) or rng.random() < clean_share]
        for lattice, tensors in self._decoder.examples(text, sentences, generator, chosen):
            yield Example(lattice, tensors | labeller.targets(lattice, _TAG_INDEX))


def _to_count(document: Record) -> tuple[str, Iterator[tuple[str, str]]]:
    """Give a document's right text and its confusions. A teacher leaves too many errors for its text to count."""
    if document["proposals"]:
        return "", confusions(document, is_mistaken_word)
    return corrected_text(document), confusions(document)
