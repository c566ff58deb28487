"""What a GPU and a large corpus need. Where only a GPU would fail, a stand-in fails as it does."""

import json
import os
import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
import torch
from accelerate import Accelerator, tracking
from safetensors.torch import load_file

import learnerfix_nn
from learnerfix_nn import InputError
from learnerfix_nn.layers import backbones, runtime
from learnerfix_nn.layers.encoder import Encoder, EncoderSettings, pinned
from learnerfix_nn.tasks.grammar.model import EditTagger
from learnerfix_nn.training import loop, trackers

MINILM = "sentence-transformers/all-MiniLM-L6-v2"


@pytest.fixture(scope="module")
def settings(tiny):
    return lambda folder, *more: tiny("grammar", folder, "precision=fp32", "trainer.epochs=1", *more)


def state(folder):
    return load_file(folder / "state.safetensors")


@pytest.mark.slow
def test_workers_and_gradient_checkpointing_change_no_weight(run, settings, tmp_path, monkeypatch):
    plain = run(settings(tmp_path / "plain"))
    monkeypatch.setenv("LEARNERFIX_CACHE", str(tmp_path / "cache"))  # So that the workers build the examples.
    other = run(settings(tmp_path / "other", "trainer.workers=2", "trainer.gradient_checkpointing=true"))
    torch.testing.assert_close(state(other), state(plain), atol=0, rtol=0)


@pytest.mark.parametrize("focus", [False, True])
def test_gradient_checkpointing_keeps_fewer_activations(pretrained, focus):
    encoder = Encoder(EncoderSettings(str(pretrained), adapter_rank=2, focus=focus))
    ids = torch.arange(5, 45)[None]
    batch = {"ids": ids, "ids_mask": ids > 0, "positions": ids - 5, "positions_mask": ids > 0}

    def kept():
        sizes = []
        with torch.autograd.graph.saved_tensors_hooks(lambda t: sizes.append(t.numel()) or t, lambda t: t):
            encoder(batch)
        return sum(sizes)

    before = kept()
    encoder.checkpoint_gradients()
    assert kept() < before / 4


@pytest.mark.slow
def test_an_overflow_in_fp16_skips_a_step_and_a_resumed_run_keeps_its_scale(run, settings, tmp_path, monkeypatch):
    forward, calls = EditTagger.forward, []

    def overflowing(model, batch):
        calls.append(None)
        if len(calls) == 3:
            raise KeyboardInterrupt
        return forward(model, batch) * (torch.inf if len(calls) == 1 else 1e-3)

    monkeypatch.setattr(EditTagger, "forward", overflowing)
    monkeypatch.setattr(loop, "_SECONDS_BETWEEN_SAVES", 0)
    half = settings(tmp_path, "precision=fp16", "trainer.batch_tokens=256")
    with pytest.raises(KeyboardInterrupt):
        run(half)
    scales = []
    monkeypatch.setattr(loop.Loop, "_track", lambda self, *_: scales.append(self.scaler.get_scale()))
    run([*half, "resume=true"])
    assert scales[0] == 2**15
    assert state(tmp_path)["0/step"] == len(calls) - 2


@pytest.mark.parametrize("error", [torch.OutOfMemoryError("CUDA"), RuntimeError("MPS backend out of memory")])
def test_running_out_of_memory_names_the_settings_to_change(run, settings, tmp_path, monkeypatch, error):
    def forward(*_):
        raise error

    monkeypatch.setattr(EditTagger, "forward", forward)
    with pytest.raises(InputError, match=r"gradient_checkpointing=true.*trainer.batch_tokens"):
        run(settings(tmp_path))


def test_a_mac_uses_its_gpu_and_batches_grow_with_a_cards_memory(monkeypatch):
    monkeypatch.setattr(torch.cuda, "is_available", lambda: False)
    monkeypatch.setattr(torch.backends.mps, "is_available", lambda: True)
    assert runtime.best_device() == "mps"
    monkeypatch.setattr(torch.cuda, "get_device_properties", lambda _: SimpleNamespace(total_memory=16 << 30))
    assert [runtime.Runtime(torch.device(name), False).budget(1024) for name in ("cpu", "cuda")] == [1024, 8192]


@pytest.mark.slow
def test_a_second_stage_shares_no_gradient_of_the_first(run, tiny, tmp_path, monkeypatch):
    shared, prepare = [], Accelerator.prepare

    def watched(accelerator, model, optimizer):  # This is when DistributedDataParallel chooses what to share.
        shared.append({name for name, weight in model.named_parameters() if weight.requires_grad})
        return prepare(accelerator, model, optimizer)

    monkeypatch.setattr(Accelerator, "prepare", watched)
    folder = run(tiny("proofread", tmp_path, "trainer.epochs=1"))
    assert [any("encoder" in name for name in names) for names in shared] == [True, False]
    assert any("encoder" in name for name in load_file(folder / "checkpoint/model.safetensors"))


def test_any_tracker_gets_the_settings_and_the_figures(run, settings, tmp_path, monkeypatch):
    seen = {}

    class Tracker(tracking.GeneralTracker):
        name, requires_logging_directory, tracker = "wandb", False, None

        def __init__(self, project):
            seen["project"] = project

        def store_init_configuration(self, values):
            seen.update(values)

        def log(self, values, step=None):
            seen.update(values)

        def finish(self):
            seen["finished"] = True

    both = "trainer.trackers=[tensorboard,wandb]"
    monkeypatch.setattr(trackers, "get_available_trackers", lambda: ["tensorboard"])
    with pytest.raises(InputError, match="wandb, which is not installed"):
        run(settings(tmp_path, both))
    monkeypatch.setattr(trackers, "get_available_trackers", lambda: ["tensorboard", "wandb"])
    monkeypatch.setitem(tracking.LOGGER_TYPE_TO_CLASS, "wandb", Tracker)
    run(settings(tmp_path, both))
    assert (seen["project"], seen["task.name"], seen["finished"]) == ("learnerfix", "grammar", True)
    assert seen["dev/f0.5"] == json.loads((tmp_path / "metrics.json").read_text())["dev"]["f0.5"]
    assert any((tmp_path / "tensorboard").iterdir())


def test_no_kernel_is_asked_of_the_hub(pretrained, monkeypatch):
    from transformers import PreTrainedModel

    asked = []
    monkeypatch.setattr(PreTrainedModel, "set_use_kernels", lambda _, use, *rest: asked.append(use), raising=False)
    backbones.pretrained(str(pretrained))[0].train()
    assert not any(asked)


@pytest.mark.slow
def test_a_pinned_revision_needs_no_network_and_no_main_branch(tmp_path):
    from huggingface_hub import try_to_load_from_cache

    revision = pinned(EncoderSettings(MINILM)).revision
    backbones.pretrained(MINILM, 1, revision=revision)
    snapshot = tmp_path / f"models--{MINILM.replace('/', '--')}/snapshots/{revision}"
    shutil.copytree(try_to_load_from_cache(MINILM, "config.json").removesuffix("config.json"), snapshot)
    script = f"""
from learnerfix_nn.layers.encoder import Encoder, EncoderSettings, pinned
print(Encoder(pinned(EncoderSettings({MINILM!r}, 1, revision={revision!r}))).settings.revision)
"""
    offline = os.environ | {"HF_HUB_CACHE": str(tmp_path), "HF_HUB_OFFLINE": "1"}
    done = subprocess.run([sys.executable, "-c", script], env=offline, capture_output=True, text=True)
    assert done.stdout.strip() == revision, done.stderr


def test_a_damaged_encoder_is_named_in_one_line(pretrained, tmp_path):
    weights = shutil.copytree(pretrained, tmp_path / "encoder") / "model.safetensors"
    weights.write_bytes(weights.read_bytes()[:1000])
    with pytest.raises(InputError, match="are damaged"):
        backbones.pretrained(str(weights.parent))


def test_a_masked_word_head_is_taken_only_if_it_was_stored(pretrained):
    assert backbones.masked_word_head(str(pretrained), None) is None
    assert backbones.masked_word_head("FacebookAI/roberta-base", None)[0].weight.shape == (768, 768)


def test_the_tagger_trains_on_modernbert(run, settings, pretrained, tmp_path):
    from transformers import AutoTokenizer, ModernBertConfig, ModernBertForMaskedLM

    tokenizer = AutoTokenizer.from_pretrained(pretrained)
    tokenizer.save_pretrained(encoder := tmp_path / "encoder")
    marks = {f"{name}_token_id": 0 for name in ("pad", "bos", "eos", "cls", "sep")}
    shape = {"hidden_size": 32, "intermediate_size": 32, "num_hidden_layers": 3, "num_attention_heads": 2}
    ModernBertForMaskedLM(ModernBertConfig(vocab_size=len(tokenizer), **shape, **marks)).save_pretrained(encoder)
    assert backbones.masked_word_head(str(encoder), None)
    rest = [word for word in settings(tmp_path / "run") if not word.startswith("encoder")]
    folder = run([*rest, f"encoder={encoder}", "encoder.adapter_rank=2", "encoder.layers=2"])
    assert state(folder)["model/encoder.backbone.layers.1.attn.Wqkv.up.weight"].any()
    assert learnerfix_nn.load(folder, threshold=0.99)("We are here.").corrected == "We are here."
