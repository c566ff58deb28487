"""The tagger's spelling head."""

import pytest
import torch

import learnerfix_nn
from learnerfix_nn.layers.batching import collate
from learnerfix_nn.tasks.grammar.data.targets import spelling_targets
from learnerfix_nn.tasks.grammar.spellings import NONE_OF_THEM, spellings
from learnerfix_nn.tasks.grammar.tags import Pair


def words(text):
    return tuple(text.split())


@pytest.mark.parametrize(
    ("text", "place", "right"),
    [
        ("I like my freind .", 3, "friend"),
        ("Becuase it rained .", 0, "because"),
        ("She teached us .", 1, "taught"),
        ("We met on Wendesday .", 3, "wednesday"),
    ],
)
def test_only_the_unknown_word_has_candidates(text, place, right):
    found = spellings(words(text))
    assert list(found) == [place] and right in found[place]


@pytest.mark.parametrize("text", ["I met Takumi Fujiwara .", "We ate okonomiyaki .", "Run x86 , 日本語 or café ."])
def test_names_and_foreign_words_have_none(text):
    assert spellings(words(text)) == {}


def test_the_target_is_the_candidate_that_the_annotator_chose():
    source = words("my freind is a techer")
    pair = Pair(source, words("My friend is a pilot ."))
    chosen, other = spelling_targets(pair, is_soft=False)["spelling_targets"].tolist()
    assert (spellings(source)[1][chosen - 1], other) == ("friend", NONE_OF_THEM)


def test_a_teachers_sentence_teaches_no_spelling():
    source = words("my freind")
    targets = spelling_targets(Pair(source, source), is_soft=True)["spelling_targets"]
    loss = torch.nn.functional.cross_entropy(torch.randn(1, 7), targets, reduction="sum")
    assert loss == 0


@pytest.fixture(scope="module")
def folder(run, tiny, tmp_path_factory):
    essays = tmp_path_factory.mktemp("slips") / "pairs.tsv"
    slips = {"freind": "friend", "techer": "teacher", "docter": "doctor", "sistre": "sister", "brohter": "brother"}
    frames = ["My {} is here.", "I like your {}.", "We saw the {} today.", "Her {} came late.", "Ask a {}."]
    rows = [f"{frame.format(wrong)}\t{frame.format(right)}" for wrong, right in slips.items() for frame in frames]
    essays.write_text("\n".join(["before\tafter", *rows * 4]), encoding="utf-8")
    settings = [f"data.train={essays}", "task.model.spelling=true", "task.passes=1", "trainer.epochs=3"]
    return run(tiny("grammar", tmp_path_factory.mktemp("run"), *settings, "trainer.batch_tokens=64"))


def test_it_learns_to_mend_a_slip_that_it_never_saw(folder):
    tagger = learnerfix_nn.load(folder, threshold=0.5)
    edits = {edit.original: edit.replacement for edit in tagger("My studnet is here.").edits}
    assert edits["studnet"] == "student"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("My `studnet` is here.", {}),
        ("My my_studnet is here.", {}),
        ("My studnet is here.", {"dictionary": ["studnet"]}),
    ],
)
def test_code_and_the_dictionary_are_left_alone(folder, text, options):
    assert "studnet" in learnerfix_nn.load(folder, threshold=0.5, **options)(text).corrected


@torch.no_grad()
def test_a_sentence_gets_the_same_scores_in_any_batch(folder):
    model = learnerfix_nn.load(folder, precision="fp32").propose._model

    def scores(*texts):
        batch = collate([model.inputs(words(text)) for text in texts])
        return model.spelling(model.read(batch).word_states, batch, model.encoder)[0, 0]

    assert torch.allclose(scores("a freind"), scores("a freind", "no slip", "my techer and my docter"), atol=1e-4)
