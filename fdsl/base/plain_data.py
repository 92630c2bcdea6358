"""Named tuples and frozen dataclasses that are quick to define, for modules that have many.

The standard ones compile each field's annotation, or each method, anew. That shows in start-up.
"""

from __future__ import annotations

from collections import namedtuple
from collections.abc import Callable
from dataclasses import dataclass, field, fields
from functools import cache
from operator import attrgetter
from typing import TYPE_CHECKING, TypeVar, dataclass_transform

Kind = TypeVar("Kind", bound=type)

if TYPE_CHECKING:
    from typing import NamedTuple as NamedTuple
else:

    class _Unchecked(type):
        def __new__(cls, name, bases, body):
            names = body["__annotations__"]  # Text, by `from __future__ import annotations`.
            made = namedtuple(name, names, defaults=[body[each] for each in names if each in body])
            for key in body.keys() - names.keys():
                setattr(made, key, body[key])
            return made

    NamedTuple = type.__new__(_Unchecked, "NamedTuple", (), {})


@dataclass_transform(frozen_default=True, field_specifiers=(field,))
def frozen(kind: Kind) -> Kind:
    """As `@dataclass(frozen=True)`."""
    # Without a docstring, `dataclass` takes time to write one.
    kind.__doc__ = kind.__doc__ or kind.__name__
    for name, method in {"__eq__": _equals, "__hash__": _hash, "__repr__": _repr}.items():
        if name not in vars(kind):
            setattr(kind, name, method)
    dataclass(kind, frozen=True, eq=False, repr=False)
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
