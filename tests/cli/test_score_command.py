"""MaxMatch, GLEU and `learnerfix score`."""

import json
import math
import random

import pytest

from learnerfix_nn.files.m2 import GoldEdit, M2Sentence
from learnerfix_nn.scoring.gleu import gleu
from learnerfix_nn.scoring.maxmatch import match_sentence

GOLD = """S He go to school everyday .
A 1 2|||Verb|||goes||went|||REQUIRED|||-NONE-|||0
A 4 5|||Orth|||every day|||REQUIRED|||-NONE-|||0
A 1 2|||Verb|||walks|||REQUIRED|||-NONE-|||1

S It is the fine .
A 2 3|||Det|||-NONE-|||REQUIRED|||-NONE-|||0
A -1 -1|||noop|||-NONE-|||REQUIRED|||-NONE-|||1

"""


def alignments(source, hypothesis):
    """Every path, as a string of keep, replace, delete and insert."""
    if not source and not hypothesis:
        yield ""
    if source and hypothesis:
        yield from ("rk"[source[0] == hypothesis[0]] + rest for rest in alignments(source[1:], hypothesis[1:]))
    if source:
        yield from ("d" + rest for rest in alignments(source[1:], hypothesis))
    if hypothesis:
        yield from ("i" + rest for rest in alignments(source, hypothesis[1:]))


def brute_force(source, hypothesis, gold):
    """Every way to cut every path of the graph into edits. Gives the best one's (correct, proposed)."""

    def arcs(path):
        cell = (0, 0)
        for step in path:
            yield cell, step
            cell = cell[0] + (step != "i"), cell[1] + (step != "d")

    paths, graph = list(alignments(source, hypothesis)), set()
    for replacement in (1, 2):
        costs = [path.count("d") + path.count("i") + replacement * path.count("r") for path in paths]
        cheapest = min(costs)
        graph |= {arc for path, cost in zip(paths, costs, strict=True) if cost == cheapest for arc in arcs(path)}

    def readings(path, i, j, unused):
        if not path:
            yield 0, 0, 0
        for size in range(1, len(path) + 1):
            run = path[:size]
            k, m = i + size - run.count("i"), j + size - run.count("d")
            if run == "k":
                yield from ((lost, steps + 1, edits) for lost, steps, edits in readings(path[1:], k, m, unused))
            elif run.count("k") <= 2 and set(run) != {"k"}:
                same = {edit for edit in unused if edit[:3] == (i, k, (" ".join(hypothesis[j:m]),))}
                for lost, steps, edits in readings(path[size:], k, m, unused - same):
                    yield lost - bool(same), steps + size * (not same), edits + 1

    lost, _, edits = min(r for path in paths if set(arcs(path)) <= graph for r in readings(path, 0, 0, set(gold)))
    return -lost, edits


def test_maxmatch_matches_brute_force():
    rng, found = random.Random(0), 0
    for _ in range(300):
        source, hypothesis = (rng.choices("abc", k=rng.randint(0, 5)) for _ in range(2))
        gold = set()
        for _ in range(3):
            start, end = sorted(rng.choices(range(len(source) + 1), k=2))
            if (words := rng.choices("abc", k=rng.randint(0, 2))) != source[start:end]:
                gold.add(GoldEdit(start, end, (" ".join(words),), "X"))
        (match,) = match_sentence(M2Sentence(1, source, [sorted(gold)]), hypothesis)
        assert match.counts[:2] == brute_force(source, hypothesis, gold), (source, hypothesis, gold)
        found += len(match.found)
    assert found > 50


def test_gleu_rewards_a_correction_and_punishes_leaving_the_error():
    source, reference = ["a", "b", "c", "d", "e", "f", "g", "x"], ["a", "b", "c", "d", "e", "f", "g", "h"]
    assert gleu([source], [[reference]], [reference]) == 1
    assert gleu([source], [[reference]], [source]) == pytest.approx(math.prod([6 / 8, 5 / 7, 4 / 6, 3 / 5]) ** 0.25)
    assert gleu([source], [[reference]], [reference[:6]]) == pytest.approx(math.exp(1 - 8 / 6))
    assert gleu([source], [[reference]], [source]) < gleu([source], [[reference, source]], [source]) < 1


@pytest.fixture
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    contents = {
        "gold.m2": GOLD * 20,
        "good": "He went to school everyday .\nIt is fine .\n" * 20,
        "poor": "He go to schools everyday .\nIt is the fine .\n" * 20,
        "raw": "He went to school everyday.\nIt is fine.\n" * 20,
        "short": "He went .\n",
    }
    for name, content in contents.items():
        (tmp_path / name).write_text(content)


def test_scores_types_and_significance(cli, files):
    result = json.loads(cli("score", "--m2", "gold.m2", "good", "--by-type", "--compare", "poor", "--format=jsonl")[1])
    assert [result[key] for key in ("precision", "recall", "f")] == pytest.approx([1, 2 / 3, 10 / 11])
    assert {kind: own["recall"] for kind, own in result["by_type"].items()} == {"Verb": 1, "Orth": 0, "Det": 1}
    assert result["comparison"]["low"] > 0
    assert result["comparison"]["p"] < 0.01
    assert "p = 1.000" in cli("score", "--m2", "gold.m2", "good", "--compare", "good")[1]
    assert cli("score", "good", "--source", "poor", "--reference", "good")[1].split() == ["GLEU", "1.0000"]


def test_unsuitable_output_gets_a_message(cli, files):
    assert cli("score", "--m2", "gold.m2", "short") == (
        2,
        "",
        "learnerfix: short has 1 lines, but gold.m2 has 40 sentences\n",
    )
    assert "looks untokenised" in cli("score", "--m2", "gold.m2", "raw")[2]
    assert cli("score", "--m2", "gold.m2", "good")[2] == ""


def test_every_official_conll14_figure_is_reproduced(cli, corpora):
    folder = corpora / "conll14"
    rows = [line.split() for line in (folder / "submissions/official-scores.tsv").read_text().splitlines()[1:]]
    assert len(rows) == 13
    for system, *official in rows:
        output = cli("score", "--m2", folder / "official-2014.combined.m2", folder / "submissions" / system)[1]
        assert output.split()[1::2] == official, system
