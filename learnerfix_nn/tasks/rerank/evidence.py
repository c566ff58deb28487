"""What the two large networks say about a pool: the slow part of reranking, and the part that training caches."""

from collections.abc import Iterator, Sequence

import torch
from torch import Tensor

from learnerfix_nn.english.spacing import natural_gaps
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.judge import Judge, reading
from learnerfix_nn.tasks.rerank.pool import Pool
from learnerfix_nn.text.token_edits import Words, apply_edits, spans_after

_JUDGE_BATCH = 768
_LANGUAGE_MODEL_BATCH = 512  # Each subword has a score for the whole vocabulary.


@torch.no_grad()
def gather_evidence(
    pools: Sequence[Pool], judge: Judge | None, language_model: LanguageModel | None, runtime: Runtime
) -> list[Tensors]:
    """`verdict` and `fluency` of each change, and `option_fluency`; zero for a network left out."""
    evidence = [
        {name: torch.zeros(len(pool.changes)) for name in ("verdict", "fluency")}
        | {"option_fluency": torch.zeros(len(pool.options))}
        for pool in pools
    ]
    open_pools = [pool for pool in pools if pool.changes]
    found = [own for pool, own in zip(pools, evidence, strict=True) if pool.changes]
    with runtime.autocast():
        if judge:
            for own, verdicts in zip(found, _verdicts(open_pools, judge, runtime), strict=True):
                own["verdict"] = verdicts
        if language_model:
            for own, fluency in zip(found, _fluencies(open_pools, language_model, runtime), strict=True):
                own["fluency"], own["option_fluency"] = fluency
    return evidence


def _verdicts(pools: Sequence[Pool], judge: Judge, runtime: Runtime) -> Iterator[Tensor]:
    """The source is read once for all of its changes."""
    examples = []
    for pool in pools:
        examples.append(reading(pool.words, [change[:2] for change in pool.changes], judge.encoder))
        examples += [reading(apply_edits(pool.words, own), spans_after(own), judge.encoder) for own in pool.options[1:]]
    read: dict[int, Tensor] = {}
    for indices in batches_by_length([len(example["ids"]) for example in examples], _JUDGE_BATCH):
        vectors = judge.read(collate([examples[index] for index in indices], runtime.device))
        read |= {index: own[: len(examples[index]["ends"])] for index, own in zip(indices, vectors, strict=True)}
    in_order = (read[index] for index in range(len(examples)))
    for pool in pools:
        before, after = next(in_order), torch.cat([next(in_order) for _ in pool.options[1:]])
        yield _mean_by_change(pool, judge.compare(before[_occurrences(pool)], after).cpu())


def _fluencies(pools: Sequence[Pool], model: LanguageModel, runtime: Runtime) -> Iterator[tuple[Tensor, Tensor]]:
    """Gains in log probability over the source. A change is credited with the words from it to the next change."""
    totals = iter(_running_totals([apply_edits(p.words, own) for p in pools for own in p.options], model, runtime))
    for pool in pools:
        source, *others = (next(totals) for _ in pool.options)
        gains = [
            total[[*(start for start, _ in spans_after(own)), -1]].diff()
            - source[[*(change.start for change in own), -1]].diff()
            for own, total in zip(pool.options[1:], others, strict=True)
        ]
        yield _mean_by_change(pool, torch.cat(gains)), torch.stack([t[-1] - source[-1] for t in (source, *others)])


def _running_totals(sentences: Sequence[Words], model: LanguageModel, runtime: Runtime) -> list[Tensor]:
    """The log probability of all before each word, and then that of the whole sentence."""
    encoded = [model.subwords.encode(words, natural_gaps(words)) for words in sentences]
    examples = [{"ids": torch.tensor(ids[: model.window])} for ids, _ in encoded]
    totals = {}
    for indices in batches_by_length([len(example["ids"]) for example in examples], _LANGUAGE_MODEL_BATCH):
        scores = model(collate([examples[index] for index in indices], runtime.device)["ids"]).cpu()
        for index, running in zip(indices, torch.nn.functional.pad(scores.cumsum(1), (1, 0)), strict=True):
            length = len(examples[index]["ids"])
            totals[index] = running[torch.tensor([*encoded[index][1].tolist(), length]).clamp(max=length)]
    return [totals[index] for index in range(len(sentences))]


def _occurrences(pool: Pool) -> Tensor:
    number = {change: index for index, change in enumerate(pool.changes)}
    return torch.tensor([number[change] for option in pool.options for change in option])


def _mean_by_change(pool: Pool, values: Tensor) -> Tensor:
    occurs = torch.nn.functional.one_hot(_occurrences(pool)).T.double()  # [changes, occurrences]
    return (occurs / occurs.sum(1, keepdim=True) @ values.double()).float()
