"""How every loaded model is called."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Generic, TypeVar, overload

Result = TypeVar("Result")


class Predictor(ABC, Generic[Result]):
    """Call it on a text for its result, or on a list of texts for a list of those."""

    @abstractmethod
    def _predict(self, texts: Sequence[str]) -> list[Result]: ...

    @overload
    def __call__(self, texts: str) -> Result: ...
    @overload
    def __call__(self, texts: list[str]) -> list[Result]: ...
    def __call__(self, texts: str | list[str]) -> Result | list[Result]:
        return self._predict([texts])[0] if isinstance(texts, str) else self._predict(texts)
