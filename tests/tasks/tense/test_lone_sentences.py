"""Sentences out of their context, as training data. The texts are model-written."""

import json

import pytest

from learnerfix_nn.corpora.schema import record
from learnerfix_nn.tasks.tense.data.lone_sentences import lone_sentences


def test_most_are_drawn_for_a_word_of_time_and_all_are_corrected():
    documents = [
        record(str(n), f"I see {n} dogs yesterday. We like {n} cats. Good.", [(2, 5, "saw", "TV")]) for n in range(20)
    ]
    texts = [sentence["text"] for sentence in lone_sentences(documents, 10)]
    assert len(set(texts)) == 10
    assert sum(text.startswith("I saw") for text in texts) == 7
    assert sum(text.startswith("We like") for text in texts) == 3


@pytest.mark.slow
def test_a_run_takes_from_prose_only_the_sentences_that_it_asks_for(run, tiny, essays, tmp_path, monkeypatch):
    from learnerfix_nn.tasks.tense.learning.training import TenseTraining

    prose = tmp_path / "prose.jsonl"
    prose.write_text("".join(json.dumps({"text": f"We sold {n} bikes last week."}) + "\n" for n in range(30)))
    sizes, examples = [], TenseTraining.examples
    monkeypatch.setattr(TenseTraining, "examples", lambda *given: sizes.append(len(found := examples(*given))) or found)
    data = [f"data.train=[{essays},{prose}]", f"data.dev={essays}"]
    for count in (5, 15):
        settings = ["task.generated.epochs=0", f"task.generated.sentences={count}", "trainer.epochs=1"]
        run(tiny("tense", tmp_path / str(count), *data, *settings))
    assert sizes[-1] - sizes[0] == 10
    assert sizes[0] < 30
