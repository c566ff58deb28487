"""Reranking lists with a trained model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.building import optional_encoder, optional_language_model
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.cross_encoder import CrossEncoder
from learnerfix_nn.tasks.rerank.decoding import ScoredList, score_lists
from learnerfix_nn.tasks.rerank.edit_scorer import EditScorer
from learnerfix_nn.tasks.rerank.examples import make_examples
from learnerfix_nn.tasks.rerank.formats import from_record
from learnerfix_nn.tasks.rerank.model import ModelSettings, RerankModel
from learnerfix_nn.tasks.rerank.nbest import RawList, Reranking
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.tasks.rerank.neural_features import neural_features
from learnerfix_nn.tasks.rerank.tagger_features import tagger_features
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import Tagger, TokenEdit, Words


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> RerankModel:
    """Make the reranker that a checkpoint describes, with its weights still to load."""
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    edit_scorer = (CrossEncoder if settings.get("cross_encoder") else EditScorer)(encoder) if encoder else None
    language_model = optional_language_model(settings["language_model"])
    sizes = len(vocabulary["systems"]), len(vocabulary["corpora"])
    model_settings, with_tagger = ModelSettings(**settings["model"]), bool(settings.get("tagger"))
    return RerankModel(model_settings, *sizes, settings["costs"], edit_scorer, language_model, with_tagger)


class Reranker:
    """Call it on a {"source", "candidates"} record for its result, or on a list of records for a list of those."""

    def __init__(
        self,
        checkpoint: Checkpoint,
        runtime: Runtime,
        analyzer: Callable[[], Analyzer],
        tagger: Tagger | None = None,
        combine: bool = False,
    ) -> None:
        self.model = checkpoint.model(build_model, runtime)
        self._runtime, self._combine, self._systems = runtime, combine, checkpoint.vocabulary["systems"]
        self._analyzer = analyzer() if self.model.settings.sparse_groups else None
        self._tagger = tagger
        self.beta, self.costs = checkpoint.settings["tuned"]["beta"], checkpoint.settings["costs"]

    def __call__(self, records: Mapping[str, Any] | Sequence[Mapping[str, Any]]) -> Any:
        if isinstance(records, Mapping | str):
            return self([records])[0]
        return self.rerank([from_record(record, f"list {number}") for number, record in enumerate(records, 1)])

    def rerank(self, lists: Sequence[RawList]) -> list[Reranking]:
        """Choose or combine each list's candidates."""
        return list(map(self._result, self.score([NBestList(given.source, given.candidates) for given in lists])))

    def score(self, lists: Sequence[NBestList]) -> list[ScoredList]:
        """Score each list's hypotheses and edits."""
        model = self.model
        examples = make_examples(lists, self._systems, model.settings.sparse_groups, self._analyzer)
        neural = neural_features(lists, model.edit_scorer, model.language_model, self._runtime)
        tagged = tagger_features(lists, self._tagger) if self._tagger else [{}] * len(lists)
        whole = [a | b | c for a, b, c in zip(examples, neural, tagged, strict=True)]
        return score_lists(model, self._runtime, lists, whole)

    def edit_logits(self, edits: Sequence[tuple[Words, TokenEdit]]) -> Sequence[float]:
        """Give the log odds that each edit of a sentence is right, with no list to compare it with."""
        if not isinstance(self.model.edit_scorer, CrossEncoder):
            raise InputError(
                "this reranker has no cross-encoder, so it scores only lists: train one with task.judge_lists"
            )
        return self.model.edit_scorer.score(edits, self._runtime)

    def _result(self, scored: ScoredList) -> Reranking:
        nbest, scores = scored.nbest, scored.scores(self.beta).tolist()
        edits = scored.combined(self.beta, self.costs) if self._combine else nbest.hypotheses[scored.best(self.beta)]
        rescored = [
            candidate._replace(score=None if hypothesis is None else round(scores[hypothesis] - scores[0], 3))
            for candidate, hypothesis in zip(nbest.candidates, nbest.hypothesis_of, strict=True)
        ]
        rescored.sort(key=lambda candidate: (candidate.score is None, -(candidate.score or 0)))
        return Reranking(nbest.source, nbest.text(edits), rescored)
