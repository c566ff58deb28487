"""Finding an essay's finite verb phrases.

A parser is least sure where the verb is wrong, so tags count for less here than the words and their order.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from learnerfix_nn.english.verb_phrases.chains import Verb, read_tense, read_verb
from learnerfix_nn.english.verb_phrases.tenses import Tense
from learnerfix_nn.english.words.verbs import forms_of, past_of
from learnerfix_nn.text.document import Analyzer, Sentence, Token
from learnerfix_nn.text.rules import rule
from learnerfix_nn.text.tree import Tree
from learnerfix_nn.text.typography import plain

NEGATIONS = ("not", "n't", "nt")
# Adverbs that stand between an auxiliary and its verb, besides those in -ly.
_INNER_ADVERBS = frozenset(
    "not never always also just already ever still often sometimes seldom even almost all both soon once".split()  # noqa: SIM905
)
_AFTER_LYING_DOWN = frozenset("down in on at under there here awake still ahead behind between beside near".split())  # noqa: SIM905
_FINITE_TAGS = ("VBD", "VBP", "VBZ", "MD")
_TIME_WORD = re.compile(
    r"(?:second|minute|hour|day|night|morning|afternoon|evening|week|weekend|month|year|decade|time|moment|term"
    r"|holiday|vacation|spring|summer|autumn|winter|(?:mon|tues|wednes|thurs|fri|satur|sun)day)s?|century|future|past"
    r"|january|february|march|april|may|june|july|august|september|october|november|december|christmas"
    r"|yesterday|today|tonight|tomorrow|now|nowadays|ago|(?:19|20)\d\d"
)


@dataclass(frozen=True, eq=False)
class Phrase:
    tree: Tree
    verb_indices: tuple[int, ...]  # Of its verbs in the sentence: auxiliaries, then the main verb.
    chain: tuple[Verb, ...]
    tense: Tense
    head: int  # The word that the clause hangs on: the main verb, or what `be` says of the subject.
    subject: int | None
    conjuncts: tuple[int, ...]  # Coordinated verbs that share its auxiliaries: "will go and *eat*".

    @property
    def first(self) -> Token:
        return self.tree.tokens[self.verb_indices[0]]

    @property
    def last(self) -> Token:
        return self.tree.tokens[self.verb_indices[-1]]

    @property
    def main(self) -> Verb:
        return self.chain[-1]

    @property
    def opening(self) -> int:
        """The place where an auxiliary would go: before the adverbs in "I *just* arrived"."""
        index = self.verb_indices[0]
        while index and index - 1 != self.subject and is_inner_adverb(self.tree.tokens[index - 1]):
            index -= 1
        return index


def word_at(tree: Tree, index: int | None) -> str:
    """Give a word in lower case, or "" outside the sentence."""
    return plain(tree.tokens[index].text).lower() if index is not None and 0 <= index < len(tree.tokens) else ""


def is_inner_adverb(token: Token) -> bool:
    """Whether a word may stand between an auxiliary and its verb."""
    word = token.text.lower()
    if word in ("all", "both"):
        return token.deprel not in ("nsubj", "det", "det:predet", "cc:preconj")
    return word in _INNER_ADVERBS or (word.endswith("ly") and token.xpos == "RB")


def find_phrases(sentences: Sequence[Sentence]) -> list[Phrase]:
    """Find the finite verb phrases of parsed sentences, in order."""
    return [phrase for sentence in sentences for phrase in _in_sentence(Tree(sentence))]


def _in_sentence(tree: Tree) -> Iterator[Phrase]:
    taken: set[int] = set()
    for index, token in enumerate(tree.tokens):
        if index in taken or not _is_verb(tree, index):
            continue
        verb_indices = _chain_from(tree, index, taken)
        taken.update(verb_indices)
        last = verb_indices[-1]
        parent = tree.parent(last)
        head = parent if parent is not None and tree.relation(last) in ("aux", "cop") else last
        tokens = [tree.tokens[i] for i in verb_indices]
        chain = tuple(map(read_verb, tokens, [*tokens[1:], None]))
        chain = (*chain[:-1], _in_its_sense(tree, last, chain))
        subject = _subject(tree, head, verb_indices)
        if _is_finite(tree, index, head, subject, chain[0]):
            conjuncts = tuple(_conjuncts(tree, head, chain))
            taken.update(conjuncts)
            tense = read_tense(chain, tagged_past=token.xpos == "VBD")
            phrase = Phrase(tree, tuple(verb_indices), chain, tense, head, subject, conjuncts)
            if not _lost_its_auxiliary(phrase):
                yield phrase


@rule("meaning", off=False)
def _lost_its_auxiliary(phrase: Phrase) -> bool:
    """A phrase whose auxiliary a wrong parse took away would get a second: "he is is sowing"."""
    before = phrase.opening - 1
    follows_be = before >= 0 and phrase.tree.tokens[before].lemma == "be"
    return follows_be and phrase.chain[0].forms <= {"VBG", "VBN"} and not phrase.chain[0].is_modal


def _in_its_sense(tree: Tree, index: int, chain: Sequence[Verb]) -> Verb:
    """The main verb, where one word belongs to two verbs."""
    verb, has_object = chain[-1], tree.child(index, "obj") is not None
    other = past_of(verb.word) if len(chain) == 1 and verb.lemma == verb.word else None
    if other and not (has_object and other in ("fall", "lie", "bear")):  # But "they fell trees" and "hens lay eggs".
        return Verb(verb.word, other, forms_of(verb.word, other))
    if verb.lemma == "lie" and verb.word not in ("lay", "lain"):
        return verb._replace(regular=verb.word == "lied" or word_at(tree, index + 1) not in _AFTER_LYING_DOWN)
    return verb._replace(regular=verb.word == "hanged")


def _is_verb(tree: Tree, index: int) -> bool:
    token = tree.tokens[index]
    if token.xpos.startswith("VB") or token.xpos == "MD":
        return plain(token.text).lstrip("'").isalpha() and plain(token.text).isascii()
    # A wrong form is often tagged as a noun, and yet is given a subject.
    has_subject = tree.child(index, "nsubj") is not None and tree.child(index, "cop") is None
    return has_subject and token.xpos in ("NN", "NNS", "IN", "JJ") and read_verb(token).lemma is not None


def _chain_from(tree: Tree, index: int, taken: set[int]) -> list[int]:
    verb_indices = [index]
    while read_verb(tree.tokens[verb_indices[-1]]).is_auxiliary:
        following = _next_verb(tree, verb_indices[-1])
        if following is None or following in taken:
            break
        verb_indices.append(following)
    return verb_indices


def _next_verb(tree: Tree, index: int) -> int | None:
    """The verb that the auxiliary at `index` leads to."""
    tokens, verb, parent = tree.tokens, read_verb(tree.tokens[index]), tree.parent(index)
    if verb.lemma == "be" and word_at(tree, index - 1) in ("do", "did", "done"):  # "All I could do was wait."
        return None
    near = index + 1
    while near < len(tokens) and (word_at(tree, near) in NEGATIONS or is_inner_adverb(tokens[near])):
        near += 1
    leads_there = tree.relation(index) == "aux" and parent == near
    if near < len(tokens) and tokens[near].text.isalpha() and (tokens[near].xpos.startswith("VB") or leads_there):
        following, tag = read_verb(tokens[near]), tokens[near].xpos
        attached = parent in (near, tree.parent(near)) or tree.parent(near) == index
        if leads_there and following.lemma and not following.is_modal:
            return near
        if tag.startswith("VB") and tree.relation(near) not in ("amod", "compound", "nsubj", "csubj"):
            # In "what it is means little", the second verb starts another phrase.
            separate = tag in ("VBZ", "VBP", "VBD") and not verb.is_modal and tree.relation(index) not in ("aux", "cop")
            gerund = tag == "VBG" and verb.lemma in ("have", "do") and tree.relation(index) != "aux"
            if (attached or verb.is_modal) and not separate and not gerund and not following.is_modal:
                return near
    if tree.relation(index) == "aux" and parent is not None and parent > index:
        later = [child for child in tree.children(parent, "aux", "cop") if index < child < parent]
        target = later[0] if later else parent
        between = range(index + 1, target)
        broken = any(word_at(tree, i) in ("to", "better", '"', "'") or tokens[i].upos == "AUX" for i in between)
        tags = ("VBG", "VBN") if verb.lemma == "be" else "VB"
        if tokens[target].xpos.startswith(tags) and not read_verb(tokens[target]).is_modal and not broken:
            return target
    return None


def _subject(tree: Tree, head: int, verb_indices: Sequence[int]) -> int | None:
    for word in (head, *verb_indices):
        if subjects := tree.children(word, "nsubj", "csubj") or tree.children(word, "expl"):
            return min(subjects, key=lambda subject: abs(subject - verb_indices[0]))
    parent = tree.parent(head)
    return _subject(tree, parent, [parent]) if parent is not None and tree.relation(head) == "conj" else None


def _is_finite(tree: Tree, index: int, head: int, subject: int | None, verb: Verb) -> bool:
    tag = tree.tokens[index].xpos
    if any(word_at(tree, mark) == "to" and mark < index for mark in tree.children(head, "mark")):
        return tag in _FINITE_TAGS and word_at(tree, index - 1) != "to"
    if tag in _FINITE_TAGS:
        return True
    if subject is None or subject > index:
        return verb.lemma in ("do", "have") and subject is not None and tag == "VB"
    if tree.parent(subject) == head:  # But "despite it *being* late" is good English.
        main_clause = tree.tokens[head].deprel in ("root", "acl:relcl")
        return tag != "VBG" or main_clause or word_at(tree, subject) in ("i", "he", "she", "we", "they")
    # A bare verb after "and" is finite if the one before it is: "she came and *sit* down".
    parent = tree.parent(head)
    return parent is not None and tree.tokens[parent].xpos in _FINITE_TAGS and tag != "VBG"


def _conjuncts(tree: Tree, head: int, chain: Sequence[Verb]) -> Iterator[int]:
    for index in tree.children(head, "conj") if len(chain) > 1 else []:
        token = tree.tokens[index]
        alone = not tree.children(index, "nsubj", "csubj", "expl", "aux", "cop", "mark")
        if alone and token.xpos in chain[-1].forms & {"VB", "VBN", "VBG"} and token.text.isalpha():
            yield index


def is_time_word(word: str) -> bool:
    """Whether a word in lower case may say when: "night", "ago", "2015"."""
    return bool(_TIME_WORD.fullmatch(word))


def time_expressions(phrase: Phrase) -> list[range]:
    """The words of each phrase that says when: "last night", "two years ago"."""
    tree = phrase.tree
    modifiers = tree.children(phrase.head, "obl", "advmod", "obj")
    return [
        tree.span(index)
        for index in modifiers
        if is_time_word(word_at(tree, index))
        and (tree.relation(index) != "obj" or word_at(tree, index - 1) in ("last", "next"))
    ]


class ParsedEssay(NamedTuple):
    text: str
    sentences: list[Sentence]
    phrases: list[Phrase]


def read_essays(texts: Sequence[str], analyzer: Analyzer) -> list[ParsedEssay]:
    """Parse texts, and find their verb phrases."""
    analyses = analyzer.analyze(texts)
    return [
        ParsedEssay(text, sentences, find_phrases(sentences)) for text, sentences in zip(texts, analyses, strict=True)
    ]
