"""What a researcher's runs depend on: devices, names of files, data sets, pinned weights, shared disks and sweeps."""

import errno
import fcntl
import json
import shutil
import subprocess
import sys

import pytest
import torch
from datasets import Dataset, DatasetDict, Features, Value
from filelock import Timeout
from hypothesis import given
from hypothesis import strategies as st
from safetensors.torch import load_file, save_file

import learnerfix_nn
from learnerfix_nn import InputError, locks
from learnerfix_nn.corpora import cache
from learnerfix_nn.corpora.load import Data, load_path
from learnerfix_nn.corpora.schema import text_pairs
from learnerfix_nn.layers import backbones
from learnerfix_nn.scoring.significance import paired_t_test
from learnerfix_nn.storage import cache_root
from learnerfix_nn.training.config import compose, quote_file_name

PAIRS = [(f"He go {number} times.", f"He goes {number} times.") for number in range(8)]


@pytest.fixture(scope="module")
def slash(book, pretrained):
    def settings(folder, *more):
        data = ["data=files", f"data.train={book}", "data.limit=20", "analyzer=syntax-fast"]
        return ["task=slash", *data, f"encoder={pretrained}", "trainer.epochs=2", f"output_dir={folder}", *more]

    return settings


@pytest.mark.parametrize("setting", ["device=cuda:99", "device=gpu", "precision=fp8"])
def test_a_device_or_precision_that_is_not_there_is_refused(run, slash, tmp_path, setting):
    with pytest.raises(InputError, match=setting.partition("=")[0]):
        run(slash(tmp_path / "run", setting))
    assert not (tmp_path / "run").exists()


def test_a_checkpoint_names_every_weight_that_it_needs(run, slash, pretrained, tmp_path, log):
    encoder = shutil.copytree(pretrained, tmp_path / "my encoder")
    folder = run(slash(tmp_path / "run", f"encoder={encoder}", "device=cpu", "precision=fp32", "deterministic=true"))
    assert "has 2 layers, not 8" in log.text
    assert "on 17 documents, with 3 for dev" in log.text
    assert "precision fp32, 1 process." in log.text
    assert json.loads((folder / "checkpoint/config.json").read_text())["settings"]["encoder"]["layers"] == 2

    weights = load_file(encoder / "model.safetensors")
    save_file({name: 2 * weight for name, weight in weights.items()}, encoder / "model.safetensors")
    with pytest.raises(InputError, match="have changed since"):
        learnerfix_nn.load(folder)
    with pytest.raises(InputError, match="have changed since"):
        run(slash(folder, f"encoder={encoder}", "device=cpu", "precision=fp32", "deterministic=true", "resume=true"))


def test_a_hub_model_is_pinned_to_its_commit():
    name = "sentence-transformers/all-MiniLM-L6-v2"
    revision, layers = backbones.identify(name)
    assert (len(revision), layers) == (40, 6)
    assert backbones.pretrained(name, 1, revision=revision)[0].config.num_hidden_layers == 1


def test_layers_that_an_encoder_lacks_are_the_same_at_every_load(pretrained):
    def load(seed):
        torch.manual_seed(seed)
        return backbones.pretrained(str(pretrained), 3)[0].state_dict()

    torch.testing.assert_close(load(1), load(2), atol=0, rtol=0)


def test_bin_weights_load_and_a_slow_tokenizer_is_refused(pretrained, tmp_path):
    from transformers import ByT5Tokenizer

    folder = shutil.copytree(pretrained, tmp_path / "old")
    weights = load_file(folder / "model.safetensors")
    torch.save(weights, folder / "pytorch_model.bin")
    (folder / "model.safetensors").unlink()
    loaded = backbones.pretrained(str(folder))[0].state_dict()
    torch.testing.assert_close({name: loaded[name] for name in weights}, weights)
    for path in folder.glob("tokenizer*"):
        path.unlink()
    ByT5Tokenizer().save_pretrained(folder)
    with pytest.raises(InputError, match="slow tokenizer"):
        backbones.pretrained(str(folder))


@pytest.mark.parametrize(
    "name", ["2024", "2024_01", "my essays (2).csv", "作文[1].csv", "a,b", "it's", "true", "a=b\\"]
)
def test_any_file_name_is_an_override(name):
    config = compose("train", ["data=files", f"data.train={name}", f"output_dir={name}"])
    assert config["data"]["train"] == config["output_dir"] == name


@given(st.text("a1 _'\"\\,[](){}=あ.", min_size=1), st.booleans())
def test_quoting_twice_changes_nothing(name, is_sweep):
    once = quote_file_name(f"output_dir={name}", False)
    assert quote_file_name(once, is_sweep and "," not in name) == once


def test_lists_sweeps_and_the_home_folder(monkeypatch):
    monkeypatch.setenv("HOME", "/home/me")
    config = compose("train", ["data=files", "data.train=[a b.csv, 2024_01]", "output_dir=~/runs"])
    assert (config["data"]["train"], config["output_dir"]) == (["a b.csv", "2024_01"], "/home/me/runs")
    assert quote_file_name("data.train=2024_01,b", is_sweep=True) == "data.train='2024_01',b"


def test_parquet_saved_folders_and_named_data_sets(tmp_path):
    rows = Dataset.from_list([{"src": before, "refs": [after, "other"]} for before, after in PAIRS])
    columns = {"before": "src", "after": "refs"}
    rows.to_parquet(tmp_path / "a.parquet")
    (tmp_path / "a.parquet").rename(tmp_path / "a [1].parquet")
    assert text_pairs(Data(tmp_path, train=tmp_path / "a [1].parquet", columns=columns).load("train", True)) == PAIRS
    with pytest.raises(InputError, match=r"\(src, refs\).*data.columns.before"):
        Data(tmp_path, train=tmp_path / "a [1].parquet").load("train")

    DatasetDict(train=rows.select(range(6)), validation=rows.select([6, 7])).save_to_disk(tmp_path / "saved")
    rows.select(range(6)).to_parquet(tmp_path / "named/train.parquet")
    rows.select([6, 7]).to_parquet(tmp_path / "named/validation.parquet")
    for source in ({"train": tmp_path / "saved"}, {"hub": str(tmp_path / "named")}):
        data = Data(tmp_path, columns=columns, **source)
        assert [text_pairs(data.load(split)) for split in ("train", "dev")] == [PAIRS[:6], PAIRS[6:]]


def test_our_own_documents_can_be_saved_and_read_again(essays, tmp_path):
    documents = load_path(essays)
    documents.save_to_disk(tmp_path)
    assert Data(tmp_path, train=tmp_path).load("train", whole=True).to_list() == documents.to_list()


def test_what_a_folder_of_training_data_leaves_out_is_named(tmp_path, log):
    (tmp_path / "a.tsv").write_text("He go.\tHe goes.")
    (tmp_path / "b.docx").write_text("")
    assert len(load_path(tmp_path)) == 1
    assert "not read: b.docx" in log.text


@pytest.mark.parametrize("length", [0, -8, 200])
def test_a_shard_that_a_crash_cut_off_is_rebuilt(length):
    def stored():
        return list(cache.cached("test", str(length), Features(n=Value("int32")), lambda: [{"n": 7}])["n"])

    stored()
    path = cache_root() / f"test/{length}.arrow"
    whole = path.read_bytes()
    path.write_bytes(whole[:length])
    assert (stored(), path.read_bytes()) == ([7], whole)


def test_without_flock_a_killed_holders_lock_is_taken_over(tmp_path, monkeypatch):
    def no_flock(*_):
        raise OSError(errno.ENOSYS, "Function not implemented")

    monkeypatch.setattr(fcntl, "flock", no_flock)
    monkeypatch.setattr(locks, "LEASE_SECONDS", 1.0)
    holder = "import filelock, sys; lock = filelock.SoftFileLease(sys.argv[1], lease_duration=1); lock.acquire()"
    command = [sys.executable, "-uc", f"{holder}; print(); input()", tmp_path / "a.lock.lease"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        process.stdout.readline()
        with pytest.raises(Timeout), locks.locked(tmp_path / "a.lock", wait=False):
            pass
        process.kill()
    with locks.locked(tmp_path / "a.lock", wait=False, outwait_the_dead=True):
        assert (tmp_path / "a.lock.lease").exists()


@pytest.mark.parametrize("damage", [lambda data: b"", lambda data: data[:-4000] + b"\1" * 4000])
def test_a_damaged_state_falls_back_on_the_one_before(run, slash, tmp_path, log, damage):
    state = run(slash(tmp_path)) / "state.safetensors"
    whole = {name: tensor.clone() for name, tensor in load_file(state).items()}
    state.write_bytes(damage(state.read_bytes()))
    run(slash(tmp_path, "resume=true"))
    assert "goes on from the state before it" in log.text
    torch.testing.assert_close(load_file(state), whole, atol=0, rtol=0)


@pytest.mark.slow
def test_a_bad_job_does_not_end_a_sweep_and_settings_are_compared(cli, slash, tmp_path, monkeypatch):
    monkeypatch.setattr("sys.argv", ["learnerfix"])
    sweep = slash(tmp_path, "trainer.epochs=1", "trainer.learning_rate=fast,1e-3,1e-2", "seed=1,2")
    status, _, errors = cli("train", "--multirun", *sweep)
    assert status == 2
    assert "job 1 failed: trainer.learning_rate must be a number" in errors
    for job, figure in enumerate([50, 52, 53, 57], 2):
        path = tmp_path / f"{job}/metrics.json"
        path.write_text(json.dumps(json.loads(path.read_text()) | {"dev": {"f1": figure}}))
    rows = [[cell.strip() for cell in line.split("|")[1:-1]] for line in cli("summary", tmp_path)[1].splitlines()]
    assert rows[0] == ["trainer.learning_rate", "runs", "f1", "f1 gain", "p"]
    assert rows[2:] == [["0.001", "2", "51 ± 1.4", "", ""], ["0.01", "2", "55 ± 2.8", "+4", "0.16"]]


def test_the_paired_test_on_students_own_example():
    extra_sleep = [1.2, 2.4, 1.3, 1.3, 0.0, 1.0, 1.8, 0.8, 4.6, 1.4]
    assert paired_t_test(extra_sleep) == pytest.approx(0.002833, abs=1e-6)
