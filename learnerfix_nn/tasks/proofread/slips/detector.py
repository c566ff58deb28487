"""The detection head: for each letter, which slip may start there, and which kana was meant."""

import math
from collections.abc import Sequence

import torch
from torch import Tensor, nn
from torch.nn.functional import cross_entropy

from learnerfix_nn.japanese.lexicon import KANJI, frequencies, homophones, is_chinese_form
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.japanese.words import Word
from learnerfix_nn.layers.batching import Tensors, batches_by_length, collate, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.contexts import word_keys
from learnerfix_nn.tasks.proofread.retriever import subword_inputs
from learnerfix_nn.tasks.proofread.slips.kinds import KANA, LONGEST_REPEAT, SLIPS, Slip

_WIDTH = 192
_DROPOUT = 0.2
_OTHER_LETTERS, _TAGS = 3, 2048  # Kanji, Latin letters and digits, and marks; and the buckets that tags are hashed to.
_FACTS = 10
_REACH = 5  # Letters that one convolution sees.
_BATCH_LETTERS = 4096


def letter_inputs(parse: Parse, states: Tensor, encoder: Encoder) -> Tensors:
    """Describe each letter of a sentence that the encoder has read, and the place after the last."""
    text, subwords = parse.text + "\n", subword_inputs(parse, encoder)[1]
    tags, facts = [], []
    for word, start in zip([*parse.words, Word("\n", "", "", "", "", "", "")], parse.edges, strict=True):
        of_word = _word_facts(word)
        for place in range(start, start + len(word.text)):
            repeats = [text.endswith(text[place : place + n], 0, place) for n in range(1, LONGEST_REPEAT + 1)]
            opens_subword = place == 0 or subwords[place] != subwords[place - 1]
            of_letter = [place == start, opens_subword, repeats[0], any(repeats[1:]), is_chinese_form(text[place])]
            tags.append(word_keys(word).full_tag % _TAGS)
            facts.append([*map(float, of_letter), *of_word])
    return {
        "states": states.to("cpu", torch.float16),
        "subwords": subwords,
        "letters": torch.tensor(list(map(_letter_id, text))),
        "tags": torch.tensor(tags),
        "facts": torch.tensor(facts, dtype=torch.float16),
        "mask": torch.ones(len(text), dtype=torch.bool),
    }


def _letter_id(letter: str) -> int:
    return KANA.index(letter) if letter in KANA else len(KANA) + (0 if KANJI.match(letter) else 2 - letter.isalnum())


def _word_facts(word: Word) -> list[float]:
    others = homophones(word)
    commonest_other = _commonness(others[0]) if others else 0
    return [bool(word.reading), _commonness(word.text), bool(others), commonest_other, 1 / len(word.text)]


def _commonness(word: str) -> float:
    """From 0 for an unknown word to about 1 for a particle."""
    return math.log10(frequencies().get(word, 1e-8)) / 7 + 8 / 7


def slip_labels(slips: Sequence[Slip], length: int) -> Tensors:
    """Give the answers for a sentence of so many letters. In both, 0 is none."""
    kinds, meant = torch.zeros(length + 1, dtype=torch.long), torch.zeros(length + 1, dtype=torch.long)
    for slip in slips:
        kinds[slip.place] = 1 + SLIPS.index(slip.kind)
        meant[slip.place] = 1 + KANA.index(slip.meant) if slip.meant else 0
    return {"kinds": kinds, "meant": meant}


class SlipDetector(nn.Module):
    """Convolutions over the letters. The encoder's states bring the wider context, and MeCab what is a word."""

    def __init__(self, encoder_width: int) -> None:
        super().__init__()
        self.states = nn.Sequential(nn.LayerNorm(encoder_width), nn.Dropout(_DROPOUT), nn.Linear(encoder_width, _WIDTH))
        self.letters, self.tags = nn.Embedding(len(KANA) + _OTHER_LETTERS, _WIDTH), nn.Embedding(_TAGS, _WIDTH)
        nn.init.normal_(self.tags.weight, std=0.1)
        self.facts = nn.Linear(_FACTS, _WIDTH)
        self.norms = nn.ModuleList(nn.LayerNorm(_WIDTH) for _ in range(3))
        self.convolutions = nn.ModuleList(nn.Conv1d(_WIDTH, _WIDTH, _REACH, padding="same") for _ in self.norms)
        self.activation = nn.Sequential(nn.GELU(), nn.Dropout(_DROPOUT))
        self.output = nn.Sequential(nn.LayerNorm(_WIDTH), nn.Linear(_WIDTH, 1 + len(SLIPS) + len(KANA)))

    def forward(self, batch: Tensors) -> Tensor:
        kinds, meant = self.logits(batch)
        losses = cross_entropy(kinds.mT, batch["kinds"], reduction="none") * batch["mask"]
        losses += cross_entropy(meant.mT, batch["meant"] - 1, ignore_index=-1, reduction="none")
        return losses.sum() / len(losses)

    def logits(self, batch: Tensors) -> tuple[Tensor, Tensor]:
        """Score each letter's kinds of slip, with none first, and the kana: [batch, letters, choices] twice."""
        hidden = gather(self.states(batch["states"].float()), batch["subwords"]) + self.facts(batch["facts"].float())
        hidden = hidden + self.letters(batch["letters"]) + self.tags(batch["tags"])
        for norm, convolution in zip(self.norms, self.convolutions, strict=True):
            hidden = hidden + self.activation(convolution((norm(hidden) * batch["mask"][..., None]).mT).mT)
        kinds, meant = self.output(hidden).float().split([1 + len(SLIPS), len(KANA)], -1)
        return kinds, meant


@torch.no_grad()
def detect(detector: SlipDetector, runtime: Runtime, examples: Sequence[Tensors]) -> list[tuple[Tensor, Tensor]]:
    """Give each sentence's probabilities of slips, [letters, SLIPS], and log probabilities of kana, [letters, KANA]."""
    lengths, found = [len(example["letters"]) for example in examples], {}
    for indices in batches_by_length(lengths, runtime.budget(_BATCH_LETTERS)):
        kinds, meant = detector.logits(collate([examples[index] for index in indices], runtime.device))
        for index, slips, kana in zip(indices, kinds.softmax(-1).cpu(), meant.log_softmax(-1).cpu(), strict=True):
            found[index] = slips[: lengths[index], 1:], kana[: lengths[index]]
    return [found[index] for index in range(len(examples))]
