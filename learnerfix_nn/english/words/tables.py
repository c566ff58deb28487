"""Other packages' word lists as tries in the cache. Parsing them would take longer than loading a small model."""

import json
import logging
from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from functools import cache, wraps
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from marisa_trie import BytesTrie

from learnerfix_nn.errors import InputError, first_line
from learnerfix_nn.storage import atomic, cache_root, digest

log = logging.getLogger(__name__)


class Table:
    """JSON values, by strings."""

    def __init__(self, trie: BytesTrie) -> None:
        self._trie = trie

    def get(self, key: str, default: Any = None) -> Any:
        """Look a string up."""
        return json.loads(self._trie[key][0]) if key in self else default

    def __contains__(self, key: str) -> bool:
        return key.isprintable() and key in self._trie  # A user's text may hold what UTF-8 cannot.

    def items(self) -> Iterator[tuple[str, Any]]:
        """Go through the whole table."""
        return ((key, json.loads(value)) for key, value in self._trie.iteritems())


def cached_table(*packages: str) -> Callable[[Callable[[], Mapping[str, Any]]], Callable[[], Table]]:
    """Keep what a function reads from some packages, until they or the modules of this folder change."""

    def keep(read: Callable[[], Mapping[str, Any]]) -> Callable[[], Table]:
        @cache
        @wraps(read)
        def opened() -> Table:
            key = digest(_source(), list(map(_installed_at, packages)))
            path = cache_root() / "words" / f"{read.__name__.lstrip('_')}-{key}.trie"
            with suppress(OSError, RuntimeError):  # It is missing, or cut off.
                return Table(BytesTrie().frombytes(path.read_bytes()))
            trie = BytesTrie((word, json.dumps(value).encode()) for word, value in read().items())
            _write(trie, path)
            return Table(trie)

        return opened

    return keep


@cache
def _source() -> str:
    """One table may be built from another module's words, so a change to any makes them all again."""
    return digest(*(path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))))


def _installed_at(package: str) -> tuple[str, float] | None:
    """This changes with its version, and is far quicker to find."""
    spec = find_spec(package)
    return (spec.origin, Path(spec.origin).stat().st_mtime) if spec and spec.origin else None


def _write(trie: BytesTrie, path: Path) -> None:
    try:
        with atomic(path) as draft:
            draft.write_bytes(trie.tobytes())
    except (OSError, InputError) as error:
        log.debug("A word list could not be cached, so it will be read again: %s", first_line(error))
