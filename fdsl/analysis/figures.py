"""The figures of any gate in one model. Each is worked out once, when it is first wanted."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from fdsl.analysis.evidence.bounds import Evidence
from fdsl.analysis.options import Options
from fdsl.analysis.results import Bounds, FigureResult, Range, Uncertainty
from fdsl.analysis.solver import Solver
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.base.units import Unit, hourly
from fdsl.model import terms
from fdsl.model.event_laws import arguments_called, is_initiator, schedule_of, time_laws_under
from fdsl.model.number_dependencies import is_distribution, needed_by, resting_on_laws, term_of

if TYPE_CHECKING:
    from fdsl.analysis.dynamic.dynamic_figures import DynamicFigures
    from fdsl.analysis.time.timed_figures import TimedFigures
    from fdsl.engine.truncation import Truncated

_FIRST_TERM_EXCESS = 1.1
_Found = TypeVar("_Found")


class Figures:
    """`diagnostics` gathers their warnings, and `listed` is `TreeResult.figures` by gate."""

    def __init__(self, solver: Solver, options: Options) -> None:
        self.solver = solver
        self.model = solver.model
        self.options = options
        self.diagnostics: list[Diagnostic] = []
        self.listed: dict[str, dict[str, FigureResult]] = {}
        self.evidence = Evidence(solver)
        self._found: dict[tuple[str, str], Any] = {}

    def _once(self, gate: str, what: str, find: Callable[[], _Found]) -> _Found:
        if (gate, what) not in self._found:
            self._found[gate, what] = find()
        found: _Found = self._found[gate, what]
        return found

    def _warn(self, key: str, gate: str, **values: Any) -> None:
        span = self.model.definitions[gate].span
        self.diagnostics.append(warning(key, span, subject=gate, name=gate, **values))

    def exact(self, gate: str) -> float:
        def find() -> float:
            probability = self.solver.exact(gate)
            if probability < sys.float_info.min and self.solver.can_occur(gate):
                self._warn("analysis.underflow", gate)
            return probability

        return self._once(gate, "exact", find)

    def first_term(self, gate: str) -> float:
        def find() -> float:
            total = self.solver.solution(gate).cut_sets.first_term(self.solver.chances.true)
            # A sequence's cut sets leave its successes out, so their sum is high by its nature.
            is_sequence = self.model.definitions[gate].kind == "sequence"
            if total > _FIRST_TERM_EXCESS * (exact := self.exact(gate)) and not is_sequence:
                self._warn("analysis.first-term-high", gate, first_term=total, exact=exact)
            return total

        return self._once(gate, "first_term", find)

    def mcub(self, gate: str) -> float:
        cut_sets = self.solver.solution(gate).cut_sets
        return self._once(gate, "mcub", lambda: cut_sets.mcub(self.solver.chances.true) + 0.0)

    def range(self, gate: str) -> Range | None:
        """None where no handbook event is under the gate, or where it has negation."""
        solver = self.solver
        if not any(map(solver.derivations, solver.events_under(gate))):
            return None
        if not solver.is_coherent(gate):
            return None
        return Range(*(solver.exact(gate, end) for end in solver.handbook_ends))

    @cached_property
    def _uncertain(self) -> dict[str, None]:
        return resting_on_laws(self.model, is_distribution)

    @cached_property
    def _tested(self) -> dict[str, None]:
        return resting_on_laws(self.model, lambda law: bool(schedule_of(law)))

    @cached_property
    def _initiated(self) -> dict[str, None]:
        return resting_on_laws(self.model, is_initiator)

    def is_uncertain(self, gate: str) -> bool:
        uncertain = self._uncertain.keys()
        return bool(uncertain) and not uncertain.isdisjoint(self.solver.numbers_under(gate))

    def uncertainty(self, gate: str) -> Uncertainty | None:
        def find() -> Uncertainty:
            from fdsl.analysis.sampling import sample

            found, warnings = sample(self.solver, gate, self._uncertain, self.options.samples)
            self.diagnostics += warnings
            return found

        wanted = self.options.samples and self.is_uncertain(gate)
        return self._once(gate, "uncertainty", find) if wanted else None

    def sampled_complement(self, gate: str) -> Uncertainty:
        """The spread of 1 − its probability, with its own digits."""

        def find() -> Uncertainty:
            from fdsl.analysis.sampling import sample

            return sample(self.solver, gate, self._uncertain, self.options.samples, False)[0]

        return self._once(gate, "sampled complement", find)

    @cached_property
    def timed(self) -> TimedFigures:
        from fdsl.analysis.time.timed_figures import TimedFigures

        return TimedFigures(self.solver, self.options, self.diagnostics)

    @cached_property
    def dynamic(self) -> DynamicFigures:
        from fdsl.analysis.dynamic.dynamic_figures import DynamicFigures

        return DynamicFigures(self.solver, self.options, self.diagnostics)

    def spread(self, figure: terms.Figure, occurs: bool = True) -> Uncertainty | None:
        """That of a figure over time. None where nothing that it reads is uncertain."""
        self.uncertainty(figure.gate)  # It warns of the samples that are clamped.
        return self.timed.spread(figure, self._uncertain, occurs)

    @cached_property
    def required(self) -> dict[str, list[terms.Figure]]:
        """By gate, the figures that requirements use."""
        sides = (side for each in self.model.requirements for side in (each.left, each.right))
        return _by_gate(sides)

    @cached_property
    def used(self) -> dict[str, list[terms.Figure]]:
        """By gate, the figures that any statement uses."""
        return _by_gate(self.model.tested_terms())

    @cached_property
    def banded(self) -> dict[str, list[str]]:
        """By gate, the texts of the figures that are held to a safety integrity level."""
        found = _by_gate(each.left for each in self.model.requirements if each.sil)
        return {gate: [each.unsampled.text for each in found[gate]] for gate in found}

    def unit_of(self, figure: terms.Figure) -> Unit | None:
        """That of a frequency whose events are written with units: their first of a rate."""
        model, events = self.model, self.solver.events_under(figure.gate)
        if not figure.kind.dimension:
            return None
        written = filter(None, (term_of(model, name) for name in needed_by(model, events)))
        parts = (part for term in written for part in terms.parts(term))
        units = [part.unit for part in parts if isinstance(part, terms.Constant) and part.unit]
        rates = (each for each in units if each.dimension == figure.kind.dimension)
        return next(rates, hourly(figure.kind.dimension)) if units else None

    def has_initiator(self, gate: str) -> bool:
        return any(name in self._initiated for name in self.solver.events_under(gate))

    def clocks(self, gate: str) -> list[list[str]]:
        """For each periodic test under a gate, the `let`s in its `time`."""
        model, tested = (
            self.model,
            filter(self._tested.__contains__, self.solver.events_under(gate)),
        )
        laws = filter(schedule_of, time_laws_under(model, tested))
        times = [time for law in laws for time in arguments_called(law, "time")]
        return [[name for name in terms.names_used(time) if name in model.lets] for time in times]

    def truncated(self, gate: str) -> Truncated:
        cutoff = self.options.cutoff or 0.0
        return self._once(gate, "truncated", lambda: self.solver.truncated(gate, cutoff))

    def bounds(self, gate: str) -> Bounds:
        return Bounds(self.truncated(gate).lower, self.truncated(gate).upper)


def _by_gate(statements: Iterable[terms.Term]) -> dict[str, list[terms.Figure]]:
    found: dict[str, list[terms.Figure]] = {}
    for figure in terms.figures_in(*statements):
        found.setdefault(figure.gate, []).append(figure)
    return found
