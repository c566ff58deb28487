import json
from types import SimpleNamespace

import pytest

from learnerfix_nn import InputError
from learnerfix_nn.cli.arguments import parser
from learnerfix_nn.tasks.rerank.detokenise import detokenise_candidate
from learnerfix_nn.tasks.rerank.formats import parse_lists, read_systems
from learnerfix_nn.tasks.rerank.nbest import Candidate, Reranking

SOURCES = ["He go home .", "Fine ."]
LISTS = [[("He goes home .", -0.5), ("He went home .", -1.5)], [("Fine .", -0.25)]]
GAP = "S-2\tHe go .\nH-2\t-1\tHe goes .\nS-0\tI is .\nH-0\t-1\tI am .\n"


def run(model, *arguments):
    parsed = parser().parse_args(list(map(str, arguments)))
    parsed.run(parsed, lambda name, **options: model)


@pytest.mark.parametrize(
    "content",
    [
        "\n".join(
            json.dumps({"source": s, "candidates": [{"text": t, "score": n} for t, n in listed]})
            for s, listed in zip(SOURCES, LISTS, strict=True)
        ),
        "0 ||| He goes home . ||| LM0= -3 ||| -0.5\r\n0 ||| He went home . ||| LM0= -4 ||| -1.5\r\n"
        "\r\n1 ||| Fine . |||  ||| -0.25",
        "2020 | INFO | loading\nS-1\tFine .\nH-1\t-0.25\tFine .\nP-1\t-0.1 -0.2\nS-0\tHe go ho@@ me .\nT-0\tx\n"
        "H-0\t-0.5\tHe go@@ es home .\nH-0\t-1.5\t▁He ▁w ent ▁home ▁.\n",
    ],
)
def test_every_format_gives_the_same_lists(content):
    lists = parse_lists(content, "file", SOURCES if "|||" in content else None)
    assert [nbest[:2] for nbest in lists] == [
        (s, [Candidate(*c) for c in listed]) for s, listed in zip(SOURCES, LISTS, strict=True)
    ]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("0 ||| a ||| b ||| 1", "--source"),
        ("Just a sentence.", "--systems"),
        ('{"source": "a", "candidates": [{"text": "b", "score": "high"}]}', "file:1"),
        (json.dumps({"source": "a", "candidates": ["b"] * 1001}), "limit is 1,000"),
        ("H-3\t-1\tNo source", "sentence 3"),
        (GAP, "no sentence 1, counted from 0; give the uncorrected sentences with --source"),
        ("S-1\tHi\nH-1\t-1\tHi", "no sentence 0"),
        ("S-0\tTo <unk>\nH-0\t-1\tTo <unk> .", "lost a word.*--source"),
        ("S-0\tOne\nH-0\t-1\tOne\nS-0\tTwo", "file:3: a second sentence 0"),
    ],
)
def test_a_bad_list_is_refused(content, message):
    with pytest.raises(InputError, match=message):
        parse_lists(content, "file")


@pytest.mark.parametrize(
    ("source", "candidate", "expected"),
    [
        ("He go to Tsuwano .", "He goes to <unk> .", "He goes to Tsuwano ."),
        ("He go to Tsuwano.", "He goes [UNK] .", "He goes Tsuwano ."),
        ("Aoi and Ren lives on Tsuwano", "<unk> and <unk> live in <unk>", "Aoi and Ren live in Tsuwano"),
        ("I met the Ozu-Kaji , too", "I met <unk> , too", "I met Ozu-Kaji , too"),
        ("She like Tsuwano", "She likes Tsu@@ <unk>@@ ano", "She like Tsuwano"),
        ("A café are near", "A caf ⁇  is near", "A café are near"),
        ("A café that are near", "A caf <unk> that is near", "A café that is near"),
        ("It are 😀 fun", "It is  ⁇  fun", "It is 😀 fun"),
        ("Tsuwano I likes", "I likes <unk>", ""),
        ("Ann 's dog", "Ann &apos;s &quot; dog &quot; &#91; &amp;lt; &#93;", 'Ann \'s " dog " [ &lt; ]'),
        ("It 's well-known", "It &ap@@ os;s well @-@ known@@", "It 's well-known"),
        ("He play", "[CLS] He play ##s [SEP] [PAD]", "He plays"),
        ("A café", "<s> A Ġcaf Ã© Ġ. </s>", "A café ."),
        ("He play.", "He play￭ s ￭.", "He plays."),
        ("He go Ozu", "He goes |0-1| Ozu|UNK|UNK|UNK |2-2|", "He goes Ozu"),
        ("Type &amp; or <unk> for ##x", "Types &amp; or <unk> for ##x", "Types &amp; or <unk> for ##x"),
    ],
)
def test_a_toolkits_marks_never_reach_the_user(source, candidate, expected):
    assert detokenise_candidate(candidate, source) == expected


def test_every_format_is_detokenised(tmp_path):
    source, marked = "Ann 's dog go to Ozu", "Ann &apos;s dog go@@ es to <unk>"
    (tmp_path / "system").write_text(marked)
    found = [
        *parse_lists(json.dumps({"source": source, "candidates": [marked]}), "jsonl"),
        *parse_lists(f"0 ||| {marked} ||| x ||| -1", "moses", [source.replace("'", "&apos;")]),
        *parse_lists(f"S-0\tAnn 's dog go to <unk>\nH-0\t-1\t{marked}", "fairseq", [source]),
        *read_systems([source], [tmp_path / "system"]),
    ]
    assert [(nbest.source, nbest.candidates[0].text) for nbest in found] == [(source, "Ann 's dog goes to Ozu")] * 4


def test_a_sentence_without_candidates_keeps_its_line_and_is_named(tmp_path, capsys, caplog, monkeypatch):
    def first(lists):
        return [Reranking(source, (candidates or [[source]])[0][0], []) for source, candidates, _ in lists]

    monkeypatch.setattr("learnerfix_nn.tasks.rerank.command.log.handlers", [caplog.handler])
    (tmp_path / "log").write_text(GAP)
    (tmp_path / "src").write_text("I is .\nToo long .\nHe go .\n\n")
    run(SimpleNamespace(rerank=first), "rerank", tmp_path / "log", "--source", tmp_path / "src")
    assert capsys.readouterr().out == "I am .\nToo long .\nHe goes .\n\n"
    assert "left as written: line 2." in caplog.text


def test_nbest_asks_a_checkpoint_of_ours_for_its_lists(tmp_path, capsys):
    (tmp_path / "config.json").write_text(json.dumps({"format_version": 1, "task": "grammar"}))
    (tmp_path / "in.txt").write_text("\n".join(SOURCES))
    corrector = SimpleNamespace(nbest=lambda sentences, size: [LISTS[SOURCES.index(s)][:size] for s in sentences])
    run(corrector, "nbest", tmp_path / "in.txt", "--model", tmp_path, "--top", 1)
    lists = parse_lists(capsys.readouterr().out, "output")
    assert [nbest.candidates for nbest in lists] == [[Candidate(*listed[0])] for listed in LISTS]
    with pytest.raises(InputError, match="'tense' makes no n-best lists"):
        run(object(), "nbest", tmp_path / "in.txt", "--model", "tense")
