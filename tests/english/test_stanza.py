"""The real Stanza pipeline, on tiny models from Stanza's own trainers. Nothing is downloaded."""

import json

import pytest

import learnerfix_nn
from learnerfix_nn.files.conllu import format_conllu
from learnerfix_nn.layers.runtime import Runtime
from learnerfix_nn.loading import load_analyzer
from learnerfix_nn.text.document import NamedText

TEXT = "Yesterday I go to Kyoto. We didn’t like the rain. She has seen it.\n\nThey will come home."
TRAINING = "--no_pretrain --no_char --hidden_dim 32 --deep_biaff_hidden_dim 32 --num_layers 1 --dropout 0"
TRAINING += " --word_dropout 0 --word_cutoff 1 --lr 0.01 --max_steps 200 --eval_interval 200 --augment_nopunct 0"


@pytest.fixture(scope="module")
def models(tmp_path_factory, analyzer):
    from stanza.models import lemmatizer, parser, tagger

    folder = tmp_path_factory.mktemp("stanza")
    treebank = folder / "tiny.conllu"
    treebank.write_text(format_conllu(NamedText("tiny", TEXT), analyzer(TEXT)), encoding="utf-8")
    trainers = {"pos": (tagger, TRAINING), "lemma": (lemmatizer, "--dict_only"), "depparse": (parser, TRAINING)}
    for name, (trainer, settings) in trainers.items():
        files = ["--train_file", treebank, "--eval_file", treebank, "--output_file", folder / "dev.conllu"]
        saving = ["--save_dir", folder / "en" / name, "--save_name", "tiny.pt", "--shorthand", "en_tiny", "--cpu"]
        trainer.main([*map(str, files + saving), *settings.split()])
    packages = dict.fromkeys(["tokenize", *trainers], "tiny")
    english = {"lang_name": "English", "packages": {"default": packages}, **{name: {"tiny": {}} for name in packages}}
    (folder / "resources.json").write_text(json.dumps({"en": english}))
    return folder


def test_stanza_annotates_our_tokens_at_our_offsets(models, analyzer):
    texts = ["😀  " + TEXT, "", TEXT]
    stanza = load_analyzer(f"stanza:{models}", Runtime.choose("cpu")).analyze(texts)
    ours = analyzer(texts)
    assert [[[t[:3] for t in s] for s in d] for d in stanza] == [[[t[:3] for t in s] for s in d] for d in ours]
    pairs = [pair for sentences in zip(stanza[2], ours[2], strict=True) for pair in zip(*sentences, strict=True)]
    assert sum(one.xpos == other.xpos and one.head == other.head for one, other in pairs) > len(pairs) / 2


def test_a_corrector_runs_on_stanza(models):
    assert learnerfix_nn.load("tense", analyzer=f"stanza:{models}")(TEXT).corrected.startswith("Yesterday I went")


@pytest.mark.slow
def test_a_model_trains_on_stanza_and_remembers_it(models, run, tiny, tmp_path):
    folder = run(tiny("tense", tmp_path, "analyzer=stanza", f"analyzer.name=stanza:{models}", "trainer.epochs=1"))
    assert learnerfix_nn.load(folder).analyzer.fingerprint.startswith("stanza")


def test_missing_models_get_one_line(tmp_path):
    with pytest.raises(learnerfix_nn.InputError, match="Stanza's English models"):
        load_analyzer(f"stanza:{tmp_path}", Runtime.choose("cpu"))
