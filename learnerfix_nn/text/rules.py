"""Names and switches for the rules that stand beside the models, so that each can be measured by its absence."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import wraps
from typing import Any, Literal, NamedTuple, ParamSpec, TypeVar

from learnerfix_nn.errors import unknown

Arguments = ParamSpec("Arguments")
Verdict = TypeVar("Verdict")

# A protection forbids an edit, and a rule of mechanics makes one. A rule of meaning does a model's job for it.
RuleKind = Literal["protection", "mechanics", "meaning"]


class Rule(NamedTuple):
    kind: RuleKind
    why: str
    module: str


RULES: dict[str, Rule] = {}  # Those of the modules that have been imported.

_switched_off: ContextVar[frozenset[str]] = ContextVar("switched_off", default=frozenset())


def rule(kind: RuleKind, off: Any) -> Callable[[Callable[Arguments, Verdict]], Callable[Arguments, Verdict]]:
    """Make a function a rule. Its name is the rule's, and its docstring's first line says why there is one.

    While it is switched off it gives `off`, or if that is a function, what that makes of the same arguments.
    """

    def register(function: Callable[Arguments, Verdict]) -> Callable[Arguments, Verdict]:
        name = function.__name__.lstrip("_")
        RULES[name] = Rule(kind, (function.__doc__ or "").strip().partition("\n")[0], function.__module__)

        @wraps(function)
        def switched(*arguments: Arguments.args, **options: Arguments.kwargs) -> Verdict:
            if name not in _switched_off.get():
                return function(*arguments, **options)
            return off(*arguments, **options) if callable(off) else off

        return switched

    return register


@contextmanager
def switched_off(*names: str) -> Iterator[None]:
    """Run the models inside without these rules."""
    for name in names:
        if name not in RULES:
            raise unknown("rule", name, RULES)
    token = _switched_off.set(_switched_off.get() | set(names))
    try:
        yield
    finally:
        _switched_off.reset(token)
