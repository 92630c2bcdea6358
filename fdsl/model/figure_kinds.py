"""The figures of a tree or gate that `require` and `claim` may use, as in `T.exact`.

A new figure is an entry here, its rule in `fdsl.analysis.figure_rules`, and its words in
`figures.toml`. A trait that is left out is false, which never claims too much of a figure.
"""

from __future__ import annotations

from typing import Literal, NamedTuple

from fdsl.base.units import PURE, RATE, TIME
from fdsl.base.wording import say
from fdsl.laws.observed_failures import BOUND_METHODS


class Parameter(NamedTuple):
    """It takes the name of a `let`, a number, either, or a word among its `choices`.

    `example` is a value for a hint.
    """

    name: str
    takes: Literal["let", "number", "either", "word"]
    example: str
    dimension: int = PURE
    required: bool = True
    choices: tuple[str, ...] = ()


class FigureKind(NamedTuple):
    """Every figure is a number of 0 or more.

    - `probability`: it can be set against a probability, on the same scale.
    - `monotone`: without negation, it never falls when an event becomes more likely.
    - `needs_cut_sets`: it is read off the minimal cut sets.
    - `structural`: it depends on the logic alone, and on no event's probability. Any other
      figure is unknown where an event under its gate has no number.
    - `counts_failures`: it is the order of a cut set, so that short sets are what limit it.
    - `needs_coherence`: it is not defined where there is negation.
    - `sampled`: it is a statistic of the samples of the uncertain numbers.
    - `bounded`: a cut-off leaves it between proven bounds. Any other figure is then unknown.
    - `own_field`: the results have a field for it. Any other is in `TreeResult.figures`.
    - `hides_gate`: `T.NAME` is the figure even where `T` has a gate of that name. A new figure
      must not, or it would change the meaning of models that exist.
    - `timed`: it is one of `fdsl.analysis.time`, with importance and `STATISTICS` of its own.
    - `on_curve`: it sums up the curve of the probability over time, which a report then plots.
    - `from_records`: it is a confidence bound, which reads test records and not their estimates.
    - `dynamic`: it is defined where order matters. Any other figure is refused there.
    - `dimension`: its power of time, such as `RATE` for a figure per hour.
    """

    name: str
    parameters: tuple[Parameter, ...] = ()
    probability: bool = False
    monotone: bool = False
    needs_cut_sets: bool = False
    structural: bool = False
    counts_failures: bool = False
    needs_coherence: bool = False
    sampled: bool = False
    bounded: bool = False
    own_field: bool = False
    hides_gate: bool = False
    timed: bool = False
    on_curve: bool = False
    from_records: bool = False
    dynamic: bool = False
    dimension: int = PURE

    @property
    def title(self) -> str:
        """A phrase of a word or two, such as "first term"."""
        return say(f"figures.{self.name}.title")

    @property
    def meaning(self) -> str:
        return say(f"figures.{self.name}.meaning")

    @property
    def usage(self) -> str:
        """How it is written, such as `average(over = mission)`."""
        shown = (each for each in self.parameters if not each.choices)
        return spelt(self.name, [(each.name, each.example) for each in shown])


def spelt(name: str, arguments: list[tuple[str, str]]) -> str:
    listed = ", ".join(f"{parameter} = {value}" for parameter, value in arguments)
    return f"{name}({listed})" if arguments else name


_CONFIDENCE = Parameter("confidence", "either", "0.9")
_METHOD = Parameter("method", "word", BOUND_METHODS[0], required=False, choices=BOUND_METHODS)
_OVER = Parameter("over", "let", "mission")
_CHANCE = FigureKind("", probability=True, monotone=True, own_field=True, hides_gate=True)
_ANY_CHANCE = _CHANCE._replace(dynamic=True)
_LENGTH = Parameter("length", "either", "5", TIME)
_TIMED = FigureKind("", (_OVER,), probability=True, monotone=True, timed=True)
_STRUCTURAL = FigureKind("", needs_cut_sets=True, structural=True, own_field=True, hides_gate=True)

FIGURES = {
    kind.name: kind
    for kind in (
        _ANY_CHANCE._replace(name="exact", bounded=True),
        _CHANCE._replace(name="first_term", needs_cut_sets=True),
        _CHANCE._replace(name="mcub", needs_cut_sets=True),
        _STRUCTURAL._replace(name="cut_set_count", dynamic=True),
        _STRUCTURAL._replace(name="min_order", counts_failures=True, dynamic=True),
        _ANY_CHANCE._replace(name="low", needs_coherence=True, bounded=True),
        _ANY_CHANCE._replace(name="high", needs_coherence=True, bounded=True),
        FigureKind("upper", (_CONFIDENCE, _METHOD), probability=True, from_records=True),
        _ANY_CHANCE._replace(name="mean", sampled=True),
        _ANY_CHANCE._replace(name="p05", sampled=True),
        _ANY_CHANCE._replace(name="p50", sampled=True),
        _ANY_CHANCE._replace(name="p95", sampled=True),
        _TIMED._replace(name="average", hides_gate=True, on_curve=True, dynamic=True),
        _TIMED._replace(name="peak", hides_gate=True, on_curve=True, dynamic=True),
        FigureKind("frequency", (_OVER._replace(required=False),), timed=True, dimension=RATE),
        _TIMED._replace(name="per_mission", parameters=(_LENGTH, _OVER)),
        FigureKind("probability", bounded=True, dynamic=True),
        FigureKind("mttf", (_OVER,), needs_coherence=True, dynamic=True, dimension=TIME),
    )
}
STATISTICS = ("mean", "p05", "p50", "p95")
DEFAULT_FIGURE = FIGURES["exact"]
"""What the bare name of a tree or gate stands for."""
