import gc
import json
import os
import shutil
import subprocess
import sys

import pytest
import torch
from torch import nn

import learnerfix_nn
from learnerfix_nn.checkpoint.folder import Checkpoint
from learnerfix_nn.layers import int8, quantising, runtime
from learnerfix_nn.layers.int8 import Int8Linear, quantise, weight_limit
from learnerfix_nn.layers.int8_training import FrozenInt8Linear, UncompiledInt8Linear
from learnerfix_nn.layers.smoothquant import Balanced

pytestmark = pytest.mark.skipif(not weight_limit(), reason="this processor has no quick int8")

TEXT = "The children lost their ball in the park."


def is_int8(analyzer):
    return any(isinstance(module, Int8Linear) for module in analyzer._model.modules())


@pytest.fixture
def cache(tmp_path, monkeypatch):
    gc.collect()  # An earlier test's model may still be in the store.
    monkeypatch.setenv("LEARNERFIX_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache/int8"


@pytest.fixture
def allowing(trained, tmp_path):
    """A checkpoint that lets `auto` choose int8."""
    folder = shutil.copytree(trained("syntax") / "checkpoint", tmp_path / "model")
    config = json.loads((folder / "config.json").read_text())
    config["settings"]["int8"] = True
    (folder / "config.json").write_text(json.dumps(config))
    return folder


@torch.no_grad()
def test_a_huge_channel_and_a_huge_token_do_not_drown_the_rest():
    torch.manual_seed(0)
    linear, inputs = nn.Linear(64, 32), torch.randn(200, 64)
    inputs[:, 3] += 300
    inputs[0] *= 50
    layer = Int8Linear(**quantise(Balanced.of(linear, inputs[:100]), weight_limit()))
    assert (layer(inputs) - linear(inputs))[100:].abs().max() < 0.05
    assert torch.equal(layer(inputs)[150], layer(inputs[150:151])[0])


def test_auto_takes_int8_only_where_the_checkpoint_allows_it(trained, allowing, cache):
    assert is_int8(learnerfix_nn.load(allowing, device="cpu"))
    assert not is_int8(learnerfix_nn.load(trained("syntax"), device="cpu"))


def test_an_explicit_precision_is_obeyed(trained, allowing, cache):
    assert not is_int8(learnerfix_nn.load(allowing, precision="fp32"))
    assert is_int8(learnerfix_nn.load(trained("syntax"), device="cpu", precision="int8"))


def test_without_exact_kernels_auto_falls_back_and_int8_is_refused(allowing, monkeypatch):
    monkeypatch.setattr(runtime, "weight_limit", lambda: 0)
    assert not is_int8(learnerfix_nn.load(allowing))
    with pytest.raises(learnerfix_nn.InputError, match="int8 needs"):
        learnerfix_nn.load(allowing, precision="int8")


def test_a_kernel_that_is_wrong_is_found_out(monkeypatch):
    forward = Int8Linear.forward
    monkeypatch.setattr(Int8Linear, "forward", lambda *arguments: forward(*arguments).clamp(max=1000))
    assert int8.weight_limit.__wrapped__() == 0


def test_a_processor_without_vnni_gets_weights_of_seven_bits():
    script = "from learnerfix_nn.layers.int8 import weight_limit; print(weight_limit())"
    environment = os.environ | {"ONEDNN_MAX_CPU_ISA": "AVX2"}
    assert subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True).stdout.split() == [
        b"63"
    ]


def test_the_weights_are_made_once_and_again_if_they_are_cut_off(allowing, cache, monkeypatch):
    builds, build = [], quantising._build
    monkeypatch.setattr(quantising, "_build", lambda encoder: builds.append(1) or build(encoder))
    first, second = (learnerfix_nn.load(allowing, device="cpu")(TEXT) for _ in range(2))
    assert len(builds) == 1
    (path,) = cache.iterdir()
    whole = path.read_bytes()
    path.unlink()
    gc.collect()  # Or the store would still hold the weights.
    path.write_bytes(whole[:-100])
    assert learnerfix_nn.load(allowing, device="cpu")(TEXT) == first == second
    assert path.read_bytes() == whole


def test_a_cache_that_cannot_be_written_is_no_obstacle(allowing, cache, caplog):
    cache.parent.touch()
    assert is_int8(learnerfix_nn.load(allowing, device="cpu"))
    assert "could not be cached" in caplog.text


@pytest.mark.parametrize("kind", [FrozenInt8Linear, UncompiledInt8Linear])
def test_a_frozen_int8_map_gives_the_outputs_and_gradients_of_the_real_one(kind):
    torch.manual_seed(0)
    linear, inputs, wanted = (
        nn.Linear(64, 32),
        torch.randn(4, 25, 64, requires_grad=True),
        1e-6 * torch.randn(4, 25, 32),
    )
    with torch.no_grad():
        frozen = kind(linear, inputs.flatten(0, 1))
    ours, theirs = frozen(inputs), linear(inputs)
    assert (ours - theirs).norm() < 0.02 * theirs.norm()
    (our_gradient,), (their_gradient,) = (torch.autograd.grad(outputs, inputs, wanted) for outputs in (ours, theirs))
    assert (our_gradient - their_gradient).norm() < 0.02 * their_gradient.norm()


@pytest.mark.slow
@pytest.mark.parametrize(("task", "focus"), [("grammar", False), ("tense", True)])
def test_adapters_learn_in_int8_what_they_learn_in_fp32(run, tiny, pretrained, tmp_path, task, focus):
    def adapters(precision):
        settings = [word for word in tiny(task, tmp_path / precision) if not word.startswith("encoder")]
        encoder = [f"encoder={pretrained}", "encoder.adapter_rank=4", f"encoder.focus={focus}"]
        folder = run([*settings, *encoder, f"precision={precision}"])
        weights = Checkpoint.read(folder / "checkpoint").weights
        return torch.cat([weight.flatten().float() for name, weight in sorted(weights.items()) if ".up." in name])

    assert torch.cosine_similarity(adapters("int8"), adapters("fp32"), 0) > 0.9


def test_training_in_int8_without_adapters_is_refused(run, tiny, tmp_path):
    with pytest.raises(learnerfix_nn.InputError, match="for prediction"):
        run(tiny("syntax", tmp_path, "precision=int8"))
