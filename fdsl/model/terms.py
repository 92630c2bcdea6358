"""Numeric expressions with their names resolved. A model keeps them, to sample and to vary them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from fdsl.base.diagnostics import Span
from fdsl.base.numerals import shortest
from fdsl.base.plain_data import NamedTuple
from fdsl.base.units import Unit
from fdsl.model.figure_kinds import FIGURES, FigureKind, spelt


class Constant(NamedTuple):
    """`value` is in hours, whatever the `unit` that it was written in."""

    value: float
    unit: Unit | None = None


class Reference(NamedTuple):
    """The value of a `let`. Inside common-cause events it may be a member's probability."""

    name: str


class Calculation(NamedTuple):
    """Operators applied left to right: `+ - * / ^` and the comparisons."""

    operands: tuple[Term, ...]
    operators: tuple[str, ...]
    span: Span


class Apply(NamedTuple):
    """One of `fdsl.laws.functions.FUNCTIONS`, which include `neg`, `not`, `and` and `or`."""

    function: str
    operands: tuple[Term, ...]
    span: Span


class Law(NamedTuple):
    """A time law or a distribution of `fdsl.laws.LAWS`. `arguments` pair up with `names`.

    `key` tells one uncertain number from another: each key is drawn once a sample. A parameter
    that takes a list is named once for each item.
    """

    name: str
    names: tuple[str, ...]
    arguments: tuple[Term, ...]
    argument_spans: tuple[Span, ...]
    key: str
    span: Span


class AssessmentField(NamedTuple):
    assessment: str
    field: str
    span: Span


class Figure(NamedTuple):
    """A result of a tree or gate, in a requirement or a claim. `field` is a key of `FIGURES`.

    `arguments` pair each parameter that is given, in order, with a `let`'s name or a number.
    `statistic` is one of `STATISTICS`, taken over the samples of the figure.
    """

    gate: str
    field: str
    arguments: tuple[tuple[str, str | float], ...]
    span: Span
    statistic: str | None = None

    @property
    def kind(self) -> FigureKind:
        kind = FIGURES[self.field]
        return kind._replace(sampled=True) if self.statistic else kind

    @property
    def title(self) -> str:
        """That of its statistic, if it has one."""
        return FIGURES[self.statistic or self.field].title

    @property
    def unsampled(self) -> Figure:
        return self._replace(statistic=None)

    @property
    def over(self) -> str | None:
        """The `let` that runs, for a figure over time."""
        return next((str(value) for name, value in self.arguments if name == "over"), None)

    @property
    def text(self) -> str:
        """Its key among a tree's figures, such as `average(over = life)`."""
        values = [(n, v if isinstance(v, str) else shortest(v)) for n, v in self.arguments]
        return spelt(self.field, values) + (f".{self.statistic}" if self.statistic else "")


Term = Constant | Reference | Calculation | Apply | Law | AssessmentField | Figure


def children(term: Term) -> tuple[Term, ...]:
    """The terms directly inside it. Only this and `substitute` know which terms hold others."""
    if isinstance(term, Calculation | Apply):
        return term.operands
    return term.arguments if isinstance(term, Law) else ()


def parts(term: Term) -> Iterator[Term]:
    """The term and everything inside it."""
    pending = [term]
    while pending:
        part = pending.pop()
        yield part
        pending += reversed(children(part))


def figures_in(*terms: Term) -> list[Figure]:
    return [part for term in terms for part in parts(term) if isinstance(part, Figure)]


def names_used(term: Term) -> list[str]:
    """The `let`s, assessments and group members that the term reads directly."""
    return names_among(parts(term))


def names_among(terms: Iterable[Term]) -> list[str]:
    return [
        part.name if isinstance(part, Reference) else part.assessment
        for part in terms
        if isinstance(part, Reference | AssessmentField)
    ]


def substitute(term: Term, replace: Callable[[Term], Term]) -> Term:
    """The term with `replace` applied to each of its parts, from the leaves up."""
    inner = tuple([substitute(each, replace) for each in children(term)])
    if isinstance(term, Calculation | Apply):
        return replace(term._replace(operands=inner))
    return replace(term._replace(arguments=inner) if isinstance(term, Law) else term)
