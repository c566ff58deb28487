"""What the two large networks say about a list: the slow part of reranking, and the part that training caches."""

from collections.abc import Sequence
from itertools import islice

import torch
from torch import Tensor

from learnerfix_nn.english.reading.tokenise import natural_gaps
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate
from learnerfix_nn.layers.language_model import LanguageModel
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.rerank.cross_encoder import CrossEncoder
from learnerfix_nn.tasks.rerank.edit_scorer import EditScorer, encode_spans
from learnerfix_nn.tasks.rerank.nbest_list import NBestList
from learnerfix_nn.text.token_edits import Words, apply_edits, spans_after

_SCORER_BATCH = 768
_LANGUAGE_MODEL_BATCH = 512  # Each subword has a score for the whole vocabulary.


@torch.no_grad()
def neural_features(
    lists: Sequence[NBestList], scorer: EditScorer | None, language_model: LanguageModel | None, runtime: Runtime
) -> list[Tensors]:
    """Run the large networks over lists.

    `edit_logit` and `lm_gain` of each edit, and `hypothesis_lm_gain`; zero for a network left out.
    """
    features = {
        nbest: {name: torch.zeros(len(nbest.edits)) for name in ("edit_logit", "lm_gain")}
        | {"hypothesis_lm_gain": torch.zeros(len(nbest.hypotheses))}
        for nbest in lists
    }
    edited = [nbest for nbest in lists if nbest.edits]
    with runtime.autocast():
        if isinstance(scorer, CrossEncoder):
            scores = iter(scorer.score([(nbest.words, edit) for nbest in edited for edit in nbest.edits], runtime))
            for nbest in edited:
                features[nbest]["edit_logit"] = torch.tensor(list(islice(scores, len(nbest.edits))))
        elif scorer:
            vectors = iter(_span_vectors(edited, scorer, runtime))
            for nbest in edited:
                before, *after = islice(vectors, len(nbest.hypotheses))
                logits = scorer.compare(before[_occurrences(nbest)], torch.cat(after))
                features[nbest]["edit_logit"] = _mean_by_edit(nbest, logits.cpu())
        if language_model:
            sentences = [apply_edits(nbest.words, edits) for nbest in edited for edits in nbest.hypotheses]
            totals = iter(_running_totals(sentences, language_model, runtime))
            for nbest in edited:
                features[nbest] |= _lm_gains(nbest, list(islice(totals, len(nbest.hypotheses))))
    return list(features.values())


def _span_vectors(lists: Sequence[NBestList], scorer: EditScorer, runtime: Runtime) -> list[Tensor]:
    """For each hypothesis, a vector for each of its edits. The source is read once, for all of the edits."""
    examples = []
    for nbest in lists:
        examples.append(encode_spans(nbest.words, [edit[:2] for edit in nbest.edits], scorer.encoder))
        for edits in nbest.hypotheses[1:]:
            examples.append(encode_spans(apply_edits(nbest.words, edits), spans_after(edits), scorer.encoder))
    vectors: dict[int, Tensor] = {}
    for indices in batches_by_length([len(example["ids"]) for example in examples], runtime.budget(_SCORER_BATCH)):
        batch = collate([examples[index] for index in indices], runtime.device)
        vectors.update(zip(indices, scorer.read(batch), strict=True))
    return [vectors[index][: len(example["ends"])] for index, example in enumerate(examples)]


def _lm_gains(nbest: NBestList, totals: Sequence[Tensor]) -> Tensors:
    """Gains in log probability over the source. An edit is credited with the words from it to the next edit."""
    source, gains = totals[0], []
    for edits, total in zip(nbest.hypotheses[1:], totals[1:], strict=True):
        old_starts, new_starts = [edit.start for edit in edits], [start for start, _ in spans_after(edits)]
        gains.append(total[[*new_starts, -1]].diff() - source[[*old_starts, -1]].diff())
    whole = torch.stack([total[-1] - source[-1] for total in totals])
    return {"lm_gain": _mean_by_edit(nbest, torch.cat(gains)), "hypothesis_lm_gain": whole}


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


def _occurrences(nbest: NBestList) -> Tensor:
    number = {edit: index for index, edit in enumerate(nbest.edits)}
    return torch.tensor([number[edit] for hypothesis in nbest.hypotheses for edit in hypothesis])


def _mean_by_edit(nbest: NBestList, values: Tensor) -> Tensor:
    occurs = torch.nn.functional.one_hot(_occurrences(nbest)).T.double()  # [edits, occurrences]
    return (occurs / occurs.sum(1, keepdim=True) @ values.double()).float()
