import subprocess
import sys
from random import Random

import pytest
import torch

from learnerfix_nn.layers import backbones, bert
from learnerfix_nn.layers.batching import collate

PIECES = [
    "She",
    " have",
    " two",
    "  sister",
    ".",
    "n't",
    " Café",
    "é",
    " ＡＢ",
    " ﬁ",
    "設定",
    "を",
    "ｶﾞ",
    "　",
    "\n",
    "😀",
    "½",
]
PIECES += [" <mask>", "<pad>", "[SEP]", " </s>", "\u200b", "\x00", " İ", "_", "▁", " 1,000"]


ENCODERS = [pytest.param(name, marks=[pytest.mark.slow] if "large" in name else []) for name in bert.KNOWN_ENCODERS]


@pytest.fixture(scope="module", params=ENCODERS)
def both(request):
    reference = backbones.pretrained(request.param, 2)  # It downloads the files too.
    return bert.from_cache(request.param, 2, None), reference


def test_the_subwords_are_those_of_transformers(both):
    (_, ours), (_, theirs) = both
    rng = Random(0)
    for _ in range(2000):
        words = rng.choices(PIECES, k=rng.randint(1, 8))
        gaps = rng.choices(["", " "], k=len(words))
        (our_ids, our_firsts), (their_ids, their_firsts) = ours.encode(words, gaps), theirs.encode(words, gaps)
        assert (ours.framed(our_ids), our_firsts.tolist()) == (theirs.framed(their_ids), their_firsts.tolist()), words


@torch.no_grad()
def test_the_states_are_those_of_transformers(both):
    (ours, subwords), (theirs, _) = both
    rows = [subwords.framed(subwords.encode(text.split())[0]) for text in ("She have two <pad> sister .", "設定")]
    batch = collate([{"input_ids": torch.tensor(ids), "attention_mask": torch.tensor(ids) >= 0} for ids in rows])
    found, expected = (model(**batch).last_hidden_state[batch["attention_mask"]] for model in (ours, theirs))
    torch.testing.assert_close(found, expected, atol=1e-4, rtol=1e-4)


def test_other_encoders_are_left_to_transformers():
    assert bert.from_cache("distilbert/distilgpt2", None, None) is None
    assert bert.from_cache(bert.KNOWN_ENCODERS[0], None, "0" * 40) is None
    assert bert.from_cache(bert.KNOWN_ENCODERS[0], 7, None) is None


def test_a_shipped_model_loads_without_transformers():
    program = (
        "import sys, learnerfix_nn; learnerfix_nn.load('syntax-fast')('Hi.'); print('transformers' in sys.modules)"
    )
    backbones.pretrained(bert.KNOWN_ENCODERS[0], 1)
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "False\n"
