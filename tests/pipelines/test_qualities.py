"""`correct-fast` and `correct-best`. The texts are model-written."""

import json
import subprocess
import sys

import pytest

import learnerfix_nn
from learnerfix_nn.cli.arguments import parser
from learnerfix_nn.layers.encoder import Encoder
from learnerfix_nn.pipelines.check.command import Check
from learnerfix_nn.pipelines.correct.command import Correct
from learnerfix_nn.server.command import Serve

ESSAY = "She have two sister. It is a beatiful day,and they is happy."
CORRECTED = "She has two sisters. It is a beautiful day, and they are happy."


@pytest.fixture(scope="module")
def fast():
    return learnerfix_nn.load("correct-fast")


@pytest.fixture
def passes(monkeypatch):
    """The name of each encoder that runs, and how many sentences it reads."""
    seen, forward = [], Encoder.forward

    def counted(encoder, batch):
        seen.append((encoder.settings.name, len(batch["ids"])))
        return forward(encoder, batch)

    monkeypatch.setattr(Encoder, "forward", counted)
    return seen


def test_the_command_corrects_spelling_grammar_and_spacing():
    command = [sys.executable, "-c", "from learnerfix_nn.cli.main import main; main()", "correct", "--quality=fast"]
    done = subprocess.run([*command, "--format=jsonl"], input=ESSAY, capture_output=True, text=True, check=True)
    record = json.loads(done.stdout)
    assert record["corrected"] == CORRECTED
    assert [edit["category"] for edit in record["edits"]] == ["VERB:SVA", "NOUN:NUM", "SPELL", "ORTH", "VERB:SVA"]
    assert all(edit["note"] for edit in record["edits"])


def test_a_clean_sentence_takes_one_pass_of_one_encoder(fast, passes):
    assert fast("My sister lives in a small village.").edits == []
    assert passes == [("distilbert/distilroberta-base", 1)]


def test_only_a_sentence_with_an_edit_is_parsed(fast, passes):
    fast("It is raining. We are at home. I have three dog. They are asleep.")
    assert sum(count for name, count in passes if "MiniLM" in name) == 2  # Before and after.


@pytest.mark.parametrize(
    ("flags", "corrected", "is_parsed"),
    [([], CORRECTED, False), (["--only=SPELL"], ESSAY.replace("beatiful", "beautiful"), True)],
)
def test_text_alone_is_parsed_only_to_choose_edits(cli, tmp_path, passes, flags, corrected, is_parsed):
    (essay := tmp_path / "essay.txt").write_text(ESSAY)
    assert cli("correct", essay, "--quality=fast", "--format=text", *flags)[1] == corrected
    assert any("MiniLM" in name for name, _ in passes) == is_parsed


def test_it_takes_the_options_of_correct():
    def corrected(**options):
        return learnerfix_nn.load("correct-fast", **options)("My freind likes the flavur of two cake.").corrected

    assert corrected(variety="british") == "My friend likes the flavour of two cakes."
    assert corrected(variety="american", dictionary=["freind"]) == "My freind likes the flavor of two cakes."
    assert corrected(only=["NOUN:NUM"]) == "My freind likes the flavur of two cakes."


def test_a_misspelling_beside_another_error():
    fast = learnerfix_nn.load("correct-fast", variety="british")
    assert fast("My freind likes the colur of two car.").corrected == "My friend likes the colour of two cars."


def test_the_server_takes_the_quality_for_correct_alone():
    arguments = parser().parse_args(["serve", "--quality=fast", "--checkpoint=tense-fast"])
    load = Serve([Correct(), Check()])._loader(arguments, lambda name, **options: (name, options.get("tense")))
    assert [load("correct"), load("check")] == [("correct-fast", None), ("check", "tense-fast")]


def test_a_checkpoint_that_it_has_no_place_for_is_refused(cli, tmp_path):
    (essay := tmp_path / "essay.txt").write_text(ESSAY)
    status, _, errors = cli("correct", essay, "--quality=fast", "--checkpoint=tense")
    assert (status, errors) == (2, "learnerfix: tense is a tense checkpoint, not a grammar one\n")


@pytest.mark.slow
def test_an_export_keeps_its_quality(cli, tmp_path, passes):
    assert cli("export", "correct-fast", tmp_path / "out")[0] == 0
    (essay := tmp_path / "essay.txt").write_text(ESSAY)
    passes.clear()
    assert cli("correct", essay, "--checkpoint", tmp_path / "out", "--format=text")[1] == CORRECTED
    assert all(name.startswith(str(tmp_path)) for name, _ in passes)


@pytest.mark.slow
def test_the_best_quality_has_the_large_encoder(cli, tmp_path, passes):
    (essay := tmp_path / "essay.txt").write_text(ESSAY)
    assert cli("correct", essay, "--quality=best", "--format=text")[1] == CORRECTED
    assert "FacebookAI/roberta-large" in dict(passes)
