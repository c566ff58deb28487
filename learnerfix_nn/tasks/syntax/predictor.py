"""Analysing text with a trained model."""

from collections.abc import Callable, Sequence
from typing import Any

import torch

from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.english.reading.tokenise import split_sentences
from learnerfix_nn.layers.batching import Tensors, collate
from learnerfix_nn.layers.biaffine import best_tree
from learnerfix_nn.layers.building import build_encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.layers.sentence_cache import map_batches
from learnerfix_nn.predictor import Predictor, regroup
from learnerfix_nn.tasks.syntax.examples import Labels, apply_rule, inputs
from learnerfix_nn.tasks.syntax.model import TAGGED, SyntaxModel
from learnerfix_nn.text.document import Analyzer, Sentence, Token
from learnerfix_nn.text.typography import plain

_BATCH_SUBWORDS = 1024
# Raise this when a change to tokenising or decoding outdates cached analyses.
_REVISION = 2


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> SyntaxModel:
    """Make the parser that a checkpoint describes, with its weights still to load."""
    encoder = build_encoder(settings["encoder"], vocabulary["pieces"])
    return SyntaxModel(encoder, vocabulary["labels"], **settings["model"])


class SyntaxPredictor(Predictor[list[Sentence]]):
    """Gives a text's tagged and parsed sentences. It is also an `Analyzer`."""

    def __init__(self, model: SyntaxModel, labels: Labels, runtime: Runtime, weights_id: str = "") -> None:
        self._model, self._labels, self._runtime = model, labels, runtime
        self.fingerprint = f"syntax {_REVISION} {weights_id} {runtime.precision}"

    @classmethod
    def restore(cls, checkpoint: Checkpoint, runtime: Runtime, _: Callable[[], Analyzer]) -> "SyntaxPredictor":
        return cls(
            checkpoint.model(build_model, runtime), checkpoint.vocabulary["labels"], runtime, checkpoint.fingerprint
        )

    def _predict(self, texts: Sequence[str]) -> list[list[Sentence]]:
        return self.analyze(texts)

    def _left_alone(self, text: str) -> list[Sentence]:
        return split_sentences(text)

    def analyze(self, texts: Sequence[str]) -> list[list[Sentence]]:
        documents = [split_sentences(text) for text in texts]
        return list(regroup(self.parse([sentence for document in documents for sentence in document]), documents))

    def parse(self, sentences: Sequence[Sentence]) -> list[Sentence]:
        """Annotate sentences that are already split into words."""
        examples = [inputs(sentence, self._model.encoder.subwords) for sentence in sentences]
        choices = map_batches(self._model, examples, "ids", self._runtime.budget(_BATCH_SUBWORDS), self._decode)
        return [list(map(self._annotated, *pair)) for pair in zip(sentences, choices, strict=True)]

    def _annotated(self, token: Token, choice: list[int]) -> Token:
        upos, xpos, rule, head, relation = choice
        return Token(
            *token[:3],
            lemma=apply_rule(plain(token.text) or token.text, self._labels["lemma"][rule]),
            upos=self._labels["upos"][upos],
            xpos=self._labels["xpos"][xpos],
            head=head,
            deprel=self._labels["deprel"][relation],
        )

    @torch.no_grad()
    def _decode(self, examples: Sequence[Tensors]) -> list[list[list[int]]]:
        labels, batch = self._labels, collate(examples, self._runtime.device)
        lengths = [len(example["positions"]) - 1 for example in examples]  # The first position is the root's.
        with self._runtime.autocast():
            scores = self._model.score(batch)
            arcs = scores["head"].log_softmax(-1).cpu().numpy()
            trees = [best_tree(arcs[row, :length, : length + 1]) for row, length in enumerate(lengths)]
            heads = collate([{"heads": torch.tensor(tree)} for tree in trees], self._runtime.device)["heads"]
            relations = self._model.relations(scores, heads)
        # The root word, and no other, is labelled `root`.
        relations[..., labels["deprel"].index("root")] = torch.where(heads == 0, torch.inf, -torch.inf)
        choices = torch.stack([*(scores[column].argmax(-1) for column in TAGGED), heads, relations.argmax(-1)], -1)
        return [row[:length] for row, length in zip(choices.tolist(), lengths, strict=True)]
