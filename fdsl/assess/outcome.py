"""What every assessment method returns."""

from __future__ import annotations

import dataclasses
from collections.abc import Mapping
from typing import Any, NamedTuple

from fdsl.base.wording import say


class Caution(NamedTuple):
    """Something to know about a result: a warning, or else only a remark for the report."""

    code: str
    message: str
    warns: bool


def warning(code: str, **values: object) -> Caution:
    return Caution(code, say(f"assess.caution.{code}", **values), warns=True)


def remark(code: str, **values: object) -> Caution:
    return Caution(code, say(f"assess.caution.{code}", **values), warns=False)


def figure(needs: str | None = None) -> Any:
    """Declare a numeric field. One that `needs` something is None without it."""
    default = dataclasses.MISSING if needs is None else None
    return dataclasses.field(default=default, metadata={"needs": needs})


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
        return tuple(each.name for each in dataclasses.fields(cls) if "needs" in each.metadata)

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
        return str(self.__dataclass_fields__[field].metadata["needs"])

    def __repr__(self) -> str:
        figures = ", ".join(f"{name}={value:.6g}" for name, value in self.figures().items())
        return f"{type(self).__name__}({figures})"

    def extrapolated(self) -> set[str]:
        """The fields that lie, or are read off a curve, outside the levels that were tested."""
        return set()

    def with_other_distribution(self) -> Outcome | None:
        """The same assessment with logistic for normal and the reverse, if it assumes either."""
        return None
