"""Frozen dataclasses whose equality, hashing and `repr` are written once.

`dataclass` compiles each of them anew for each class, which shows in start-up where there are many.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from operator import attrgetter
from typing import TypeVar, dataclass_transform

Kind = TypeVar("Kind", bound=type)


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: Kind) -> Kind:
    """As `@dataclass(frozen=True)`."""
    # Without a docstring, `dataclass` takes time to write one.
    kind.__doc__ = kind.__doc__ or kind.__name__
    for name, method in {"__eq__": _equals, "__hash__": _hash, "__repr__": _repr}.items():
        if name not in vars(kind):
            setattr(kind, name, method)
    dataclass(kind, frozen=True, eq=False, repr=False)  # type: ignore[call-overload]
    return kind


def _equals(one: object, other: object) -> bool:
    if type(other) is not type(one):
        return NotImplemented  # type: ignore[no-any-return]
    return _values(one) == _values(other)


def _hash(instance: object) -> int:
    return hash(_values(instance))


def _repr(instance: object) -> str:
    kind: type = type(instance)
    shown = (f"{each.name}={getattr(instance, each.name)!r}" for each in fields(kind) if each.repr)
    return f"{kind.__qualname__}({', '.join(shown)})"


def _values(instance: object) -> object:
    kind: type = type(instance)
    return _getter(kind)(instance)


@cache
def _getter(kind: type) -> Callable[[object], object]:
    return attrgetter(*(each.name for each in fields(kind) if each.compare))
