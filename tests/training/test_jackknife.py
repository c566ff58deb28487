import json
import sys

import pytest
from datasets import Dataset

from learnerfix_nn.corpora.load import load_path
from learnerfix_nn.corpora.sentences import corrected_sentences
from learnerfix_nn.tasks.rerank.data.corpus import NBEST_LISTS
from learnerfix_nn.training.jackknife import split_fold


@pytest.fixture
def jackknife(cli, tiny, essays, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "argv", ["learnerfix"])
    settings = tiny("grammar", tmp_path, f"data.dev={essays}", "trainer.epochs=1", "folds=2", "top=3")
    return lambda *more: cli("jackknife", *settings, *more)


def test_each_document_is_held_out_once_and_never_by_a_fold_that_trains_on_it():
    documents = Dataset.from_dict({"id": range(11)})
    splits = [[list(part["id"]) for part in split_fold(documents, 4, fold)] for fold in range(4)]
    assert sorted(number for _, held_out in splits for number in held_out) == list(range(11))
    assert all(sorted(seen + held_out) == list(range(11)) for seen, held_out in splits)


@pytest.mark.slow
def test_folds_continue_and_give_the_reranker_a_list_for_each_sentence(jackknife, essays, tmp_path):
    assert jackknife("fold=1")[0] == 0
    (done,) = (tmp_path / "lists").rglob("*.jsonl")
    written_at = done.stat().st_mtime_ns
    assert jackknife()[0] == 0
    assert done.stat().st_mtime_ns == written_at

    lists = load_path(tmp_path / "lists", formats=[NBEST_LISTS])
    sentences = [sentence for essay in load_path(essays) for sentence in corrected_sentences(essay)]
    assert sorted(lists["text"]) == sorted(" ".join(sentence.words) for sentence in sentences)
    assert sum(bool(gold) for (gold,) in lists["annotators"]) == sum(bool(sentence.edits) for sentence in sentences)
    assert all(1 <= len(json.loads(line)["candidates"]) <= 3 for line in done.read_text("utf-8").splitlines())


@pytest.mark.parametrize(
    ("setting", "cause"), [("folds=1", "folds must"), ("fold=2", "0 to 1"), ("task=tense", "n-best")]
)
def test_bad_settings_are_refused_before_training(jackknife, tmp_path, setting, cause):
    status, _, errors = jackknife(setting)
    assert (status, list(tmp_path.iterdir())) == (2, [])
    assert cause in errors
