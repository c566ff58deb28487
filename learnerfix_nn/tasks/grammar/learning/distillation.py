"""Learning from teachers that read each batch beside the student (Beyer et al., "Knowledge distillation: A good teacher
is patient and consistent", CVPR 2022).

Stored labels fit only the text as it was. These also fit a sentence whose errors were generated a moment ago.
"""

import zlib
from collections.abc import Iterable, Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits

from learnerfix_nn.checkpoint.folder import Checkpoint, locate
from learnerfix_nn.errors import InputError
from learnerfix_nn.layers.batching import Tensors
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.grammar.model import Detections, EditTagger, build_model
from learnerfix_nn.tasks.grammar.transforms import Operation

_LEAST_PROB = 0.01  # Where a phrase is less likely than this to be wanted, none is scored.
_SAMPLE = ("Unbelievably", ",", "she", "does", "n't", "live", "in", "Kyoto", ".")


def word_keys(words: Iterable[str]) -> Tensor:
    """Number words alike for every tagger, so that each can find them in its own vocabulary."""
    return torch.tensor([zlib.crc32(word.lower().encode(errors="replace")) for word in words], dtype=torch.long)


class Teacher:
    """A trained tagger, whose phrases are given in the student's vocabulary."""

    @torch.no_grad()
    def __init__(self, name: str, student: EditTagger, runtime: Runtime) -> None:
        checkpoint = Checkpoint.read(locate(name))
        if checkpoint.task != "grammar":
            raise InputError(f"{name}: a teacher must be a grammar checkpoint, and this is a {checkpoint.task} one")
        self._tagger = tagger = checkpoint.model(build_model, runtime)
        if not torch.equal(tagger.inputs(_SAMPLE)["ids"], student.inputs(_SAMPLE)["ids"]):
            raise InputError(f"the teacher '{name}' has other subwords than this encoder: use `learnerfix label`")
        if tagger.vocabulary.operations != student.vocabulary.operations:
            raise InputError(f"the teacher '{name}' has other tags than this run: change task.wide_tags")
        phrases = tagger.vocabulary.phrases
        self._embeddings, self._student_phrases = tagger.phrase_embeddings(), len(student.vocabulary.phrases)
        self._keys = word_keys(map(" ".join, phrases)).to(runtime.device)
        self._in_student = torch.tensor(list(map(student.vocabulary.index, phrases)), device=runtime.device)

    @torch.no_grad()
    def read(self, batch: Tensors) -> Detections:
        return self._tagger.read(batch)

    @torch.no_grad()
    def replacements(self, states: Tensor, keys: Tensor) -> Tensor:
        """Give the probability of each phrase in place of each word: [words, phrases]."""
        written = (keys[:, None] == self._keys).byte().argmax(1)  # With no match it is 0, the unknown phrase.
        return self._for_student(self._tagger.replacement_logits(states, written, self._embeddings))

    @torch.no_grad()
    def insertions(self, states: Tensor) -> Tensor:
        """Give the probability of each phrase in each gap: [gaps, phrases]."""
        return self._for_student(self._tagger.insertion(states, self._embeddings))

    def _for_student(self, logits: Tensor) -> Tensor:
        return logits.new_zeros(len(logits), self._student_phrases).index_add(1, self._in_student, logits.softmax(-1))


class Distillation(nn.Module):
    """Gives the cross-entropy of the student's tags with a teacher's, for each word.

    One teacher is drawn for each batch. The loss is linear in its probabilities, so on average the student learns those
    of the whole ensemble, at the cost of one member.
    """

    def __init__(self, student: EditTagger, teachers: Sequence[Teacher]) -> None:
        super().__init__()
        self.student, self.teachers = student, teachers

    def forward(self, batch: Tensors) -> Tensor:
        teacher = self.teachers[int(torch.randint(len(self.teachers), ()))]
        theirs, ours = teacher.read(batch), self.student.read(batch)
        is_word, is_gap = batch["positions_mask"][:, 2:], batch["positions_mask"][:, 1:]
        word_errors, gap_errors = theirs.word_errors.sigmoid() * is_word, theirs.gap_errors.sigmoid() * is_gap
        operations = word_errors[..., None] * theirs.operations.exp()
        losses = [
            binary_cross_entropy_with_logits(ours.word_errors, word_errors, is_word.float(), reduction="sum"),
            binary_cross_entropy_with_logits(ours.gap_errors, gap_errors, is_gap.float(), reduction="sum"),
            -(operations * ours.operations).sum(),
        ]

        embeddings, replaced = self.student.embeddings_in_training(), operations[..., Operation.REPLACE]
        words = (replaced >= _LEAST_PROB).nonzero(as_tuple=True)
        wanted = replaced[words][:, None] * teacher.replacements(theirs.word_states[words], batch["word_keys"][words])
        logits = self.student.replacement_logits(ours.word_states[words], batch["written"][words], embeddings)
        losses.append(_phrase_loss(logits, wanted))

        gaps = (gap_errors >= _LEAST_PROB).nonzero(as_tuple=True)
        wanted = gap_errors[gaps][:, None] * teacher.insertions(theirs.gap_states[gaps])
        losses.append(_phrase_loss(self.student.insertion(ours.gap_states[gaps], embeddings), wanted))
        return (torch.stack(losses).sum() + self.student.spelling_loss(ours, batch)) / is_word.sum()


def _phrase_loss(logits: Tensor, wanted: Tensor) -> Tensor:
    """A word cannot replace itself, so its logit is minus infinity, and counts for nothing."""
    return -(wanted * logits.log_softmax(-1).masked_fill(logits.isinf(), 0)).sum()
