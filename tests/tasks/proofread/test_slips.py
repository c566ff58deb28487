"""Slips, and the check that reads each result."""

import json
from random import Random

import pytest
import torch

import learnerfix_nn
from learnerfix_nn import InputError
from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.schema import corrected_text
from learnerfix_nn.japanese.parse import Parse
from learnerfix_nn.layers.masked_language_model import Cloze
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.tasks.proofread.data.generated_slips import with_slips
from learnerfix_nn.tasks.proofread.data.history import STARTER, read_history
from learnerfix_nn.tasks.proofread.data.jwtd import JWTD
from learnerfix_nn.tasks.proofread.slips.candidates import slip_suggestions
from learnerfix_nn.tasks.proofread.slips.kinds import KANA, SLIPS, slip_mended_by
from learnerfix_nn.text.edits import splice

TYPOS = [("駅ににに行く。", "駅にに行く。"), ("本を読ます。", "本を読みます。"), ("以外に安い。", "意外に安い。")]


@pytest.fixture(scope="module")
def slips_alone():
    return learnerfix_nn.load("proofread", cases=None)


@pytest.fixture(scope="module")
def jwtd(tmp_path_factory):
    path = tmp_path_factory.mktemp("jwtd") / "train.jsonl"
    rows = ({"pre_text": before, "post_text": after, "diffs": [{}]} for before, after in TYPOS)
    path.write_text("".join(json.dumps(row) + "\n" for row in rows))
    return path


@pytest.fixture(scope="module")
def masked(pretrained, tmp_path_factory):
    """An untrained masked language model, on disk."""
    from transformers import AutoConfig, AutoTokenizer, BertForMaskedLM

    folder = tmp_path_factory.mktemp("masked")
    torch.manual_seed(0)
    AutoTokenizer.from_pretrained(pretrained, mask_token="<unk>").save_pretrained(folder)
    model = BertForMaskedLM(AutoConfig.from_pretrained(pretrained, initializer_range=0.5))
    torch.nn.init.normal_(model.get_output_embeddings().bias)
    model.save_pretrained(folder)
    return folder


@pytest.fixture(scope="module")
def reading_run(run, tiny, masked, history, jwtd, tmp_path_factory):
    stages = ["task.scorer_trainer.epochs=1", "task.slip_trainer.epochs=1", f"task.language_model={masked}"]
    data = [f"data.train=['{history}','{jwtd}']", f"data.dev={history}", "precision=fp32"]
    return run(tiny("proofread", tmp_path_factory.mktemp("reading"), *stages, *data))


def test_generated_slips_are_mended_by_their_edits_and_by_a_sure_detector():
    rng, kinds, reached = Random(0), [], 0
    for case in read_history(STARTER).cases[:200]:
        text, edits = with_slips(case.after, 1, rng)
        assert splice(text, edits) == case.after
        if edits and (slip := slip_mended_by(edits[0], parse := Parse(text))):
            doubts, kana = torch.zeros(len(text) + 1, len(SLIPS)), torch.full((len(text) + 1, len(KANA)), -20.0)
            doubts[slip.place, SLIPS.index(slip.kind)], kana[slip.place, KANA.find(slip.meant)] = 1, 0
            reached += case.after in [found.proposal.result for found in slip_suggestions(parse, doubts, kana)]
            kinds.append(slip.kind)
    assert set(kinds) == set(SLIPS)
    assert reached > 0.85 * len(kinds) > 150


@pytest.mark.parametrize(
    ("text", "right", "kind"),
    [
        ("書類をを提出しました。", "書類を提出しました。", "extra"),
        ("資料を送付しまた。", "資料を送付しました。", "missing"),
        ("少々お待ちくさい。", "少々お待ちください。", "missing"),
        ("この関数を仕様して計算します。", "この関数を使用して計算します。", "conversion"),
        ("明日の会议は中止です。", "明日の会議は中止です。", "chinese"),
    ],
)
def test_a_slip_needs_no_history_and_names_its_kind(slips_alone, text, right, kind):
    result = slips_alone(text)
    assert (result.corrected, [edit.case.source for edit in result.edits]) == (right, [f"slip:{kind}"])


def test_a_slip_in_code_or_a_quotation_stays(slips_alone):
    assert slips_alone("画面に「書類をを提出」と出ます。`書類をを提出`と書きます。").edits == []


def test_a_loanword_that_the_team_uses_is_no_slip(slips_alone):
    text = "データベーヌに接続します。"
    history = [(f"データベーヌを{verb}下さい。", f"データベーヌを{verb}ください。") for verb in ("開いて", "閉じて")]
    assert slips_alone(text).edits
    assert learnerfix_nn.load("proofread", cases=history)(text).edits == []


def test_slips_turn_off(cli, tmp_path):
    (tmp_path / "a.txt").write_text("書類をを提出して下さい。", encoding="utf-8")
    (tmp_path / "terms.tsv").write_text("下さい\tください", encoding="utf-8")
    command = ["proofread", tmp_path / "a.txt", "--format=text", "--no-slips"]
    assert cli(*command, "--cases", tmp_path / "terms.tsv")[1] == "書類をを提出してください。"
    status, _, errors = cli(*command)
    assert (status, "nothing to look for" in errors) == (2, True)


def test_jwtd_is_read_and_a_bad_line_is_named(jwtd, tmp_path):
    documents = load_path(jwtd, formats=[JWTD])
    assert [(document["text"], corrected_text(document)) for document in documents] == TYPOS
    (tmp_path / "bad.jsonl").write_bytes(jwtd.read_bytes() + b"{}\n")
    with pytest.raises(InputError, match=r"bad\.jsonl:4"):
        load_path(tmp_path / "bad.jsonl", formats=[JWTD])


@pytest.mark.slow
def test_the_language_model_scores_as_transformers_does_among_japanese_subwords(reading_run, masked):
    from transformers import BertForMaskedLM

    ours = learnerfix_nn.load(reading_run, cases=None, precision="fp32").model.language_model
    known = json.loads((reading_run / "checkpoint/vocabulary.json").read_bytes())["japanese"]
    texts = [known[:6], [*known[:2], known[9], *known[3:6]], known[4:7]]
    clozes = [Cloze(texts[0], [2, 5]), Cloze(texts[1], [2, 5]), Cloze(texts[2], [0])]
    for (ids, places), found in zip(clozes, ours.log_probs(clozes, Runtime.choose("cpu", "fp32")), strict=True):
        hidden = ours.encoder.subwords.framed([0 if place in places else i for place, i in enumerate(ids)])
        logits = BertForMaskedLM.from_pretrained(masked)(torch.tensor([hidden])).logits[0, 1:, known].log_softmax(-1)
        assert found == pytest.approx([logits[place, known.index(ids[place])].item() for place in places], abs=0.02)


@pytest.mark.parametrize("flags", [[], pytest.param(["--onnx", "--precision=fp32"], marks=pytest.mark.slow)])
def test_an_export_holds_the_language_model(cli, reading_run, history, tmp_path, flags):
    assert cli("export", reading_run, tmp_path / "out", *flags)[0] == 0
    text = "新しい日付の転換処理を確認して下さい。文字列を日付に転換します。設定を変更出来ます。"
    original, exported = (
        learnerfix_nn.load(folder, cases=history, threshold=0.01, precision="fp32")(text).edits
        for folder in (reading_run, tmp_path / "out")
    )
    assert original
    assert [edit.confidence for edit in exported] == pytest.approx([edit.confidence for edit in original], abs=0.002)


@pytest.mark.slow
def test_a_run_goes_on_from_one_that_reads(run, tiny, reading_run, history, tmp_path):
    stages = ["task.scorer_trainer.epochs=1", "task.slip_trainer.epochs=1", "task.train_retriever=false"]
    folder = run(tiny("proofread", tmp_path, *stages, f"task.start_from={reading_run}", "trainer.epochs=1"))
    first, second = (json.loads((f / "checkpoint/config.json").read_bytes())["settings"] for f in (reading_run, folder))
    assert second["language_model"] == first["language_model"]
    assert all(second["slip_thresholds"][kind] >= first["slip_thresholds"][kind] for kind in SLIPS)


def test_an_encoder_with_no_masked_head_is_refused(run, tiny, pretrained, tmp_path):
    with pytest.raises(InputError, match="no masked language model"):
        run(tiny("proofread", tmp_path, f"task.language_model={pretrained}"))
