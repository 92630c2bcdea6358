"""What every assessment method returns."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from fdsl.base.wording import say


class Caution(NamedTuple):
    """Something to know about a result: a warning, or else only a remark for the report."""

    code: str
    message: str
    warns: bool


def warning(key: str, /, **values: object) -> Caution:
    """From the catalogue's table `SECTION.CODE`."""
    return Caution(key.split(".")[1], say(f"{key}.message", **values), warns=True)


def remark(key: str, /, **values: object) -> Caution:
    return Caution(key.rpartition(".")[2], say(key, **values), warns=False)


class Figure(NamedTuple):
    """What a method declares of a numeric field.

    A `position` is a stimulus, and a `distance` is a difference of two; a `centre` is a position on
    the scale of a curve. A figure `in_tail` is shown beside its value under another distribution.
    """

    arguments: tuple[str, ...]
    needs: str | None = None
    kind: Literal["number", "chance", "position", "distance", "centre"] = "number"
    is_bound: bool = False
    in_tail: bool = False


def figure(*arguments: str, **traits: Any) -> Any:
    """Declare a numeric field, which is None without these `arguments`. See `Figure`.

    Where it takes more than to give them, `needs` is the key of a phrase that says what.
    """
    declared = Figure(arguments, **traits)
    default = None if arguments or declared.needs else dataclasses.MISSING
    return dataclasses.field(default=default, metadata={"figure": declared})


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Outcome:
    """Named figures, and the cautions that go with them."""

    cautions: tuple[Caution, ...] = ()
    complements: Mapping[str, float] = dataclasses.field(default_factory=dict, compare=False)

    def __post_init__(self) -> None:
        for name, value in self.figures().items():
            if not isinstance(value, int):
                object.__setattr__(self, name, float(value) + 0.0)  # neither numpy's type nor -0.0

    @classmethod
    def field_names(cls) -> tuple[str, ...]:
        return tuple(each.name for each in dataclasses.fields(cls) if "figure" in each.metadata)

    @classmethod
    def declared(cls, field: str) -> Figure:
        declared: Figure = cls.__dataclass_fields__[field].metadata["figure"]
        return declared

    def figures(self) -> dict[str, float]:
        """The numeric fields that exist here, in a fixed order."""
        values = {name: getattr(self, name) for name in self.field_names()}
        return {name: value for name, value in values.items() if value is not None}

    def complement(self, field: str) -> float | None:
        """1 - field, computed from the other tail so that it keeps its digits, where it can be."""
        return float(self.complements[field]) if field in self.complements else None

    def needs(self, field: str) -> str | None:
        """What an absent field needs, as words to follow "it needs". None for any other name."""
        if field not in self.field_names() or getattr(self, field) is not None:
            return None
        key = self.declared(field).needs or "assess.needs.arguments"
        return say(key, names=self._arguments_for(field))

    def _arguments_for(self, field: str) -> tuple[str, ...]:
        return self.declared(field).arguments

    def __repr__(self) -> str:
        figures = ", ".join(f"{name}={value:.6g}" for name, value in self.figures().items())
        return f"{type(self).__name__}({figures})"

    def extrapolated(self) -> set[str]:
        """The fields that lie, or are read off a curve, outside the levels that were tested."""
        return set()

    def with_other_distribution(self) -> Outcome | None:
        """The same assessment with logistic for normal and the reverse, if it assumes either."""
        return None
