"""Lang-8 Learner Corpora v2: a journal entry a line, with any number of corrections to each sentence."""

import re
from collections.abc import Iterator
from pathlib import Path

from learnerfix_nn.corpora.readers.noise import NoiseFilter
from learnerfix_nn.corpora.readers.pairs import join_pairs
from learnerfix_nn.corpora.schema import Record
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import json_lines

_MARKUP = re.compile(r"\[sline\].*?\[/sline\]|\[/?(?:f-red|f-blue|f-bold|赤|青|sline)\]", re.DOTALL)


def read_lang8(content: str, path: Path, noise: NoiseFilter) -> Iterator[Record]:
    """The English entries that someone corrected: in the others, silence does not mean that all is well."""
    for number, entry in json_lines(content, str(path)):
        try:
            journal, _, studied, _, sentences, corrections = entry
            if "English" not in studied or not any(corrections):
                continue
            pairs = []
            for sentence, offered in zip(sentences, corrections, strict=True):
                before = _clean(sentence)
                usable = [after for after in map(_clean, offered) if after and noise.accepts(before, after)]
                if usable or not offered:
                    pairs.append((before, usable[0] if usable else before))
        except (TypeError, ValueError):
            raise InputError(f"{path}:{number}: not a Lang-8 v2 entry (an array of six items)") from None
        if pairs:
            yield join_pairs(str(journal), pairs)


def _clean(sentence: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f]", " ", _MARKUP.sub("", sentence)).split())
