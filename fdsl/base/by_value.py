"""Equality and hashing for frozen dataclasses, written once.

`dataclass` compiles both anew for each class, which shows in start-up where there are many.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import fields
from functools import cache
from operator import attrgetter


class ByValue:
    """With `@dataclass(frozen=True, eq=False)`, it compares and hashes as `eq=True` would."""

    def __eq__(self, other: object) -> bool:
        if type(other) is not type(self):
            return NotImplemented
        return _values(self) == _values(other)

    def __hash__(self) -> int:
        return hash(_values(self))


def _values(instance: object) -> object:
    kind: type = type(instance)
    return _getter(kind)(instance)


@cache
def _getter(kind: type) -> Callable[[object], object]:
    return attrgetter(*(each.name for each in fields(kind) if each.compare))
