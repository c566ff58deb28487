"""The papers' own models, baselines and experiments."""

import json
from itertools import combinations, pairwise

import pytest
import torch
from baselines import dictionary_corrections, fewest_cuts
from hypothesis import given
from hypothesis import strategies as st

import learnerfix_nn
from learnerfix_nn.tasks.proofread.formula import FormulaCheck
from learnerfix_nn.text.edits import splice


def table(output):
    header, _, *rows = ([cell.strip() for cell in line.split("|")[1:-1]] for line in output.splitlines())
    return [dict(zip(header, row, strict=True)) for row in rows]


@pytest.mark.parametrize("recipe", ["spell_paper", "spell_pipeline"])
def test_the_sparse_lattice_corrects_and_tags_with_no_encoder(recipe, run, essays, tmp_path):
    data = ["data=files", f"data.train={essays}", "analyzer=syntax-fast", "task.clean_share=1.0"]
    folder = run([f"experiment={recipe}", *data, f"output_dir={tmp_path}", "trainer.batch_tokens=256"])
    result = learnerfix_nn.load(folder)("We went there yesterdey.")
    assert result.corrected == "We went there yesterday."
    assert [token.tag for token in result.tokens][:2] == ["PRP", "VBD"]


def test_the_dictionary_baseline_corrects_only_unknown_words():
    text = "Teh trip to Kyotto was to long, and the resturant was shut."
    assert splice(text, dictionary_corrections(text)) == text.replace("Teh", "The").replace("stur", "staur")


@given(st.lists(st.integers(1, 4), max_size=8), st.integers(1, 5))
def test_the_fewest_cuts_are_those_of_brute_force(costs, longest):
    def fits(chosen):
        return all(b - a <= longest for a, b in pairwise([-1, *chosen, len(costs)]))

    every = (chosen for count in range(len(costs) + 1) for chosen in combinations(range(len(costs)), count))
    found = fewest_cuts(costs, longest)
    assert fits(found)
    assert sum(costs[i] for i in found) == min(sum(costs[i] for i in chosen) for chosen in every if fits(chosen))


def test_the_formula_passes_a_case_that_shares_a_key_and_is_near_enough():
    word_match = torch.tensor([[[0.3] * 3 + [0.1] * 3, [0.1] * 3 + [0.3] * 3, [0.0] * 6]])
    keys = torch.tensor([[[1, 1, 0], [1, 0, 1], [1, 0, 0]]])
    _, logits = FormulaCheck(alpha=1, beta=2, threshold=0.6).logits({"word_match": word_match, "keys": keys})
    assert (logits > -10).tolist() == [[True, False, False]]


@pytest.mark.slow
def test_the_formulas_threshold_decides_what_is_corrected(run, history, tmp_path):
    def corrected(threshold):
        data = ["data=files", "data.corpora=[]", f"data.train={history}", f"output_dir={tmp_path / threshold}"]
        folder = run(["experiment=proofread_formula", *data, f"task.formula.threshold={threshold}"])
        cases = [("引数のエンコード転換はされていない", "引数がエンコード変換されていない")]
        return learnerfix_nn.load(folder, cases=cases)("パラメータの文字列転換はされていない").corrected

    assert "変換" in corrected("2.0")
    assert "変換" not in corrected("-1.0")


@pytest.mark.slow
def test_evaluations_are_summed_up_and_compared_only_on_the_same_data(cli, trained, essays, tmp_path):
    (other := tmp_path / "other.essays").write_text(essays.read_text().split("\n\n")[0])
    sweep = [f"checkpoint={trained('tense')}", "data=files", f"data.dev={essays},{other}", "threshold=0.1,0.99"]
    assert cli("evaluate", "--multirun", *sweep, f"output_dir={tmp_path}")[0] == 0
    _, output, errors = cli("summary", tmp_path)
    assert [bool(row["f0.5 gain"]) for row in table(output)] == [False, True, False, False]
    assert "different data" in errors

    figures = json.loads((tmp_path / "0/evaluation.json").read_text())["metrics"]
    phrases = [json.loads(line) for line in (tmp_path / "0/phrases.jsonl").read_text().splitlines()]
    assert len(phrases) == figures["phrases"]
    assert 0 < sum(phrase["written"] != phrase["right"] for phrase in phrases) == figures["phrases_in_a_wrong_tense"]
    assert "<td>missed<td>VERB:TENSE" in (tmp_path / "0/errors.html").read_text()
