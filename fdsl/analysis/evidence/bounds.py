"""`T.upper(…)`: puts a gate and its records to the statistics, and names what comes back."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fdsl.analysis.evidence.records import Records
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.diagnostics import mistake
from fdsl.base.signatures import Refusal
from fdsl.laws.observed_failures import BOUND_METHODS
from fdsl.model import terms

if TYPE_CHECKING:
    from fdsl.analysis.evidence.results import ConfidenceBound


class Evidence:
    """The bounds of one model. `bounds` has those that were asked for, in that order."""

    def __init__(self, solver: Solver) -> None:
        self._solver = solver
        self.records = Records(solver.model)
        self.bounds: dict[tuple[str, float, str], ConfidenceBound] = {}

    def bound(self, figure: terms.Figure) -> ConfidenceBound:
        given, lets = dict(figure.arguments), self._solver.model.lets
        level = given["confidence"]
        confidence = lets[level].value if isinstance(level, str) else level
        key = figure.gate, confidence, str(given.get("method", BOUND_METHODS[0]))
        if key not in self.bounds:
            try:
                with monitor.task("evidence.task.bounding", name=figure.gate):
                    self.bounds[key] = self._find(*key)
            except Refusal as refusal:
                raise mistake(
                    "evidence.no-bound.because",
                    figure.span,
                    hint=refusal.hint,
                    subject=figure.gate,
                    name=figure.gate,
                    cause=refusal.message,
                ) from refusal
        return self.bounds[key]

    def _find(self, gate: str, confidence: float, method: str) -> ConfidenceBound:
        from fdsl.analysis.evidence.results import ConfidenceBound, RecordResult
        from fdsl.assess.system.allowances import Observed
        from fdsl.assess.system.top_bound import Link, top_bound

        solver, records = self._solver, self.records
        bearings = dict(records.bearings(solver.numbers_under(gate)))
        negated = solver.logic.negated_under(solver.node(gate))
        events_of: dict[str, list[str]] = {}
        for event, bearing in bearings.items():
            if solver.index[event] in negated:
                raise Refusal.of("evidence.no-bound.negation", None, event=event)
            events_of.setdefault(bearing.record, []).append(event)
        links = [
            Link(solver.index[event], place, bearings[event].fraction)
            for place, events in enumerate(events_of.values())
            for event in events
        ]
        observed = [Observed(**records.arguments(name)) for name in events_of]
        found = top_bound(
            solver.solution(gate), solver.chances, observed, links, confidence, method
        )
        columns = filter(
            None, (found.limits, found.shares, found.probabilities, found.elasticities)
        )
        return ConfidenceBound(
            gate=gate,
            confidence=confidence,
            method=method,
            value=found.value,
            estimate=solver.solution(gate).probability(solver.chances),
            depth=found.depth,
            raised_confidence=found.raised_confidence,
            records=tuple(
                RecordResult(
                    name,
                    tuple(events_of[name]),
                    each.failures,
                    each.trials,
                    each.exposure,
                    each.time,
                    records.unit(name),
                    records.estimate(name),
                    *figures,
                )
                for name, each, *figures in zip(events_of, observed, *columns, strict=True)
            ),
            outside=tuple(each for each in solver.events_under(gate) if each not in bearings),
        )
