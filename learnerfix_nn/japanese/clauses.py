"""What a predicate governs: the part of grammar that a correction of one word can break from a distance."""

from typing import NamedTuple

from learnerfix_nn.japanese.parse import Parse

_PASSIVE = ("れる", "られる")


class Clause(NamedTuple):
    predicate: str  # Its lemma.
    is_passive: bool
    particles: list[str]  # The case particles of the phrases that depend on it.


def clause_of(parse: Parse, content: int) -> Clause:
    """Find what the predicate whose content word is at `content` governs."""
    words = list(enumerate(parse.words))
    is_passive = any(w.pos == "助動詞" and w.base in _PASSIVE for i, w in words if parse.content[i] == content)
    particles = [w.text for i, w in words[:content] if w.detail == "格助詞" and _governor(parse, i, content) == content]
    return Clause(parse.words[content].lemma, is_passive, particles)


def _governor(parse: Parse, index: int, limit: int) -> int:
    """The parser may link a phrase to an adverbial such as 急に, which governs nothing."""
    head = parse.head[index]
    while head < limit and parse.head[head] > head and _is_adverbial(parse, head):
        head = parse.head[head]
    return head


def _is_adverbial(parse: Parse, index: int) -> bool:
    word, following = parse.words[index : index + 2]
    return word.pos in ("形状詞", "形容詞") or (following.text, following.pos) == ("に", "助動詞")
