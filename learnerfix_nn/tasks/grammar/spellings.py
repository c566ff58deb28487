"""Spelling in the tagger's own pass: the words that an unknown word may be a slip for, and a head that chooses."""

import re
from collections.abc import Iterator

import torch
from jellyfish import metaphone
from rapidfuzz.distance import OSA, Postfix, Prefix
from torch import Tensor, nn
from torch.nn.functional import gelu, pad

from learnerfix_nn.english.rules.affixes import keeps_meaning
from learnerfix_nn.english.rules.not_words import is_romaji
from learnerfix_nn.english.rules.sentence_starts import starts_sentence
from learnerfix_nn.english.rules.slips import is_misspelt_name, is_plausible_slip
from learnerfix_nn.english.words.capitals import is_only_name
from learnerfix_nn.english.words.lexicon import english
from learnerfix_nn.english.words.misformed import inflections
from learnerfix_nn.english.words.varieties import VARIANTS
from learnerfix_nn.layers.batching import Tensors, gather
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.text.token_edits import Words

NONE_OF_THEM = 0  # The head's first choice. The candidates follow it.

_CANDIDATES = 6
_SUBWORDS = 3  # Of a candidate, that the head reads.
_FEATURES = 20
_WIDTH = 64
_LONGEST_WORD = 24
_DOUBLED = re.compile(r"(.)\1+")
_VOWELS = re.compile(r"[aeiouy]+")


def spellings(words: Words) -> dict[int, Words]:
    """Give the candidates, in lower case, of each word of a sentence that has some."""
    found = {}
    for index, word in enumerate(words):
        if word.isascii() and word.isalpha() and len(word) <= _LONGEST_WORD and not english().knows(word.lower()):
            is_name = word.istitle() and not starts_sentence(words, index)
            if candidates := _candidates(word.lower(), is_name):
                found[index] = candidates
    return found


def _candidates(written: str, is_name: bool) -> Words:
    lexicon, regular, sound = english(), inflections(written), metaphone(written)
    options = {word for word in lexicon.resembling(written) if is_plausible_slip(written, word)} | regular
    if is_name or is_romaji(written):
        options = {word for word in options if is_misspelt_name(written, word, is_name)}
    options = {word for word in options if word != VARIANTS.get(written) and keeps_meaning(written, word)}

    def prior(word: str) -> tuple[float, str]:
        likeness = -2.2 * OSA.distance(written, word) + (metaphone(word) == sound) + (word[0] == written[0])
        return likeness + 4 * (word in regular) + 0.7 * lexicon.zipf(word), word

    return tuple(sorted(options, key=prior, reverse=True)[:_CANDIDATES])


def _features(written: str, word: str, left: str, right: str) -> Iterator[float]:
    """How a candidate differs from what was written, and how common it is. Each is of about unit size."""
    lexicon, distance = english(), OSA.distance(written, word)
    yield from (distance == 1, distance == 2, 3 * distance / len(word), len(written) / 8, len(word) - len(written))
    yield from (written[0] == word[0], written[-1] == word[-1], sorted(written) == sorted(word))
    yield from (Prefix.normalized_similarity(written, word), Postfix.normalized_similarity(written, word))
    yield metaphone(written) == metaphone(word)
    yield _DOUBLED.sub(r"\1", written) == _DOUBLED.sub(r"\1", word)
    yield _VOWELS.sub("", written) == _VOWELS.sub("", word)
    yield from (word in inflections(written), is_only_name(word), is_romaji(written))
    yield from (lexicon.zipf(word) - 4, lexicon.zipf(written) - 1)
    yield from (lexicon.pair_strength(left, word) / 3, lexicon.pair_strength(word, right) / 3)


def spelling_inputs(words: Words, encoder: Encoder) -> Tensors:
    """Describe the candidates for the head, with a row for each word that has some."""
    found, lower = spellings(words), [*(word.lower() for word in words), ""]
    ids = torch.zeros(len(found), _CANDIDATES, _SUBWORDS, dtype=torch.long)
    shares, features = torch.zeros(ids.shape), torch.zeros(len(found), _CANDIDATES, _FEATURES)
    for row, (index, candidates) in enumerate(found.items()):
        for column, word in enumerate(candidates):
            encoded, firsts = encoder.subwords.encode(("a", word))  # As it stands in the middle of a sentence.
            subwords = encoded[firsts[1] :][:_SUBWORDS]
            ids[row, column, : len(subwords)] = torch.tensor(subwords)
            shares[row, column, : len(subwords)] = 1 / len(subwords)
            features[row, column] = torch.tensor([*_features(lower[index], word, lower[index - 1], lower[index + 1])])
    places = torch.tensor(list(found), dtype=torch.long)
    return {"spelling_places": places, "spelling_ids": ids, "spelling_shares": shares, "spelling_features": features}


class SpellingHead(nn.Module):
    """Scores a candidate by its likeness to the written word, and by how its embedding fits the word's state."""

    def __init__(self, state_width: int, embedding_width: int) -> None:
        super().__init__()
        self.state, self.features = nn.Linear(state_width, _WIDTH), nn.Linear(_FEATURES, _WIDTH)
        self.likeness = nn.Linear(_WIDTH, 1)
        self.fit = nn.Linear(state_width, embedding_width, bias=False)
        nn.init.zeros_(self.state.weight)
        nn.init.zeros_(self.fit.weight)

    def forward(self, word_states: Tensor, batch: Tensors, encoder: Encoder) -> Tensor:
        """Give the logits of none of the candidates, and then of each: [batch, rows, 1 + candidates]."""
        states, shares = gather(word_states, batch["spelling_places"]), batch["spelling_shares"]
        embeddings = (encoder.embed(batch["spelling_ids"]).float() * shares[..., None]).sum(-2)
        hidden = gelu(self.state(states)[:, :, None] + self.features(batch["spelling_features"]))
        logits = self.likeness(hidden).squeeze(-1) + (self.fit(states)[:, :, None] * embeddings).sum(-1)
        return pad(logits.float().masked_fill(shares[..., 0] == 0, -torch.inf), (1, 0))
