import itertools
import json

import numpy as np
import pytest
import torch
from hypothesis import example, given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.files.m2 import GoldEdit, M2Sentence
from learnerfix_nn.layers.perceptron import AveragedPerceptron
from learnerfix_nn.tasks.rerank.data.gold import LabelledList
from learnerfix_nn.tasks.rerank.decoding import ScoredList
from learnerfix_nn.tasks.rerank.learning.evaluation import gain_over_baseline, verdict
from learnerfix_nn.tasks.rerank.nbest import Candidate
from learnerfix_nn.tasks.rerank.nbest_list import NBestList, Tokenised
from learnerfix_nn.tasks.rerank.sparse import GROUPS
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits, minimal_edits

SENTENCES = st.lists(
    st.sampled_from(["a", "the", "The", "cat", "cats", "sit", "sits", ",", "."]), min_size=1, max_size=9
)
SOURCE = "He go home ."


def nbest_of(source, *texts):
    return NBestList(source, [Candidate(text) for text in texts])


@pytest.fixture(scope="module", params=["light", pytest.param("shipped", marks=pytest.mark.slow)])
def reranker(request, light_reranker):
    return learnerfix_nn.load(light_reranker if request.param == "light" else "rerank")


@given(SENTENCES, SENTENCES)
def test_edits_give_the_target_and_never_clash(source, target):
    edits = minimal_edits(tuple(source), tuple(target))
    assert apply_edits(tuple(source), edits) == tuple(target)
    assert not any(a.conflicts(b) for a, b in itertools.combinations(edits, 2))


def test_edits_are_small():
    edits = minimal_edits(("I", "has", "cat"), ("I", "have", "two", "cats"))
    assert edits == [TokenEdit(1, 2, ("have",)), TokenEdit(2, 2, ("two",)), TokenEdit(2, 3, ("cats",))]


@given(SENTENCES, st.lists(SENTENCES, max_size=4), st.integers(0, 99))
@example([",", "The", "a"], [["a", "a"], ["a", "a", "a"], ["the"]], 0)
def test_any_combination_is_a_sentence_of_the_chosen_edits(source, candidates, seed):
    nbest, rng = nbest_of(" ".join(source), *map(" ".join, candidates)), np.random.default_rng(seed)
    scores = rng.random(len(nbest.hypotheses))
    chosen = ScoredList(nbest, scores, scores, rng.random(len(nbest.edits)).tolist()).combined(1, [0.3, 0.3])
    assert not any(a.conflicts(b) for a, b in itertools.combinations(chosen, 2))
    for edits in (chosen, *([edit] for edit in nbest.edits)):
        assert nbest.text(edits).split() == list(apply_edits(nbest.words, edits))


@pytest.mark.parametrize(
    ("source", "candidate", "taken", "expected"),
    [
        (", The a", "the", "the", ", the a"),
        ("Well, cats sleep.", "cat", "cat", "Well, cat sleep."),
        ("I saw cats, too.", "I saw cat", "cat", "I saw cat, too."),
        ("He said, cats sleep.", 'He said "cat sleep.', "cat", "He said, cat sleep."),
        ('Say "a cats" now', 'Say "a cat." now', "cat", 'Say "a cat" now'),
    ],
)
def test_an_edit_is_spaced_for_its_new_neighbours(source, candidate, taken, expected):
    nbest = nbest_of(source, candidate)
    assert nbest.text([edit for edit in nbest.edits if edit.words == (taken,)]) == expected


@pytest.mark.parametrize(
    ("probs", "expected"),
    [([0.45, 0.55], "She has two cat"), ([0.45, 0.7], "She has two cats"), ([0.3, 0.7], "She have two cats")],
)
def test_combining_favours_the_best_candidates_edits(probs, expected):
    nbest = nbest_of("She have two cat", "She has two cat", "She have two cats")
    scored = ScoredList(nbest, np.zeros(3), np.array([0, 2, 1]), probs)
    assert nbest.text(scored.combined(0, [0.5, 0.5])) == expected


@pytest.mark.parametrize(
    ("source", "candidate", "expected"),
    [
        (
            "He do n't eat meat , but she does .",
            "He doesn't eat meat, but she does.",
            "He does n't eat meat , but she does .",
        ),
        ("If it rains we stay .", "If it rains, we stay.", "If it rains , we stay ."),
        ("We saw three city , and left .", "We saw three cities, and left.", "We saw three cities , and left ."),
        ("If it rain he don't go.", "If it rains , he does n't go .", "If it rains, he doesn't go."),
        ("He said hello.", 'He said "hello".', 'He said "hello".'),
    ],
)
def test_the_result_is_tokenised_or_natural_as_the_source_is(source, candidate, expected):
    nbest = nbest_of(source, candidate)
    assert nbest.text(nbest.hypotheses[1]) == expected


def test_spacing_is_no_edit_and_the_sources_is_kept():
    nbest = nbest_of(
        " It’s  face-to-face, i think.", "It 's face - to - face , i think .", "It's face-to-face; I think."
    )
    assert nbest.hypothesis_of == [0, 1]
    assert nbest.text(nbest.hypotheses[1]) == " It’s  face-to-face; I think."


@given(st.text())
def test_words_and_gaps_are_the_whole_text(text):
    assert "".join(Tokenised.of(text).pieces()) == text


def test_the_papers_features(analyzer):
    (sentence,) = analyzer("I agree with this statement.")
    examples = ["i agree with", "PRP VBP IN DT NN", "i VBP with this NN", "agree/VBP", "prep_with(agree, statement)"]
    for features, expected in zip(GROUPS.values(), examples, strict=True):
        assert expected in features(sentence)


def test_the_perceptron_is_the_textbook_one():
    torch.manual_seed(0)
    layer, weights, history = AveragedPerceptron(6), torch.zeros(6), []
    for features in torch.randint(-2, 3, (40, 4, 6)).float():  # The oracle is candidate 3.
        weights = weights + features[3] - features[(features @ weights).argmax()]
        history.append(weights)
        scores = layer(torch.arange(6), features).sum(-1)
        (scores[scores.argmax()] - scores[3]).backward()
        layer.update()
    torch.testing.assert_close(layer.eval()(torch.arange(6), torch.ones(6)), torch.stack(history).mean(0))


def test_awkward_lists_are_ordinary(reranker):
    runaway = "He go home" + " !" * 5000
    candidates = [runaway, "", "He goes home .", "He goes home ."]
    result, none = reranker(
        [{"source": [SOURCE], "gec_outputs": [[c] for c in candidates]}, {"source": "Hi", "candidates": []}]
    )
    assert (result.corrected, none.corrected) == ("He goes home .", "Hi")
    assert [(c.text, c.score is None) for c in result.candidates] == [
        *[(candidates[2], False)] * 2,
        (runaway, True),
        ("", True),
    ]


def test_leaving_the_sentence_alone_can_win(reranker):
    source = "She has lived in London for ten years ."
    assert reranker({"source": source, "candidates": [source.replace("lived", "live a")]}).corrected == source


@pytest.mark.parametrize(
    ("opening", "expected"), [("She", "She has a dog ."), ("Two years ago she", "Two years ago she had a dog .")]
)
def test_the_correctors_tense_gives_way_only_to_a_sign_of_the_past(reranker, opening, expected):
    source, *candidates = (f"{opening} {verb} a dog ." for verb in ("have", "has", "had"))
    assert reranker({"source": source, "candidates": candidates}).corrected == expected


def test_the_command_combines_systems_that_it_never_met(cli, light_reranker, tmp_path):
    outputs = ["He have two cat .", "He has two cat .", "He have two cats .", "He has two cats !"]
    for name, text in zip("sabc", outputs, strict=True):
        (tmp_path / name).write_text(text + "\n")
    files = ["--checkpoint", light_reranker, "--source", tmp_path / "s", "--systems"]
    files += [tmp_path / name for name in "abc"]
    assert cli("rerank", *files, "--combine") == (0, "He has two cats .\n", "")
    (tmp_path / "c").write_text("")
    assert "has 0 lines" in cli("rerank", *files)[2]


@pytest.mark.slow
def test_from_a_corrector_to_a_choice(cli, trained, tmp_path):
    (tmp_path / "in.txt").write_text("Good morning.\n\n")
    model = ["--model", "google-t5/t5-small", "--prefix", "translate English to German: ", "--top", 3]
    assert cli("nbest", tmp_path / "in.txt", *model, "--output", tmp_path / "lists.jsonl")[0] == 0
    first, blank = map(json.loads, (tmp_path / "lists.jsonl").read_text().splitlines())
    scores = [candidate["score"] for candidate in first["candidates"]]
    assert (len(scores), blank["candidates"]) == (3, [])
    assert scores == sorted(scores, reverse=True)
    assert "Guten Morgen" in first["candidates"][0]["text"]
    output = cli("rerank", tmp_path / "lists.jsonl", "--format=jsonl", "--checkpoint", trained("rerank"))[1]
    assert [json.loads(line).keys() for line in output.splitlines()] == [{"source", "candidates", "corrected"}] * 2


def test_the_papers_model_learns_from_lists_with_m2_beside_them(run, tmp_path):
    names = ["Ann", "Bob", "Eve", "Joe", "Kim", "Max", "Sue", "Tom"]
    lines = [
        f"{i} ||| {name} {verb} tea . ||| x ||| {-n}"
        for i, name in enumerate(names)
        for n, verb in enumerate(["liking", "likes"])
    ]
    (tmp_path / "a.nbest").write_text("\n".join(lines))
    (tmp_path / "a.m2").write_text("".join(f"S {name} like tea .\nA 1 2|||V|||likes|||x|||x|||0\n\n" for name in names))
    data = ["data=files", f"data.train={tmp_path / 'a.nbest'}", f"output_dir={tmp_path / 'run'}"]
    folder = run(["experiment=rerank_paper", "analyzer=syntax-fast", "trainer.epochs=2", *data])
    figures = learnerfix_nn.evaluate(f"checkpoint={folder}", *data)
    assert [figures[name] for name in ("first_f0.5", "f0.5", "oracle_f0.5_at_1", "oracle_f0.5_at_2")] == [
        0,
        100,
        0,
        100,
    ]


def test_lists_alone_borrow_an_edit_scorer(run, trained, tiny, tmp_path):
    record = {
        "source": SOURCE,
        "candidates": ["He goes home .", "He going home ."],
        "references": ["He goes home ."],
    }
    (tmp_path / "a.jsonl").write_text(f"{json.dumps(record)}\n" * 4)
    folder = run(
        tiny("rerank", tmp_path / "run", f"data.train={tmp_path / 'a.jsonl'}", f"task.judge_from={trained('rerank')}")
    )
    borrowed, lent = (
        learnerfix_nn.load(path).model.edit_scorer.edit_logit.weight for path in (folder, trained("rerank"))
    )
    assert torch.equal(borrowed, lent)


@pytest.mark.parametrize(("first", "claims_gain"), [("He go .", True), ("He goes .", False)])
def test_a_gain_is_claimed_only_over_the_first_hypothesis(first, claims_gain):
    gold = M2Sentence(0, ["He", "go", "."], [[GoldEdit(1, 2, ("goes",), "")]])
    lists = [LabelledList(NBestList("He go .", [Candidate(first), Candidate("He goes .")]), gold)] * 20
    figures = gain_over_baseline(lists, ["He goes ."] * 20)
    assert figures == dict.fromkeys(["gain", "gain_low", "gain_high"], 100 * claims_gain)
    assert ("no gain" in verdict(figures)) != claims_gain
