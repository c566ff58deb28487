"""A spelling model that reads the grammar tagger's states."""

import shutil

import numpy as np
import pytest

import learnerfix_nn
from learnerfix_nn.english.reading.document import Reading

TEXT = "I recieved your leter. It was to late."


def marginals(corrector):
    decoder = corrector.decoder
    examples = decoder.with_tagger_states(decoder.examples(TEXT, Reading(TEXT).sentences, corrector.generator))
    return [decoding.marginals for decoding in decoder.decode(examples, corrector.bias)]


def test_it_reads_the_tagger_that_it_learned_from(tiny, run, trained, tmp_path):
    tagger = shutil.copytree(trained("grammar") / "checkpoint", tmp_path / "tagger")
    settings = ["task.model.tagger_states=true", f"task.tagger={tagger}", "trainer.epochs=1"]
    folder = run(tiny("spell", tmp_path / "run", *settings))
    expected = marginals(learnerfix_nn.load(folder))

    shutil.rmtree(tagger)
    corrector = learnerfix_nn.load(folder.rename(tmp_path / "moved"))
    assert marginals(corrector) == expected
    assert corrector(TEXT).tokens

    states = corrector.tagger.states
    corrector.tagger.states = lambda sentences: [np.zeros_like(of_words) for of_words in states(sentences)]
    assert marginals(corrector) != expected


def test_the_states_need_a_tagger(tiny, run, tmp_path):
    with pytest.raises(learnerfix_nn.InputError, match=r"needs .* a task\.tagger"):
        run(tiny("spell", tmp_path, "task.model.tagger_states=true"))
