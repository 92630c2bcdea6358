"""What a command takes, read from the annotations of its function.

def command(top: Annotated[int, Option(min=0, metavar="N")] = 10) -> None: ...
"""

import inspect
from collections.abc import Callable
from types import NoneType
from typing import Any, Literal, get_args, get_origin

REQUIRED = inspect.Parameter.empty


class Option:
    """Without `flags`, it is spelt as its parameter is. A `bool` takes no value."""

    def __init__(
        self,
        *flags: str,
        metavar: str = "",
        min: int | None = None,
        max: int | None = None,
        hidden: bool = False,
    ) -> None:
        self.flags, self.metavar, self.min, self.max, self.hidden = flags, metavar, min, max, hidden


class Argument(Option):
    """It is given by position. A list takes every word that is left."""


class Parameter:
    """An option or an argument. Each value is of `kind`, and among `choices` if there are any."""

    def __init__(self, declared: inspect.Parameter) -> None:
        kind, given = get_args(declared.annotation)
        if NoneType in get_args(kind):
            kind = get_args(kind)[0]
        self.name, self.default = declared.name, declared.default
        self.given: Option = given
        self.is_list = get_origin(kind) is list
        self.choices: tuple[str, ...] = get_args(kind) if get_origin(kind) is Literal else ()
        self.kind: type = get_args(kind)[0] if self.is_list else str if self.choices else kind
        named = self.given.flags or (f"--{self.name.replace('_', '-')}",)
        self.flags: tuple[str, ...] = () if isinstance(given, Argument) else named

    @property
    def spelling(self) -> str:
        """As in `-o, --output DIR`."""
        return f"{', '.join(self.flags)} {self.given.metavar or '|'.join(self.choices)}".strip()


def parameters_of(function: Callable[..., Any]) -> list[Parameter]:
    declared = inspect.signature(function, eval_str=True).parameters
    return [Parameter(each) for each in declared.values()]
