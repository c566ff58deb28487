"""A researcher's commands: tokenised text, ERRANT's counts, ensembles, evaluating a pipeline, and labelling."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.schema import corrected_text
from learnerfix_nn.english.reading.tokenise import tokenise
from learnerfix_nn.english.reading.tokenised import correct_tokenised
from learnerfix_nn.files import inputs
from learnerfix_nn.files.m2 import parse_m2
from learnerfix_nn.locks import locked
from learnerfix_nn.reports.m2 import tokenised_as_m2
from learnerfix_nn.text.edits import Correction, Edit
from learnerfix_nn.text.token_edits import TokenEdit, apply_edits

TOKENISED = "She do n't have a well-known sister .\n\nHowever he is teacher .\nIt 's fine . We agree .\n"
ESSAYS = ["She have two sister.", "I recieved your leter.", "All is well here.", "He is teacher at a school."]


def m2(*sentences):
    line = "A {}|||{}|||{}|||REQUIRED|||-NONE-|||{}\n"
    return "".join("S a b c d\n" + "".join(line.format(*edit) for edit in edits) + "\n" for edits in sentences)


def test_tokenised_text_comes_back_tokenised_and_its_m2_lines_up(cli, tmp_path):
    (source := tmp_path / "source.txt").write_text(TOKENISED)
    _, text, errors = cli("grammar", source, "--tokenised", "--format=text")
    lines = ["She does n't have a well-known sister .", "", "However , he is a teacher .", "It 's fine . We agree ."]
    assert (text.splitlines(), errors) == (lines, "")
    written = parse_m2(cli("grammar", source, "--tokenised", "--format=m2")[1], "output")
    assert [" ".join(sentence.words) for sentence in written] == TOKENISED.splitlines()
    assert "looks tokenised" in cli("grammar", source)[2]


@given(st.lists(st.lists(st.sampled_from(["keep", "drop", "swap", "add", "end", ","]), max_size=5), max_size=4))
def test_any_edits_of_tokenised_text_are_those_of_its_m2(lines):
    new = {"drop": "", "swap": "other", "add": "one add", "end": "end two"}

    def model(texts):
        return [
            Correction(text, [Edit(t.start, t.end, t.text, new[t.text]) for t in tokenise(text) if t.text in new])
            for text in texts
        ]

    result = correct_tokenised(model, "".join(" ".join(line) + "\n" for line in lines))
    expected = [" ".join(new.get(word, word) for word in line).split() for line in lines]
    assert [line.split() for line in result.corrected.splitlines()] == expected
    for sentence, words in zip(parse_m2(tokenised_as_m2(result), ""), expected, strict=True):
        edits = [TokenEdit(start, end, tuple(new[0].split())) for start, end, new, _ in sentence.annotators[0]]
        assert list(apply_edits(tuple(sentence.words), edits)) == words


def test_errant_counts_corrections_and_detections_by_category(cli, tmp_path):
    gold, ours = tmp_path / "gold.m2", tmp_path / "ours.m2"
    first = [("0 1", "R:DET", "x", 0), ("2 2", "M:PREP", "y", 0), ("3 4", "UNK", "d", 0)]
    gold.write_text(m2(first, [("0 1", "R:DET", "x", 0), ("1 2", "U:PREP", "", 1)]))
    made = [("0 1", "R:OTHER", "x", 0), ("2 2", "M:DET", "z", 0), ("3 4", "R:NOUN", "e", 0)]
    ours.write_text(m2(made, [("1 2", "U:PREP", "", 0)]))
    result = json.loads(cli("score", "--errant", "--m2", gold, ours, "--compare", ours, "--format=jsonl")[1])

    def counts(scores):
        return scores["tp"], scores["fp"], scores["fn"]

    assert [counts(result[name]) for name in ("correction", "detection")] == [(2, 2, 1), (4, 0, 0)]
    by_category = {name: counts(scores) for name, scores in result["correction"]["by_category"].items()}
    assert by_category == {"DET": (1, 1, 0), "NOUN": (0, 1, 0), "PREP": (1, 0, 1)}
    assert (result["correction"]["f"], result["comparison"]["difference"]) == (0.5263, 0)
    assert "All" in cli("score", "--errant", "--m2", gold, ours)[1]


def test_errant_takes_text_and_refuses_m2_that_does_not_line_up(cli, tmp_path):
    gold, text, other = (tmp_path / name for name in ("gold.m2", "out.txt", "other.m2"))
    gold.write_text("S He go to school .\nA 1 2|||R:VERB:SVA|||goes|||REQUIRED|||-NONE-|||0\n")
    text.write_text("He goes to the school .\n")
    found = json.loads(cli("score", "--errant", "--m2", gold, text, "--format=jsonl")[1])["correction"]["by_category"]
    assert (found["VERB:SVA"]["tp"], found["DET"]["fp"]) == (1, 1)
    other.write_text(m2([("0 1", "R:DET", "x", 0)]))
    assert "--tokenised" in cli("score", "--errant", "--m2", gold, other)[2]


def test_two_outputs_are_compared_by_gleu(cli, tmp_path):
    source, right = tmp_path / "source.txt", tmp_path / "right.txt"
    source.write_text("He go to the old school every day .\n" * 30)
    right.write_text("He goes to the old school every day .\n" * 30)
    scoring = ["score", "--source", source, "--reference", right, "--format=jsonl"]
    found = json.loads(cli(*scoring, right, "--compare", source)[1])["gleu_comparison"]
    assert found["difference"] == pytest.approx(1 - json.loads(cli(*scoring, source)[1])["gleu"])
    assert found["p"] < 0.01


def test_two_taggers_are_an_ensemble_and_two_of_another_task_are_refused(cli, trained, tmp_path):
    (essay := tmp_path / "essay.txt").write_text("She have a sister.")

    def confidence(*names):
        flags = [f"--checkpoint={name}" for name in names]
        (edit, *_) = json.loads(cli("grammar", essay, *flags, "--threshold=0.3", "--format=jsonl")[1])["edits"]
        return edit["confidence"]

    assert confidence("grammar", trained("grammar")) == pytest.approx(confidence("grammar") / 2, abs=0.05)
    status, _, errors = cli("correct", essay, "--checkpoint=tense", "--checkpoint=tense-fast")
    assert status == 2
    assert "both tense checkpoints" in errors


def test_a_pipeline_is_evaluated_with_its_predictions_and_a_page_of_errors(tmp_path):
    pairs = [
        ("I recieved it. We are <b>happy</b> now.", "I received it. We are <b>glad</b> now."),
        ("It is a leter. My freind came.", "It is a note. My freind came."),
    ]
    (data := tmp_path / "dev.tsv").write_text("".join(f"{before}\t{after}\n" for before, after in pairs))
    figures = learnerfix_nn.evaluate("checkpoint=check", "data=files", f"data.dev={data}", f"output_dir={tmp_path}")
    assert (figures["gold"], figures["proposed"], figures["precision"]) == (3, 3, 33.3)
    predictions = [json.loads(line) for line in (tmp_path / "predictions.jsonl").read_text().splitlines()]
    assert predictions[1]["corrected"] == "It is a letter. My friend came."
    page = (tmp_path / "errors.html").read_text()
    assert all(f"{verdict} (1)" in page for verdict in ("missed", "wrong", "needless"))
    assert "It is a <mark>leter</mark>." in page
    assert "<b>" not in page


@pytest.mark.slow
def test_labelling_shares_out_resumes_and_gives_training_data(cli, tmp_path, monkeypatch):
    monkeypatch.setattr(inputs, "_BATCH_CHARACTERS", 30)
    corpus, out = tmp_path / "essays.jsonl", tmp_path / "labels"
    corpus.write_text("".join(json.dumps({"text": text}) + "\n" for text in ESSAYS))
    out.mkdir()
    with locked(out / ".000001.lock", wait=False):
        assert "Labelled 2 documents, and left 1 parts" in cli("label", corpus, "--output", out)[2]
    assert "Labelled 2 documents, and left 0 parts" in cli("label", corpus, "--output", out)[2]

    expected = [result.corrected for result in learnerfix_nn.load("correct")(ESSAYS)]
    assert [corrected_text(document) for document in load_path(out)] == expected != ESSAYS
    first = json.loads((out / "000000.jsonl").read_text().splitlines()[0])
    assert len(first["confidences"]) == len(first["edits"][0][1]) == 2
    assert [4, 8, "has"] in [proposal[:3] for proposal in first["proposals"]]
    assert "Model-labelled" in (out / "README.md").read_text()

    assert "other models" in cli("label", corpus, "--output", out, "--checkpoint=tense-fast")[2]
    corpus.write_text(json.dumps({"text": "This is another essay."}))
    assert "other essays" in cli("label", corpus, "--output", out)[2]
    assert "in use" in cli("label", corpus, "--output", tmp_path)[2]


def test_labelling_in_one_pass_joins_spelling_and_the_taggers_likeliest_edits(cli, tmp_path):
    (corpus := tmp_path / "essay.txt").write_text("She have two sister. I recieved a letter.")
    assert cli("label", corpus, "--one-pass", "--output", tmp_path / "labels")[0] == 0
    (document,) = load_path(tmp_path / "labels")
    assert corrected_text(document) == "She has two sisters. I received a letter."
    assert {"has", "sisters", "received"} <= {proposal["replacement"] for proposal in document["proposals"]}
    assert "other models" in cli("label", corpus, "--output", tmp_path / "labels")[2]


def test_labelling_adds_what_an_annotator_missed(cli, tmp_path):
    marks = [[4, 8, "had", "Tense"], [13, 19, None, "Number"], [28, 32, None, "Style"]]
    corpus = tmp_path / "marked.jsonl"
    corpus.write_text(json.dumps({"text": "She have two sister. All is well.", "edits": [[0, marks]]}))
    assert cli("label", corpus, "--keep-edits", "--output", tmp_path / "labels")[0] == 0
    essay = json.loads((tmp_path / "labels/000000.jsonl").read_text())
    assert essay["edits"][0][1] == [marks[0], [13, 19, "sisters", "R:NOUN:NUM"], marks[2]]
    assert [confidence is None for confidence in essay["confidences"]] == [True, False, True]


@pytest.mark.slow
def test_two_processes_label_each_essay_once(tmp_path):
    corpus, texts = (
        tmp_path / "essays.jsonl",
        [f"Essay {number}. " + "She have a sister. " * 900 for number in range(9)],
    )
    corpus.write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
    launch = [sys.executable, "-m", "torch.distributed.run", "--standalone", "--nproc-per-node=2", "--no-python"]
    command = Path(sys.executable).with_name("learnerfix")
    done = subprocess.run(
        [*launch, command, "label", corpus, "--output", tmp_path / "out"], capture_output=True, text=True
    )
    assert sum(map(int, re.findall(r"Labelled (\d+)", done.stderr))) == len(texts)
    assert list(load_path(tmp_path / "out")["text"]) == texts
