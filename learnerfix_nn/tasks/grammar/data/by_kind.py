"""Drawing a like number of sentences for each kind of error, however rare its construction is."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, pairwise
from random import Random
from sys import intern

from datasets import Features, Value
from rapidfuzz.distance import Postfix, Prefix

from learnerfix_nn.corpora.cache import Rows, cached, shards
from learnerfix_nn.english.reading.contractions import well_formed
from learnerfix_nn.english.reading.tokenise import as_text
from learnerfix_nn.storage import digest, source_digest
from learnerfix_nn.tasks.grammar.data.kinds import (
    clauses,
    look_alikes,
    modifiers,
    nouns,
    prepositions,
    pronouns,
    tenses,
    verb_forms,
    word_choice,
)
from learnerfix_nn.tasks.grammar.data.kinds.parsed import Kind, Parsed
from learnerfix_nn.tasks.grammar.tags import Pair, lowered
from learnerfix_nn.text.document import Analyzer
from learnerfix_nn.text.token_edits import Words

_CHAPTERS = (nouns, pronouns, modifiers, verb_forms, tenses, word_choice, prepositions, clauses, look_alikes)
KINDS: list[Kind] = [kind for chapter in _CHAPTERS for kind in chapter.KINDS]

_SHORTEST, _LONGEST = 4, 20  # Words. A long sentence costs more, teaches no more, and is parsed worse.
_SHARD = 4096
_ENOUGH_CANDIDATES = 12_000
_FLATTENING = 0.7  # At 1, every word that a kind applies to would be drawn equally often.
_CANDIDATE = Features(kind=Value("string"), source=Value("string"), target=Value("string"))
_HOSTS = {"'m": "i", "'re": "you|we|they|there|who|what", "'ve": "i|you|we|they|who|[cw]ould|should|must|might"}


def parse(sentences: Iterable[Words], analyzer: Analyzer) -> Iterator[Parsed]:
    """The short, whole sentences among these, in an order that mixes their sources."""
    usable = sorted({words for words in sentences if _is_usable(words)})
    Random(0).shuffle(usable)
    for start in range(0, len(usable), _SHARD):
        for analysis in analyzer.analyze([as_text(words) for words in usable[start : start + _SHARD]]):
            if len(analysis) == 1:
                yield Parsed(analysis[0])


def _is_usable(words: Words) -> bool:
    is_whole = _SHORTEST <= len(words) <= _LONGEST and words[-1] in '.?!"' and not words[0].islower()
    return is_whole and words.count('"') % 2 == 0


class ErrorsByKind:
    """Each kind takes its candidates from the earlier corpora first. They are cached, as parsing takes long."""

    def __init__(self, corpora: Sequence[Sequence[Words]], analyzer: Analyzer) -> None:
        key = digest(source_digest(), analyzer.fingerprint, corpora)
        parsed = chain.from_iterable(parse(sentences, analyzer) for sentences in corpora)
        stored = cached("errors", key, _CANDIDATE, lambda: _candidates(parsed))
        self.candidates: dict[str, list[Pair]] = {kind.__name__: [] for kind in KINDS}
        for row in chain.from_iterable(shards(stored)):
            source, target = (tuple(map(intern, row[side].split(" "))) for side in ("source", "target"))
            self.candidates[row["kind"]].append(Pair(source, target))

    def draw(self, count: int, rng: Random) -> Iterator[Pair]:
        """Draw at most `count` of each kind. Short sentences are favoured, and so are the kind's rarer words."""
        for candidates in self.candidates.values():
            yield from _weighted_sample(list(dict.fromkeys(candidates)), count, rng)


def _candidates(sentences: Iterable[Parsed]) -> Rows:
    found: Counter[Kind] = Counter()
    for sentence in sentences:
        for kind in KINDS:
            for pair in kind(sentence) if found[kind] < _ENOUGH_CANDIDATES else ():
                if pair and _could_be_written(pair.source):
                    found[kind] += 1
                    yield {"kind": kind.__name__, "source": " ".join(pair.source), "target": " ".join(pair.target)}


def _weighted_sample(pairs: Sequence[Pair], count: int, rng: Random) -> list[Pair]:
    changes = list(map(_change, pairs))
    seen = Counter(changes)
    waits = [
        rng.expovariate(1) * seen[change] ** _FLATTENING * len(pair.source)
        for pair, change in zip(pairs, changes, strict=True)
    ]
    return [pair for _, pair in sorted(zip(waits, pairs, strict=True))[:count]]


def _change(pair: Pair) -> tuple[Words, Words]:
    """The words that differ. If some are only missing or needless, the word before them is the one that matters."""
    source, target = map(lowered, pair)
    if source == target:
        return pair
    start = Prefix.similarity(source, target)
    end = Postfix.similarity(source[start:], target[start:])
    if start and start + end == min(len(source), len(target)):
        start -= 1
    return source[start : len(source) - end], target[start : len(target) - end]


def _could_be_written(words: Words) -> bool:
    """A change beside a contraction can leave "Me 'm" or "ca to", which nobody writes."""
    hosts_fit = all(re.fullmatch(_HOSTS.get(clitic, ".*"), host) for host, clitic in pairwise(lowered(words)))
    return hosts_fit and well_formed(words) == words and not words[0].startswith("'")
