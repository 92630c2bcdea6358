"""The figures over time of one model. Each is worked out once, when it is first wanted."""

from __future__ import annotations

from collections.abc import Collection

from fdsl.analysis.options import Options
from fdsl.analysis.results import Curve, Uncertainty
from fdsl.analysis.solver import Solver
from fdsl.analysis.time import cautions, curves
from fdsl.analysis.time.measures import Frequencies, Measure, Probabilities, mission_ends
from fdsl.analysis.time.quadrature import Instants, Summary
from fdsl.analysis.time.spread import check_schedule, spread
from fdsl.analysis.time.timeline import Timeline
from fdsl.base import limits, monitor
from fdsl.base.diagnostics import Diagnostic
from fdsl.model.terms import Figure

_MOST_INSTANTS_UNASKED = 1000


class TimedFigures:
    """It adds its warnings to `diagnostics`, but for those of a figure that nobody `asked` for."""

    def __init__(self, solver: Solver, options: Options, diagnostics: list[Diagnostic]) -> None:
        self._solver, self._options, self._diagnostics = solver, options, diagnostics
        self._summaries: dict[tuple[str, str | None], tuple[Probabilities, Summary]] = {}
        self._measures: dict[tuple[str, str], Measure] = {}
        self._spreads: dict[tuple[str, str, bool], Uncertainty] = {}
        self._warned: set[tuple[str, str]] = set()

    def _summary(self, gate: str, over: str | None, most: int) -> tuple[Probabilities, Summary]:
        if (gate, over) not in self._summaries:
            along = Probabilities(Timeline(self._solver, gate, over))
            self._summaries[gate, over] = along, along.summary(most)
        return self._summaries[gate, over]

    def curve(self, figure: Figure) -> Curve:
        return curves.curve(*self._summary(figure.gate, figure.over, limits.TEST_INSTANTS))

    def measure(self, figure: Figure, asked: bool = True) -> Measure:
        """That of the figure without its statistic."""
        figure = figure.unsampled
        key = figure.gate, figure.text
        if key not in self._measures:
            self._solver.solution(figure.gate)
            with monitor.task("analysis.task.averaging", name=figure.gate):
                most = limits.TEST_INSTANTS if asked else _MOST_INSTANTS_UNASKED
                self._measures[key] = self._measure(figure, most)
        if asked and key not in self._warned:
            self._warned.add(key)
            found = self._cautions(self._measures[key])
            self._diagnostics += [each for each in found if each not in self._diagnostics]
        return self._measures[key]

    def _measure(self, figure: Figure, most: int) -> Measure:
        if figure.kind.on_curve:
            along, summary = self._summary(figure.gate, figure.over, most)
            if figure.field == "peak":
                return Measure(figure, along, Instants.evenly([summary.peak_at]), summary.peak)
            return Measure(figure, along, summary.instants, summary.mean)
        timeline = Timeline(self._solver, figure.gate, figure.over)
        if figure.field == "per_mission":
            return Measure(figure, Probabilities(timeline), mission_ends(timeline, figure), None)
        along = Frequencies(timeline, figure)
        summary = along.summary(most)
        return Measure(figure, along, summary.instants, summary.mean)

    def _cautions(self, measure: Measure) -> list[Diagnostic]:
        timeline, field = measure.timeline, measure.figure.field
        found = [*cautions.about_the_clock(timeline)]
        if field == "frequency":
            found += cautions.about_a_frequency(measure)
        elif field == "per_mission":
            found += cautions.about_missions(measure)
        else:
            found += cautions.about_a_flat_curve(timeline)
        return found

    def complement(self, figure: Figure) -> float:
        """1 − a probability, with its own digits."""
        measure = self.measure(figure)
        if figure.field == "per_mission":
            return measure.mean(occurs=False)
        less_one = measure.along.summary(occurs=False)
        return abs(less_one.peak if figure.field == "peak" else less_one.mean)

    def spread(
        self, figure: Figure, uncertain: Collection[str], occurs: bool = True
    ) -> Uncertainty | None:
        """None where nothing that the figure reads is uncertain."""
        measure = self.measure(figure)
        check_schedule(measure, uncertain)
        if not any(name in uncertain for name in measure.timeline.roots):
            return None
        key = figure.gate, figure.unsampled.text, occurs
        if key not in self._spreads:
            self._spreads[key] = spread(measure, uncertain, self._options.samples, occurs)
        return self._spreads[key]
