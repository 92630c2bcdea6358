"""The figures of any gate in one model. Each is worked out once, when it is first wanted."""

from __future__ import annotations

import sys
from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from fdsl.analysis.options import Options
from fdsl.analysis.results import Bounds, Curve, FigureResult, Range, Uncertainty
from fdsl.analysis.solver import Solver
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.model import terms
from fdsl.model.number_dependencies import is_distribution, needed_by, resting_on_laws, term_of
from fdsl.model.running_clock import drifting_constants, following

if TYPE_CHECKING:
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
        self.curves: dict[str, dict[str, Curve]] = {}
        self.listed: dict[str, dict[str, FigureResult]] = {}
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
            if total > _FIRST_TERM_EXCESS * (exact := self.exact(gate)):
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
        return resting_on_laws(self.model, lambda law: law.name == "periodic_test")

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

    def sampled_complements(self, gate: str) -> dict[str, float]:
        """1 − each figure of its `uncertainty`, with its own digits."""

        def find() -> dict[str, float]:
            from fdsl.analysis.sampling import sample

            found, _ = sample(self.solver, gate, self._uncertain, self.options.samples, False)
            return {"mean": found.mean, "p05": found.p95, "p50": found.p50, "p95": found.p05}

        return self._once(gate, "sampled complements", find)

    def curve_complements(self, gate: str, over: str) -> dict[str, float]:
        from fdsl.analysis.curves import complements

        return self._once(gate, f"complements {over}", lambda: complements(self.solver, gate, over))

    def clocks(self, gate: str) -> list[list[str]]:
        """For each periodic test under a gate, the `let`s in its `time`."""
        model = self.model
        names = needed_by(model, self.solver.events_under(gate), self._tested)
        owners = [model.lets.get(n) or model.members.get(n) or model.events[n] for n in names]
        times = [
            part.arguments[part.names.index("time")]
            for owner in owners
            for part in terms.parts(owner.term)
            if isinstance(part, terms.Law) and part.name == "periodic_test"
        ]
        return [[name for name in terms.names_used(time) if name in model.lets] for time in times]

    def curve(self, gate: str, over: str) -> Curve:
        from fdsl.analysis.curves import curve

        known = self.curves.setdefault(gate, {})
        if over not in known:
            known[over] = curve(self.solver, gate, over)
            self._warn_of_clock(gate, over)
        return known[over]

    def _warn_of_clock(self, gate: str, over: str) -> None:
        model, moving = self.model, following(self.model, over)
        needed = needed_by(model, self.solver.events_under(gate), moving)
        if not needed:
            self._warn("analysis.flat-curve", gate, time=over)
        for name in needed:
            term = term_of(model, name)
            for argument, span in drifting_constants(term, moving) if term and name != over else ():
                # Copies have the very text of their original, which is warned of once.
                symbol = model.definitions.get(name)
                subject = (symbol.origin if symbol else None) or name
                key = f"analysis.drifting-constant.{'period' if argument == 'mod' else 'law'}"
                found = warning(key, span, subject=subject, argument=argument, time=over)
                self.diagnostics.append(found)

    def truncated(self, gate: str) -> Truncated:
        cutoff = self.options.cutoff or 0.0
        return self._once(gate, "truncated", lambda: self.solver.truncated(gate, cutoff))

    def bounds(self, gate: str) -> Bounds:
        return Bounds(self.truncated(gate).lower, self.truncated(gate).upper)
