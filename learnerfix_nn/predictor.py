"""How every loaded model of text is called."""

import warnings
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence, Sized
from itertools import compress, islice
from typing import Any, Generic, Protocol, TypeVar, overload, runtime_checkable

from learnerfix_nn.errors import InputError
from learnerfix_nn.files.limits import require_document
from learnerfix_nn.text.language import WrongLanguageWarning, could_be

Result = TypeVar("Result")
Item = TypeVar("Item")
Loader = Callable[..., Any]  # `load`, as it is handed to the commands and pipelines below it.


class Predictor(ABC, Generic[Result]):
    """Call it on a text for its result, or on a list of texts for a list of those."""

    language = "English"

    @abstractmethod
    def _predict(self, texts: Sequence[str]) -> list[Result]: ...

    @abstractmethod
    def _left_alone(self, text: str) -> Result:
        """The result for a text in another language."""

    @overload
    def __call__(self, texts: str) -> Result: ...
    @overload
    def __call__(self, texts: list[str]) -> list[Result]: ...
    def __call__(self, texts: str | list[str]) -> Result | list[Result]:
        if isinstance(texts, str):
            return self([texts])[0]
        for number, text in enumerate(texts, 1):
            require_document(text, f"text {number}")
        in_language = [could_be(self.language, text) for text in texts]
        if not all(in_language):
            warnings.warn(f"text that is not {self.language} was left alone", WrongLanguageWarning, stacklevel=2)
        results = iter(self._predict(list(compress(texts, in_language))))
        return [next(results) if ok else self._left_alone(text) for text, ok in zip(texts, in_language, strict=True)]


def check_threshold(threshold: float | None, name: str = "threshold") -> None:
    """Refuse a threshold that is no number from 0 to 1."""
    if threshold is not None and not (isinstance(threshold, int | float) and 0 <= threshold <= 1):
        raise InputError(f"the {name} must be a number from 0 to 1, not {threshold}")


def regroup(items: Iterable[Item], groups: Iterable[Sized]) -> Iterator[list[Item]]:
    """Results for the members of all `groups` in one row, as a list for each group."""
    remaining = iter(items)
    return (list(islice(remaining, len(group))) for group in groups)


@runtime_checkable
class NBestCorrector(Protocol):
    def nbest(self, sentences: list[str], size: int) -> Sequence[Sequence[tuple[str, float]]]:
        """Give each sentence at most `size` distinct hypotheses with their log probabilities, best first."""
