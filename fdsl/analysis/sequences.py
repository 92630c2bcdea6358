"""An event tree's sequences and paths, given that its initiating event has happened."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cached_property

from fdsl.analysis.figures import Figures
from fdsl.analysis.results import Bounds
from fdsl.analysis.sequence_results import PathResult, SequenceResult
from fdsl.base import monitor
from fdsl.base.diagnostics import mistake
from fdsl.engine import Chances
from fdsl.model.event_laws import time_laws_under
from fdsl.model.event_tree_paths import Path, barrier_formulas, path_formula
from fdsl.model.number_dependencies import resting_on_laws
from fdsl.model.terms import Figure
from fdsl.model.types import EventTree, inputs


class Sequences:
    """It solves each formula without the events that are always on or off, and so needs less."""

    def __init__(self, figures: Figures, tree: EventTree) -> None:
        self.figures, self.solver, self.tree = figures, figures.solver, tree
        self._starts_at_an_event = tree.initiator in figures.model.events

    @cached_property
    def fixed(self) -> dict[int, bool]:
        """By variable. What follows a law may be 0 now and not at another time or draw."""
        solver = self.solver
        varying = resting_on_laws(solver.model, lambda law: True)
        fixed = {at: state for at, state in solver.sure.items() if solver.names[at] not in varying}
        if self.tree.initiator and self._starts_at_an_event:
            fixed[solver.index[self.tree.initiator]] = True
        return fixed

    def started(self, node: int) -> int:
        return self.solver.logic.given([node], self.fixed)[0]

    def is_possible(self, started: int) -> bool:
        solver = self.solver
        if started == solver.logic.FALSE or self.figures.options.cutoff is not None:
            return started != solver.logic.FALSE
        # Weighing every state as 1 counts them, and a count cannot round to 0.
        ones = [1.0] * len(solver.index)
        return solver.workspace.solution(started).probability(Chances(ones, ones)) != 0

    def result(self, name: str) -> SequenceResult:
        gate = self.tree.sequences[name]
        with monitor.task("analysis.task.solving", name=gate):
            is_dynamic = self.figures.model.is_dynamic(gate)
            can_occur = is_dynamic or self.is_possible(self.started(self.solver.node(gate)))
            probability = self.probability(gate) if can_occur else 0.0
            frequency = self._frequency(gate, probability)
            bounds = self.bounds(gate) if can_occur else None
        label = self.figures.model.gates[gate].label
        return SequenceResult(name, label, gate, probability, frequency, can_occur, bounds)

    def probability(self, gate: str) -> float | None:
        if self._rate and not self._starts_at_an_event:
            return self._frequency_of(gate) / self._rate if self.solver.has_numbers(gate) else None
        if self.figures.model.is_dynamic(gate):
            is_known = self.solver.has_numbers(gate)
            return self._given_start(self.solver.exact(gate, self._chances)) if is_known else None
        return self._conditional(self.solver.node(gate))

    def paths(
        self, paths: tuple[Path, ...], found: Mapping[str, SequenceResult]
    ) -> Iterator[PathResult]:
        """Those that can occur. The only path of a sequence has that sequence's figures."""
        by_sequence = Counter(path.sequence for path in paths)
        for path in paths:
            if (whole := found.get(path.sequence)) is None or not whole.can_occur:
                continue
            if by_sequence[path.sequence] == 1:
                yield PathResult(*path, whole.probability, whole.frequency)
                continue
            if self.figures.model.is_dynamic(whole.gate):
                yield PathResult(*path, None, None)
                continue
            node = self.solver.encoding.formula(path_formula(path, self.tree))
            if self.is_possible(self.started(node)):
                is_plain = self._starts_at_an_event or not self._rate
                chance = self._conditional(node) if is_plain else None
                yield PathResult(*path, chance, self._times_rate(chance))

    def _conditional(self, node: int) -> float | None:
        solver, node = self.solver, self.started(node)
        is_unknown = solver.unnumbered and not solver.unnumbered.isdisjoint(
            solver.logic.variables_under(node)
        )
        if is_unknown or self.figures.options.cutoff is not None:
            return None
        return self._given_start(solver.workspace.solution(node).probability(solver.chances))

    @cached_property
    def _chances(self) -> Chances:
        start = self.tree.initiator if self._starts_at_an_event else None
        return self.solver.chances_with({start: (1.0, 0.0)} if start else {})

    def _given_start(self, joint: float) -> float | None:
        solver, initiator = self.solver, self.tree.initiator
        if initiator is None or self._starts_at_an_event:
            return joint
        start = solver.exact(initiator) if solver.has_numbers(initiator) else None
        return min(joint / start, 1.0) if start else None

    def bounds(self, gate: str) -> Bounds | None:
        """Those that a cut-off proves."""
        solver, initiator, cutoff = self.solver, self.tree.initiator, self.figures.options.cutoff
        if cutoff is None or solver.model.is_dynamic(gate):
            return None
        if not solver.has_numbers(gate) or (initiator and not self._starts_at_an_event):
            return None
        found = solver.truncated(gate, cutoff, self._chances)
        return Bounds(found.lower, found.upper)

    @cached_property
    def _rate(self) -> float | None:
        initiator, figures = self.tree.initiator, self.figures
        if initiator is None or figures.options.cutoff is not None:
            return None
        if not (figures.has_initiator(initiator) and self.solver.has_numbers(initiator)):
            return None
        if self.solver.exact(initiator):
            self._refuse_changing_barriers(initiator)
        return self._frequency_of(initiator)

    def _refuse_changing_barriers(self, initiator: str) -> None:
        """While the initiating event lasts, each change of a barrier would count as a new start."""
        model = self.figures.model
        for formula in barrier_formulas(model, self.tree).values():
            for barrier in inputs(formula):
                if any(time_laws_under(model, self.solver.events_under(barrier))):
                    key = "event_trees.undefined-result.lasting"
                    raise mistake(key, self.tree.span, name=initiator, barrier=barrier)

    def _frequency_of(self, name: str) -> float:
        frequency = Figure(name, "frequency", (), self.tree.span)
        return self.figures.timed.measure(frequency, asked=False).value

    def _frequency(self, gate: str, probability: float | None) -> float | None:
        if self._rate == 0 and self.solver.has_numbers(gate):
            return 0.0
        return self._times_rate(probability)

    def _times_rate(self, probability: float | None) -> float | None:
        return None if probability is None or self._rate is None else probability * self._rate


def conditional_probability(figures: Figures, figure: Figure) -> float:
    """The figure `probability`."""
    if (found := _sequences_of(figures, figure).probability(figure.gate)) is None:
        raise mistake("event_trees.undefined-result.never_starts", figure.span, name=figure.gate)
    return found


def conditional_bounds(figures: Figures, figure: Figure) -> Bounds | None:
    return _sequences_of(figures, figure).bounds(figure.gate)


def _sequences_of(figures: Figures, figure: Figure) -> Sequences:
    symbol = figures.model.definitions[figure.gate]
    if symbol.kind != "sequence" or symbol.event_tree is None:
        raise mistake("event_trees.undefined-result.no_sequence", figure.span, name=figure.gate)
    return Sequences(figures, figures.model.event_trees[symbol.event_tree])
