"""The models that a server holds. Each is loaded once, and all run on one thread."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from starlette.exceptions import HTTPException

from learnerfix_nn.commands.base import Command
from learnerfix_nn.commands.text import TextCommand
from learnerfix_nn.errors import InputError
from learnerfix_nn.files.decode import require_text
from learnerfix_nn.files.essay import Essay
from learnerfix_nn.files.limits import require_document
from learnerfix_nn.layers.sentence_cache import SentenceCache
from learnerfix_nn.server import limits
from learnerfix_nn.server.batcher import Batcher
from learnerfix_nn.server.errors import require_at_most
from learnerfix_nn.tasks.proofread.cases import Case
from learnerfix_nn.tasks.proofread.data import casebase
from learnerfix_nn.tasks.rerank.nbest import RawList, Reranking

CORRECTORS = {"English": "correct", "Japanese": "proofread"}  # Of the page and of LanguageTool's API.

_BATCH_CHARACTERS = 60_000  # A class's essays.
_CACHED_OUTPUTS = 10_000
_WARM_UP = {"English": "Yesterday I go to my freind.", "Japanese": "サーバを再起動します。"}


class Models:
    """`load` opens a model by its command's name. Only with `has_cases` is Japanese served."""

    def __init__(self, commands: Iterable[Command], load: Callable[[str], Any], has_cases: bool) -> None:
        self.commands = {command.name: command for command in commands if isinstance(command, TextCommand)}
        self.languages = ["English", "Japanese"] if has_cases else ["English"]
        self._load = load
        self._loaded: dict[str, Any] = {}
        self._cache = SentenceCache(_CACHED_OUTPUTS)
        self._batcher = Batcher(limits.WAITING_CHARACTERS, _BATCH_CHARACTERS)

    def warm_up(self) -> None:
        """The correctors load before the first request, and the other models at their own first."""
        for language in self.languages:
            name = CORRECTORS[language]
            self._loaded[name] = self._load(name)
            self._loaded[name](_WARM_UP[language])

    @property
    def has_case_base(self) -> bool:
        return "Japanese" in self.languages and bool(self._model("proofread").case_base)

    async def predict(self, name: str, essays: Sequence[Essay], **style: Any) -> list[Any]:
        """`style` holds the options of `slash`."""
        if name == "proofread" and "Japanese" not in self.languages:
            raise HTTPException(404, "Japanese needs a history: start the server with --cases")
        size = _checked_size([essay.text for essay in essays])
        for essay in essays:
            require_text(str(essay.id), "the id")
            require_document(essay.text, f"text {essay.id}")
        return await self._batcher.map(_Call(self._predict, (name, style)), essays, size)

    async def rerank(self, lists: Sequence[RawList]) -> list[Reranking]:
        texts = [nbest.source + "".join(candidate.text for candidate in nbest.candidates) for nbest in lists]
        return await self._batcher.map(self._rerank, lists, _checked_size(texts))

    def case_base(self) -> Path:
        """Give the file of the Japanese cases, and refuse if the history is of another kind."""
        if not self.has_case_base:
            raise HTTPException(404, "there is no case base: start the server with one as --cases")
        return self._model("proofread").case_base

    async def switch_case(self, number: int, enabled: bool) -> None:
        path = self.case_base()

        def switch() -> None:
            casebase.set_enabled(path, [number], enabled)
            self._model("proofread").replace_cases(casebase.read(path))

        await self._batcher.call(switch, 0)

    async def add_case(self, before: str, after: str) -> list[Case]:
        self.case_base()
        add = partial(self._model("proofread").add_case, before, after)
        return await self._batcher.call(add, _checked_size([before, after]))

    async def slash_styles(self) -> list[str]:
        return await self._batcher.call(lambda: self._model("slash").styles, 0)

    def _predict(self, name: str, style: dict[str, Any], essays: list[Essay]) -> list[Any]:
        model = self._model(name).restyled(**style) if style else self._model(name)
        with self._cache.active():
            return list(self.commands[name].predict(model, essays))

    def _rerank(self, lists: list[RawList]) -> list[Reranking]:
        with self._cache.active():
            return self._model("rerank").rerank(lists)

    def _model(self, name: str) -> Any:
        if name not in self._loaded:
            try:
                self._loaded[name] = self._load(name)
            except (InputError, OSError) as error:  # Such as a download that failed: no fault of the request's.
                raise HTTPException(503, f"the {name} model could not be loaded: {error}") from None
        return self._loaded[name]


@dataclass
class _Call:
    """As `functools.partial`, but equal when its parts are, so that such calls share a batch."""

    function: Callable[..., list[Any]]
    arguments: tuple[Any, ...]

    def __call__(self, items: list[Any]) -> list[Any]:
        return self.function(*self.arguments, items)


def _checked_size(texts: Sequence[str]) -> int:
    size = sum(map(len, texts))
    require_at_most(len(texts), limits.REQUEST_TEXTS, "texts")
    require_at_most(size, limits.REQUEST_CHARACTERS, "characters")
    for text in texts:
        require_text(text, "the text")
    return size
