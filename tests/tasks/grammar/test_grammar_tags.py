"""The grammar tagger's tags, generated errors and decoding."""

import math
from itertools import combinations
from random import Random

import pytest
from hypothesis import given
from hypothesis import strategies as st

from learnerfix_nn.english.rules.sentence_starts import with_capitals
from learnerfix_nn.english.rules.verb_forms import with_forms_pooled
from learnerfix_nn.tasks.grammar.data.messages import as_message
from learnerfix_nn.tasks.grammar.data.patterns import PatternGenerator
from learnerfix_nn.tasks.grammar.decoding import select
from learnerfix_nn.tasks.grammar.learning.tuning import tune
from learnerfix_nn.tasks.grammar.nbest import kbest
from learnerfix_nn.tasks.grammar.revision import compose
from learnerfix_nn.tasks.grammar.tags import NO_PHRASE, Pair, TagVocabulary, count_phrases, lowered, tag
from learnerfix_nn.tasks.grammar.transforms import Operation, transform
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits

WORDS = st.lists(st.sampled_from(["a", "cat", "cats", "go", "went", "to", ","]), min_size=1, max_size=4).map(tuple)


def words(text):
    return tuple(text.split())


@st.composite
def edits_of(draw, source):
    start = draw(st.integers(0, len(source)))
    end = draw(st.integers(start, min(start + 2, len(source))))
    new = draw(st.lists(st.sampled_from("xyz"), min_size=start == end, max_size=2))
    return TokenEdit(start, end, tuple(new))


def compatible_edits_of(source):
    scored = st.dictionaries(edits_of(source), st.floats(0.5, 1), max_size=4)
    return scored.map(lambda edits: select(edits, 0))


@pytest.mark.parametrize(
    ("operation", "written", "right"),
    [
        (Operation.PLURAL, "Child", "Children"),
        (Operation.SINGULAR, "informations", "information"),
        (Operation.VBZ, "try", "tries"),
        (Operation.VBD, "teached", "taught"),
        (Operation.VBN, "went", "gone"),
        (Operation.VBG, "swim", "swimming"),
        (Operation.POSSESSIVE, "sisters", "sister 's"),
        (Operation.SPLIT, "everyday", "every day"),
        (Operation.MERGE, "some times", "sometimes"),
        (Operation.SWAP, "is it", "it is"),
        (Operation.COMPARATIVE, "More tall", "Taller"),
        (Operation.COMPARATIVE, "gooder", "better"),
        (Operation.SUPERLATIVE, "happier", "happiest"),
        (Operation.POSITIVE, "bigger", "big"),
        (Operation.ADVERB, "easy", "easily"),
        (Operation.ADJECTIVE, "gently", "gentle"),
        (Operation.FORWARD_2, "is the bank", "the bank is"),
        (Operation.BACK_2, "very much tea", "tea very much"),
        (Operation.HAVE_DONE_2, "was stolen my bag", "had my bag stolen"),
    ],
)
def test_a_transform_needs_no_vocabulary(operation, written, right):
    assert transform(operation, words(written), 0) == TokenEdit(0, len(words(written)), words(right))
    assert tag(Pair(words(written), words(right)), TagVocabulary([])).operations[0] & 1 << operation


@pytest.mark.parametrize("written", ["it was", "they were here", "more", "a b c"])
def test_no_transform_reaches_past_the_last_word(written):
    source = words(written)
    edits = [transform(operation, source, index) for operation in list(Operation)[1:] for index in range(len(source))]
    assert max(edit.end for edit in edits if edit) == len(source)


@given(WORDS, WORDS)
def test_tags_rebuild_the_correction(source, target):
    pair = Pair(source, target)
    vocabulary = TagVocabulary([*count_phrases([pair]), " ".join(target)])
    tags = tag(pair, vocabulary)
    edits = [TokenEdit(i, i, vocabulary.phrases[p]) for i, p in enumerate(tags.insertions) if p != NO_PHRASE]
    for index, bits in enumerate(tags.operations):
        if bits == 1 << Operation.REPLACE:
            edits.append(TokenEdit(index, index + 1, vocabulary.phrases[tags.replacements[index]]))
        elif bits:
            edits.append(transform(Operation(bits.bit_length() - 1), source, index))
    assert apply_edits(source, edits) == target


def test_generated_errors_follow_the_real_ones():
    real = [Pair(words("He is taller then me ."), words("He is taller than me ."))] * 5
    generator, right = PatternGenerator(real), words("More than me .")
    made = {generator.corrupt(Pair(right, right), 0.1, Random(seed)) for seed in range(40)}
    assert Pair(words("More then me ."), right) in made
    assert {pair.target for pair in made} == {right}


def test_a_message_loses_only_capitals_and_punctuation():
    right = [words("Well , I do n't know ."), words("Where is Tom ?")]
    messages = [as_message([Pair(each, each) for each in right], Random(seed)) for seed in range(60)]
    assert words("well i do nt know where is tom") in {message.source for message in messages}
    letters = {"".join(filter(str.isalpha, "".join(lowered(side)))) for message in messages for side in message}
    assert letters == {"wellidontknowwhereistom"}


@given(st.dictionaries(edits_of(words("a b c d")), st.floats(-4, 4), max_size=6), st.integers(1, 12))
def test_kbest_is_the_top_of_all_compatible_sets(log_odds, k):
    subsets = [subset for size in range(len(log_odds) + 1) for subset in combinations(log_odds, size)]
    compatible = [subset for subset in subsets if not any(a.conflicts(b) for a, b in combinations(subset, 2))]
    scores = {frozenset(subset): sum(log_odds[edit] for edit in subset) for subset in compatible}
    log_partition = math.log(sum(map(math.exp, scores.values())))
    found = kbest(log_odds, k)
    best = sorted(scores.values(), reverse=True)[:k]
    assert [log_prob + log_partition for log_prob, _ in found] == pytest.approx(best, abs=1e-9)
    assert [scores[frozenset(edits)] for _, edits in found] == pytest.approx(best, abs=1e-9)
    assert len({edits for _, edits in found}) == len(found)


@given(st.data())
def test_two_passes_compose_into_edits_of_the_source(data):
    source = words("a b c d")
    first = data.draw(compatible_edits_of(source))
    draft = apply_edits(source, first)
    second = data.draw(compatible_edits_of(draft))
    both = compose(source, first, second)
    assert apply_edits(source, both) == apply_edits(draft, second)
    assert not any(one.conflicts(other) for one, other in combinations(both, 2))


@pytest.mark.parametrize(
    ("written", "proposals", "right"),
    [
        ("I left , it rained", {(2, 3, "."): 0.9}, "I left . It rained"),
        ("I left , it rained", {(2, 3, "."): 0.4, (3, 4, "It"): 0.6}, "I left , it rained"),
        ("The life is hard", {(0, 1, ""): 0.9}, "Life is hard"),
        ("Dog is here", {(0, 0, "the"): 0.9, (0, 1, "dog"): 0.2}, "The dog is here"),
        ("Bill is here", {(0, 0, "our"): 0.9}, "Our Bill is here"),
        ("We saw london", {(2, 3, "London"): 0.9}, "We saw London"),
    ],
)
def test_a_capital_moves_with_the_start_of_its_sentence(written, proposals, right):
    scored = {TokenEdit(start, end, words(new)): prob for (start, end, new), prob in proposals.items()}
    assert apply_edits(words(written), select(with_capitals(words(written), scored), 0.5)) == words(right)


def test_only_forms_of_the_written_verb_pool_their_confidence():
    has, had, owns, these = (
        TokenEdit(index, index + 1, (word,)) for index, word in [(1, "has"), (1, "had"), (1, "owns"), (2, "these")]
    )
    proposals = {has: 0.375, had: 0.25, owns: 0.125, these: 0.25}
    assert with_forms_pooled(words("She have this cats"), proposals) == proposals | {has: 0.625}


def test_the_threshold_gives_up_recall_to_reach_the_precision():
    wrong, right = words("He go"), words("He goes")
    pairs = [Pair(wrong, right)] * 40 + [Pair(wrong, wrong)] * 10
    proposals = [{TokenEdit(1, 2, ("goes",)): prob} for prob in [0.9] * 5 + [0.5] * 45]
    lenient, strict = tune(pairs, proposals, 50), tune(pairs, proposals, 90)
    assert (lenient.figures["precision"], lenient.figures["recall"]) == (80, 100)
    assert (strict.figures["precision"], strict.figures["recall"]) == (100, 12.5)


@pytest.mark.parametrize(("word", "right"), [("tv", "TV"), ("usa", "USA"), ("mrs", "Mrs"), ("my", "My"), ("us", "Us")])
def test_an_initialism_takes_capitals_throughout(word, right):
    assert transform(Operation.CAPITALISE, (word,), 0).words == (right,)
