"""What every assessment method returns: its figures, and all that a report says of them."""

from __future__ import annotations

import dataclasses
import math
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cached_property
from typing import Any, Literal, NamedTuple, Self

from fdsl.assess.record import Listing, stimulus_title
from fdsl.base.numerals import shortest
from fdsl.base.plots import Panel, Plot
from fdsl.base.signatures import Refusal, said_or
from fdsl.base.units import is_plural
from fdsl.base.wording import say

# From the name of a field to its value as a report prints it, with its unit.
Shown = Callable[[str], str]


def percent(share: float | None) -> str:
    assert share is not None
    return f"{100 * share:.13g}%"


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

    A `tail_area` is a chance that is 0 or 1 only by rounding. A `position` is a stimulus, a
    `distance` is a difference of two, and a `centre` is a position on the scale of a curve.
    A `time` is in the unit of the data, and a `rate` is per that unit.
    A figure that is `in_tail` is shown beside its value under the other distribution.
    """

    arguments: tuple[str, ...]
    needs: str | None = None
    kind: Literal[
        "number", "chance", "tail_area", "position", "distance", "centre", "time", "rate"
    ] = "number"
    is_bound: bool = False
    in_tail: bool = False


def figure(*arguments: str, **traits: Any) -> Any:
    """Declare a numeric field, which is None without these `arguments`. See `Figure`.

    Where it takes more than to give them, `needs` is the key of a phrase that says what.
    """
    declared = Figure(arguments, **traits)
    default = None if arguments or declared.needs else dataclasses.MISSING
    return dataclasses.field(default=default, metadata={"figure": declared})


@contextmanager
def guarded() -> Iterator[None]:
    """Let numpy overflow quietly to infinity, and refuse where arithmetic fails outright."""
    import numpy as np

    try:
        with np.errstate(all="ignore"), warnings.catch_warnings():
            warnings.simplefilter("error", RuntimeWarning)
            yield
    except (ArithmeticError, RuntimeWarning, np.linalg.LinAlgError) as failure:
        raise Refusal.of("assess.refused.out-of-range", None) from failure


class Alternative(NamedTuple):
    """An assessment under the other distribution, `shape`: `refitted`, or with the same moments."""

    outcome: Outcome
    shape: str
    refitted: bool


@dataclasses.dataclass(frozen=True, kw_only=True, repr=False)
class Outcome:
    """Named figures, and the cautions that go with them.

    A method's subclass declares its figures, and overrides what it has more to say about.
    """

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

    def without_nan(self) -> Self:
        if any(map(math.isnan, self.figures().values())):
            raise FloatingPointError("a figure is undefined")
        return self

    @cached_property
    def alternative(self) -> Alternative | None:
        """Computed when a report first asks, and None if it cannot be."""
        with suppress(Refusal), guarded():
            if other := self._under_other_distribution():
                other.outcome.without_nan()
                return other
        return None

    def with_other_distribution(self) -> Outcome | None:
        return self.alternative.outcome if self.alternative else None

    def plot(self, title: str, names: Mapping[str, str]) -> Plot | None:
        """Computed only when asked for. Numbers that are beyond any axis have none."""
        with suppress(Refusal), guarded():
            if panels := tuple(self.panels(names)):
                return Plot(say("assess.plot.of", name=title), panels)
        return None

    @property
    def stimulus(self) -> str:
        return stimulus_title(self.unit)

    def measured(self, value: float) -> str:
        """An argument that is in the unit of the data."""
        unit = self.unit or ""
        return f"{shortest(value)} {unit[:-1] if value == 1 and is_plural(unit) else unit}".rstrip()

    # What follows is for a method to override.

    def words(self, method: str) -> str:
        """The catalogue's table with the `title` and the `explanation`."""
        return f"assess.method.{method}"

    def meaning(self, method: str, field: str) -> str:
        return said_or(f"assess.method.{method}.field.{field}", "")

    def verdict(self, shown: Shown) -> Iterable[str]:
        """The result in whole sentences, for a reader who knows none of the fields."""
        return ()

    def formulas(self) -> Iterable[str]:
        """Those that the arguments brought into use, in the notation of `base.equations`."""
        return ()

    def panels(self, names: Mapping[str, str]) -> Iterable[Panel]:
        """`names` has the source text of each argument, and under `self` the assessment's name."""
        return ()

    def listing(self) -> Listing | None:
        """The points behind the result, where no argument is test data."""
        return None

    def extrapolated(self) -> set[str]:
        """The fields that lie, or are read off a curve, outside the levels that were tested."""
        return set()

    def _under_other_distribution(self) -> Alternative | None:
        """The same assessment with logistic for normal and the reverse, if it assumes either."""
        return None

    @property
    def unit(self) -> str | None:
        """The unit of the stimulus, where the test data names one."""
        return None

    @property
    def bound_kind(self) -> str | None:
        """A phrase for how the figures that are bounds were found."""
        return None

    @property
    def location(self) -> tuple[float, float] | None:
        """A centre and a spread. A position is shown to the digits that the spread needs."""
        return None
