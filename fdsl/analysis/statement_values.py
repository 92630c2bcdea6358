"""The value of an expression in a statement that reads results: `require`, `claim` or `show`."""

from __future__ import annotations

import math
from dataclasses import replace
from functools import partial

from fdsl.analysis.figure_rules import lacks_numbers, open_bounds, proven_bounds, value_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.intervals import bounds_of
from fdsl.analysis.near_one import Long, LongCalculator
from fdsl.analysis.results import (
    Bounds,
    FigureResult,
    ShownResult,
)
from fdsl.base.diagnostics import ModelError, Span, mistake, warning
from fdsl.model import terms
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.terms import figures_in
from fdsl.model.types import Shown


class StatementValues:
    """Their warnings go to the diagnostics of `figures`."""

    def __init__(self, figures: Figures) -> None:
        model = figures.model
        self.figures = figures
        read = partial(value_of, figures)
        self._calculator = Calculator(point_values(model), outcomes_of(model), figure=read)
        self._long = LongCalculator(figures, self._calculator, self.bounds)

    def bounds(self, term: terms.Term) -> Bounds | None:
        """Both are the value, unless a cut-off or the order of failures leaves it open."""
        if self._unknown_figures(term):
            return None
        if self.figures.options.cutoff is not None:
            return bounds_of(term, self._calculator, partial(proven_bounds, self.figures))
        if self.is_order_open(term):
            return bounds_of(term, self._calculator, self._whatever_the_order)
        value = self._calculator.value(term)
        return Bounds(value, value)

    def is_order_open(self, *sides: terms.Term) -> bool:
        return any(open_bounds(self.figures, each) for each in figures_in(*sides))

    def _whatever_the_order(self, figure: terms.Figure) -> Bounds:
        return open_bounds(self.figures, figure) or Bounds(*[self._calculator.value(figure)] * 2)

    def _unknown_figures(self, *sides: terms.Term) -> list[terms.Figure]:
        """Those that rest on an event without a number."""
        return [each for each in figures_in(*sides) if lacks_numbers(self.figures, each)]

    def warn_of_unknown(self, key: str, span: Span, *sides: terms.Term) -> bool:
        unknown = self._unknown_figures(*sides)
        for figure in unknown:
            if not figure.kind.own_field:
                self.figures.listed.setdefault(figure.gate, {})[figure.text] = FigureResult(None)
        for figure in unknown[:1]:
            gate = figure.gate
            event = self.figures.solver.unnumbered_under(gate)[0]
            self.figures.diagnostics.append(warning(key, span, name=gate, event=event))
        return bool(unknown)

    def warn_of_unbounded(self, key: str, span: Span, *sides: terms.Term) -> bool:
        """Of the first figure that a cut-off leaves unknown, however small it is."""
        for figure in figures_in(*sides) if self.figures.options.cutoff is not None else ():
            if proven_bounds(self.figures, figure) is None:
                named = f"{figure.gate}.{figure.text}"
                self.figures.diagnostics.append(warning(key, span, figure=named))
                return True
        return False

    def sides(self, *sides: terms.Term) -> tuple[list[Bounds | None], list[Long] | None]:
        """Each as it is shown; and in long decimals, where something is near 1."""
        long = self._long.sides(*sides)
        if long is None:
            return [*map(self.bounds, sides)], None
        return [*map(self._to_show, sides, long)], long

    def _to_show(self, term: terms.Term, long: Long) -> Bounds | None:
        """Without a cut-off there is a value, even where its last digits are lost."""
        found = long.less()
        is_open = self.figures.options.cutoff is None and long.lower != long.upper
        return self.bounds(term) if is_open or math.isinf(found.upper) else found

    def refuse_initiators(self, read: list[terms.Figure]) -> None:
        """An initiator has no probability, so its cut sets would count as 0."""
        for figure in read:
            if figure.kind.probability and self.figures.has_initiator(figure.gate):
                key, gate = "analysis.undefined-result.initiator", figure.gate
                raise mistake(key, figure.span, subject=gate, gate=gate)

    def shown(self, shown: Shown) -> ShownResult:
        """Where the arithmetic is undefined, as in 1 / 0, the rest of the report still stands."""
        read, unknown = figures_in(shown.term), uncomputed(shown)
        self.refuse_initiators(read)
        for figure in read:
            self.bounds(figure)
        if self.warn_of_unknown("unnumbered.undecided.show", shown.span, shown.term):
            return unknown
        try:
            [bounds], _ = self.sides(shown.term)
        except ModelError as fault:
            cause = fault.diagnostics[0].message
            found = warning("analysis.undecided.show", shown.span, cause=cause)
            self.figures.diagnostics.append(found)
            return unknown
        if bounds is None:
            self.warn_of_unbounded("analysis.undecided.unbounded_show", shown.span, shown.term)
        value = known(bounds)
        return replace(unknown, value=value, bounds=bounds if value is None else None)


def uncomputed(shown: Shown) -> ShownResult:
    return ShownResult(shown.label, shown.text, shown.because, shown.span, shown.unit)


def known(bounds: Bounds | None) -> float | None:
    return bounds.lower if bounds and bounds.lower == bounds.upper else None
