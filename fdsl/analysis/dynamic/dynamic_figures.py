"""The figures that rest on lifetimes. Each is worked out once, when it is first wanted."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from fdsl.analysis.dynamic.mean_life import mean_life
from fdsl.analysis.dynamic.ordered_cut_sets import ordered_cut_sets
from fdsl.analysis.options import Options
from fdsl.analysis.results import Bounds, Curve, CutSets
from fdsl.analysis.solver import Solver
from fdsl.base.diagnostics import Diagnostic, mistake
from fdsl.model.terms import Figure

if TYPE_CHECKING:
    from fdsl.analysis.time.measures import Probabilities


class DynamicFigures:
    """It adds its warnings to `diagnostics`."""

    def __init__(self, solver: Solver, options: Options, diagnostics: list[Diagnostic]) -> None:
        self._solver, self._options, self._diagnostics = solver, options, diagnostics
        self._lives: dict[tuple[str, str], Bounds] = {}
        self._cut_sets: dict[str, CutSets] = {}
        self._curves: dict[tuple[str, str | None], Curve] = {}

    def mean_life(self, gate: str, over: str) -> Bounds:
        if (gate, over) not in self._lives:
            self._lives[gate, over] = mean_life(self._solver, gate, over)
        return self._lives[gate, over]

    def cut_sets(self, gate: str) -> CutSets:
        if gate not in self._cut_sets:
            self._cut_sets[gate] = ordered_cut_sets(self._solver, gate, self._options.top)
        return self._cut_sets[gate]

    def curve(self, figure: Figure) -> Curve:
        from fdsl.analysis.time import cautions, curves

        if (key := (figure.gate, figure.over)) not in self._curves:
            along = self._along(figure)
            self._curves[key] = curves.curve(along, along.summary())
            self._diagnostics += cautions.about_the_clock(along.timeline)
            self._diagnostics += cautions.about_a_flat_curve(along.timeline)
        return self._curves[key]

    def _along(self, figure: Figure) -> Probabilities:
        from fdsl.analysis.dynamic.dynamic_curves import DynamicProbabilities
        from fdsl.analysis.time.timeline import Timeline

        return DynamicProbabilities(Timeline(self._solver, figure.gate, figure.over))

    def complement(self, figure: Figure) -> float:
        """1 − an average or a peak, with its own digits."""
        less_one = self._along(figure).summary(occurs=False)
        return abs(less_one.peak if figure.field == "peak" else less_one.mean)

    def open_bounds(self, figure: Figure) -> Bounds | None:
        """Those of a figure that an open order may leave between two values."""
        if figure.field == "mttf" and figure.over:
            return self.mean_life(figure.gate, figure.over)
        return self._solver.dynamic.bounds(figure.gate) if figure.field == "exact" else None

    def count(self, figure: Figure) -> float:
        """The number of cut sets, or their lowest order."""
        found = self.cut_sets(figure.gate)
        if found.count is not None and found.by_order is not None:
            is_count = figure.field == "cut_set_count"
            return found.count if is_count else min(found.by_order, default=math.inf)
        # Every single point is found, however many sets there are.
        lowest = min(
            (each.order for each in (*found.single_points, *found.listed)), default=math.inf
        )
        if figure.field == "min_order" and lowest <= 2:
            return lowest
        raise mistake("dynamic.undefined-result.incomplete", figure.span, name=figure.gate)
