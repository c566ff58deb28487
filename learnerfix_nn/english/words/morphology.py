"""LemmInflect's dictionary of lemmas and their forms. What is found has the capitals of what was asked for."""

from collections.abc import Mapping
from functools import lru_cache
from itertools import chain
from typing import Any

from learnerfix_nn.english.words.tables import Table, cached_table

Entry = Mapping[str, tuple[str, ...]]


@lru_cache(maxsize=1 << 16)
def lemmas_by_class(word: str) -> Entry:
    """Give the lemmas that a word may be a form of, under NOUN, VERB, AUX, ADJ and ADV."""
    return _entry(_lemmas(), word)


def with_lemmas(word: str) -> set[str]:
    """Give a word, and every lemma that it may be a form of."""
    return {word, *chain(*lemmas_by_class(word).values())}


@lru_cache(maxsize=1 << 16)
def forms_by_tag(lemma: str) -> Entry:
    """Give a lemma's forms under their Penn tags."""
    return _entry(_forms(), lemma)


@lru_cache(maxsize=1 << 14)
def can_be_name(word: str) -> bool:
    """Whether the dictionary has a word as a proper noun."""
    return "NOUN" in _lemmas().get(word.capitalize(), {})


def _entry(table: Table, word: str) -> Entry:
    cased = str.upper if word.isupper() else str.capitalize if word[:1].isupper() else str.lower
    return {label: tuple(map(cased, words)) for label, words in table.get(word.lower(), {}).items()}


@cached_table("lemminflect")
def _lemmas() -> dict[str, Any]:
    from lemminflect import config
    from lemminflect.codecs.LemmaLUCodec import LemmaLUCodec

    return _overridden(LemmaLUCodec.load(config.lemma_lu_fn), config.lemma_overrides_fn)


@cached_table("lemminflect")
def _forms() -> dict[str, Any]:
    from lemminflect import config
    from lemminflect.codecs.InflectionLUCodec import InflectionLUCodec

    return _overridden(InflectionLUCodec.load(config.inflection_lu_fn), config.infl_overrides_fn)


def _overridden(entries: dict[str, Any], path: str) -> dict[str, Any]:
    from lemminflect.codecs.OverridesCodec import OverridesCodec

    return entries | {word: entries.get(word, {}) | entry for word, entry in OverridesCodec.load(path).items()}
