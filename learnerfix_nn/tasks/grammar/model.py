"""The edit tagger. A tag's probability is that of an error, times that of its operation, times that of its phrase."""

from functools import cached_property
from typing import Any, NamedTuple

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, cross_entropy, gelu, pad

from learnerfix_nn.english.reading.tokenise import natural_gaps
from learnerfix_nn.layers.batching import Tensors, collate, gather
from learnerfix_nn.layers.building import build_encoder
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.tasks.grammar.spellings import SpellingHead, spelling_inputs
from learnerfix_nn.tasks.grammar.tags import NO_PHRASE, UNKNOWN, TagVocabulary
from learnerfix_nn.tasks.grammar.transforms import BASIC_OPERATIONS, MOVE_LENGTHS, MOVES_BACK
from learnerfix_nn.text.token_edits import Words

_FIRST_ERROR_LOGIT = -3.0  # Most words are right.
_FIRST_PHRASE_SCALE = 0.3


class Detections(NamedTuple):
    """What the tagger makes of a batch, before it chooses phrases."""

    word_states: Tensor  # [batch, words, width]
    word_errors: Tensor  # [batch, words]: the detection head's logit that a word must change
    operations: Tensor  # [batch, words, operations]: log-probabilities, given that it must
    gap_states: Tensor  # [batch, words + 1, width]
    gap_errors: Tensor  # [batch, words + 1]: the logit that something is missing


class PhraseHead(nn.Module):
    """Scores phrases against the encoder's own word embeddings, as a masked language model does."""

    def __init__(self, input_width: int, embedding_width: int, phrases: int) -> None:
        super().__init__()
        self.dense = nn.Linear(input_width, embedding_width)
        self.norm = nn.LayerNorm(embedding_width)
        nn.init.constant_(self.norm.weight, _FIRST_PHRASE_SCALE)
        self.bias = nn.Parameter(torch.zeros(phrases - 1))
        self.unknown = nn.Linear(input_width, 1)

    def forward(self, states: Tensor, embeddings: Tensor) -> Tensor:
        with torch.autocast(states.device.type, enabled=False):  # Logits of this size are too coarse in bf16.
            states = states.float()
            known = self.norm(gelu(self.dense(states))) @ embeddings.T + self.bias
            return torch.cat([self.unknown(states), known], -1)


class LandingHead(nn.Module):
    """Scores each move by the gap where it ends. A word's own state cannot count the words that it must pass."""

    def __init__(self, width: int, operations: int) -> None:
        super().__init__()
        self.operations = operations
        self.ends = nn.Linear(width, 2, bias=False)  # Of a move forward, and of one back.
        nn.init.zeros_(self.ends.weight)

    def forward(self, gaps: Tensor, is_gap: Tensor) -> Tensor:
        """[batch, words + 1, width] → [batch, words, operations], with 0 for each operation that moves nothing."""
        words = gaps.size(1) - 1
        ends = pad(self.ends(gaps) * is_gap[..., None], (0, 0, 0, max(MOVE_LENGTHS.values())))
        logits = ends.new_zeros(len(gaps), words, self.operations)
        for move, length in MOVE_LENGTHS.items():
            if move < self.operations:
                logits[..., move] = ends[:, length : length + words, int(move in MOVES_BACK)]
        return logits


class EditTagger(nn.Module):
    reads_embeddings = True

    def __init__(
        self,
        encoder: Encoder,
        vocabulary: TagVocabulary,
        width: int,
        dropout: float,
        neighbours: bool = False,
        landings: bool = False,
        spelling: bool = False,
    ) -> None:
        super().__init__()
        self.encoder, self.vocabulary = encoder, vocabulary
        self.dropout = nn.Dropout(dropout)
        self.word = nn.Linear(encoder.width, width)
        self.gap = nn.Linear(2 * encoder.width, width)
        self.detect_word, self.detect_gap = nn.Linear(width, 1), nn.Linear(width, 1)
        for detector in (self.detect_word, self.detect_gap):
            nn.init.constant_(detector.bias, _FIRST_ERROR_LOGIT)
        self.operation = nn.Linear(width, vocabulary.operations)
        # RoBERTa gives a text's stops nearly the same state, so a stop cannot be judged by its own state alone.
        self.neighbours = nn.Linear(2 * width, encoder.width, bias=False) if neighbours else None
        if self.neighbours:
            nn.init.zeros_(self.neighbours.weight)
        self.landings = LandingHead(width, vocabulary.operations) if landings else None

        spelt = collate([self._spell(phrase) for phrase in vocabulary.phrases[1:]])
        self.phrase_ids: Tensor
        self.phrase_shares: Tensor
        self.register_buffer("phrase_ids", spelt["ids"], persistent=False)
        self.register_buffer("phrase_shares", spelt["shares"], persistent=False)
        embedding_width = encoder.embed(self.phrase_ids[:1]).size(-1)
        self.replacement = PhraseHead(encoder.width, embedding_width, len(vocabulary.phrases))
        self.insertion = PhraseHead(width, embedding_width, len(vocabulary.phrases))
        self.spelling = SpellingHead(encoder.width, embedding_width) if spelling else None

    def _spell(self, phrase: Words) -> Tensors:
        """A phrase's subwords as they stand in the middle of a sentence."""
        words = ("a", *("I" if word == "i" else word for word in phrase))
        ids, firsts = self.encoder.subwords.encode(words, natural_gaps(words))
        subwords = torch.tensor(ids[firsts[1] :])
        return {"ids": subwords, "shares": torch.full(subwords.shape, 1 / len(subwords))}

    def inputs(self, words: Words) -> Tensors:
        """Spaces are made natural, so that tokenised and raw text read alike."""
        subwords = self.encoder.subwords
        ids, firsts = subwords.encode(words, natural_gaps(words))
        framed = torch.tensor(subwords.framed(ids))
        positions = torch.tensor([0, *(firsts + 1).tolist(), len(framed) - 1])
        inputs = {
            "ids": framed,
            "ids_mask": torch.ones_like(framed, dtype=torch.bool),
            "positions": positions,
            "positions_mask": torch.ones_like(positions, dtype=torch.bool),
            "written": torch.tensor([self.vocabulary.index((word.lower(),)) for word in words]),
        }
        return inputs | spelling_inputs(words, self.encoder) if self.spelling else inputs

    def read(self, batch: Tensors) -> Detections:
        """Run the encoder, and the heads that detect errors and choose operations."""
        states = self.dropout(self.encoder(batch))  # With the marks of the sentence's start and end.
        words, gaps = states[:, 1:-1], gelu(self.gap(_side_by_side(states)))
        if self.neighbours:
            words = words + self.neighbours(_side_by_side(gaps))
        hidden = gelu(self.word(words))
        operations = self.operation(hidden)
        if self.landings:
            operations = operations + self.landings(gaps, batch["positions_mask"][:, 1:])
        return Detections(
            word_states=words,
            word_errors=self.detect_word(hidden).squeeze(-1).float(),
            operations=operations.float().log_softmax(-1),
            gap_states=gaps,
            gap_errors=self.detect_gap(gaps).squeeze(-1).float(),
        )

    def phrase_embeddings(self) -> Tensor:
        """Embed each phrase as the mean of its subwords. Their padding is left out, as it would take 200 MB."""
        is_subword = self.phrase_shares > 0
        shares = self.encoder.embed(self.phrase_ids[is_subword]).float() * self.phrase_shares[is_subword][:, None]
        return shares.new_zeros(len(is_subword), shares.size(1)).index_add(0, is_subword.nonzero()[:, 0], shares)

    @cached_property
    def _fixed_embeddings(self) -> Tensor:
        return self.phrase_embeddings()

    def embeddings_in_training(self) -> Tensor:
        """Give the phrases' embeddings, which are made anew at each step only if they learn."""
        return self.phrase_embeddings() if self.encoder.settings.tune_embeddings else self._fixed_embeddings

    def replacement_logits(self, states: Tensor, written: Tensor, embeddings: Tensor) -> Tensor:
        """Score each phrase as each word's replacement, other than the word itself: [words, phrases]."""
        logits = self.replacement(states, embeddings)
        same = torch.arange(logits.size(1), device=logits.device) == written[:, None]
        return logits.masked_fill(same & (written != UNKNOWN)[:, None], -torch.inf)

    def forward(self, batch: Tensors) -> Tensor:
        """The cross-entropy with the weighted tags of data/targets.py, for each word."""
        reading, embeddings = self.read(batch), self.embeddings_in_training()
        is_word, is_gap = batch["positions_mask"][:, 2:], batch["positions_mask"][:, 1:]
        losses = [
            _detection_loss(reading.word_errors, is_word, batch["word_places"], batch["word_weights"]),
            _detection_loss(reading.gap_errors, is_gap, batch["gap_places"], batch["gap_weights"]),
            self._operation_loss(reading, batch),
            self._replacement_loss(reading, batch, embeddings),
            self._insertion_loss(reading, batch, embeddings),
        ]
        return (torch.stack(losses).sum() + self.spelling_loss(reading, batch)) / is_word.sum()

    def spelling_loss(self, reading: Detections, batch: Tensors) -> Tensor | float:
        """Sum the cross-entropy of the spelling head, if there is one."""
        if not self.spelling:
            return 0.0
        logits = self.spelling(reading.word_states, batch, self.encoder)
        return cross_entropy(logits.flatten(0, 1), batch["spelling_targets"].flatten(), reduction="sum")

    def _operation_loss(self, reading: Detections, batch: Tensors) -> Tensor:
        tagged = batch["word_weights"] > 0
        bits = 1 << torch.arange(self.vocabulary.operations, device=tagged.device)
        right = batch["word_operations"][tagged][:, None] & bits > 0
        log_probs = gather(reading.operations, batch["word_places"])[tagged]
        return -(log_probs.masked_fill(~right, -torch.inf).logsumexp(-1) * batch["word_weights"][tagged]).sum()

    def _replacement_loss(self, reading: Detections, batch: Tensors, embeddings: Tensor) -> Tensor:
        phrases, written = batch["word_phrases"], batch["written"].gather(1, batch["word_places"])
        replaced = (batch["word_weights"] > 0) & (phrases != NO_PHRASE) & ((phrases != written) | (phrases == UNKNOWN))
        states = gather(reading.word_states, batch["word_places"])[replaced]
        logits = self.replacement_logits(states, written[replaced], embeddings)
        return (cross_entropy(logits, phrases[replaced], reduction="none") * batch["word_weights"][replaced]).sum()

    def _insertion_loss(self, reading: Detections, batch: Tensors, embeddings: Tensor) -> Tensor:
        inserted = batch["gap_weights"] > 0
        logits = self.insertion(gather(reading.gap_states, batch["gap_places"])[inserted], embeddings)
        losses = cross_entropy(logits, batch["gap_phrases"][inserted], reduction="none")
        return (losses * batch["gap_weights"][inserted]).sum()


def _detection_loss(logits: Tensor, present: Tensor, places: Tensor, weights: Tensor) -> Tensor:
    """The chance of an error at a place is the weight of all its tags."""
    wanted = torch.zeros_like(logits).scatter_add(1, places, weights)
    return binary_cross_entropy_with_logits(logits[present], wanted[present], reduction="sum")


def _side_by_side(states: Tensor) -> Tensor:
    return torch.cat([states[:, :-1], states[:, 1:]], -1)


def build_model(settings: dict[str, Any], vocabulary: dict[str, Any]) -> EditTagger:
    """Make the tagger that a checkpoint describes, with its weights still to load."""
    encoder = build_encoder(settings["encoder"], vocabulary["pieces"])
    tags = TagVocabulary(vocabulary["phrases"], vocabulary.get("operations", BASIC_OPERATIONS))
    return EditTagger(encoder, tags, **settings["model"])
