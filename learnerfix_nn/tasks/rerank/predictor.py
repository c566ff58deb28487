"""Reranking lists with a trained model."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.layers.building import optional_encoder, optional_language_model
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.choose import Scored, score_pools
from learnerfix_nn.tasks.rerank.evidence import gather_evidence
from learnerfix_nn.tasks.rerank.examples import make_examples
from learnerfix_nn.tasks.rerank.judge import Judge
from learnerfix_nn.tasks.rerank.model import ModelSettings, RerankModel
from learnerfix_nn.tasks.rerank.nbest import NBest, Reranking, from_record
from learnerfix_nn.tasks.rerank.pool import Pool
from learnerfix_nn.text.document import Analyzer


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> RerankModel:
    encoder = optional_encoder(settings["encoder"], vocabulary["pieces"])
    judge, language_model = Judge(encoder) if encoder else None, optional_language_model(settings["language_model"])
    sizes = len(vocabulary["systems"]), len(vocabulary["corpora"])
    return RerankModel(ModelSettings(**settings["model"]), *sizes, settings["costs"], judge, language_model)


class Reranker:
    """Call it on a {"source", "candidates"} record for its result, or on a list of records for a list of those."""

    def __init__(
        self, checkpoint: Checkpoint, runtime: Runtime, analyzer: Callable[[], Analyzer], combine: bool = False
    ) -> None:
        self.model = checkpoint.model(build_model, runtime)
        self._runtime, self._combine, self._systems = runtime, combine, checkpoint.vocabulary["systems"]
        self._analyzer = analyzer() if self.model.settings.sparse_groups else None
        self.beta, self.costs = checkpoint.settings["tuned"]["beta"], checkpoint.settings["costs"]

    def __call__(self, records: Mapping[str, Any] | Sequence[Mapping[str, Any]]) -> Any:
        if isinstance(records, Mapping | str):
            return self([records])[0]
        return self.rerank([from_record(record, f"list {number}") for number, record in enumerate(records, 1)])

    def rerank(self, lists: Sequence[NBest]) -> list[Reranking]:
        return [self._result(scored) for scored in self.score([Pool(nbest) for nbest in lists])]

    def score(self, pools: Sequence[Pool]) -> list[Scored]:
        model = self.model
        examples = make_examples(pools, self._systems, model.settings.sparse_groups, self._analyzer)
        evidence = gather_evidence(pools, model.judge, model.language_model, self._runtime)
        return score_pools(model, self._runtime, pools, [a | b for a, b in zip(examples, evidence, strict=True)])

    def _result(self, scored: Scored) -> Reranking:
        pool, scores = scored.pool, scored.scores(self.beta).tolist()
        changes = scored.combined(self.beta, self.costs) if self._combine else pool.options[scored.best(self.beta)]
        rescored = [
            candidate._replace(score=None if option is None else round(scores[option] - scores[0], 3))
            for candidate, option in zip(pool.nbest.candidates, pool.option_of, strict=True)
        ]
        rescored.sort(key=lambda candidate: (candidate.score is None, -(candidate.score or 0)))
        return Reranking(pool.nbest.source, pool.text(changes), rescored)
