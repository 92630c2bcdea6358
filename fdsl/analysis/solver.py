"""Puts questions about one model to the engine, by name."""

from __future__ import annotations

import math
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from fdsl.analysis.workspace import Encoding, Workspace
from fdsl.base import monitor
from fdsl.base.diagnostics import Span, mistake
from fdsl.engine import Chances, Solution
from fdsl.model.calculator import Calculator, Pair, outcomes_of, point_values
from fdsl.model.dependency_order import gate_order
from fdsl.model.terms import names_among
from fdsl.model.types import Derivation, Model, operations

if TYPE_CHECKING:
    from fdsl.analysis.dynamic.dynamic_solver import DynamicSolver
    from fdsl.engine.truncation import Truncated


class Solver:
    """`name` is that of any gate or event. Make every solver of a workspace before using one.

    `whole` has the names whose cut sets or importance will be wanted; None is all of them. The
    probability of any other comes from a smaller diagram, without its events that are sure.
    """

    def __init__(
        self, model: Model, workspace: Workspace | None = None, whole: Container[str] | None = None
    ) -> None:
        self.model = model
        self._whole = whole
        self.workspace = workspace or Workspace()
        self.encoding = Encoding(model, self.workspace)
        self.logic = self.workspace.logic
        self.index = self.workspace.variables
        self._under: dict[int, tuple[str, ...]] = {}
        self._folded: dict[tuple[int, ...], int] = {}
        self._counts: dict[str, dict[str, Span]] = {}

    @cached_property
    def names(self) -> list[str]:
        """By variable."""
        return list(self.index)

    @cached_property
    def chances(self) -> Chances:
        """They serve only a gate that `has_numbers`: an event without one is NaN here."""
        true, false = [0.0] * len(self.index), [1.0] * len(self.index)
        for name, event in self.model.events.items():
            pair = (math.nan, math.nan) if event.probability is None else event.pair
            true[self.index[name]], false[self.index[name]] = pair
        return Chances(true, false)

    @cached_property
    def unnumbered(self) -> frozenset[int]:
        """The variables whose probability is unknown."""
        return self.variables(n for n, e in self.model.events.items() if e.probability is None)

    def unnumbered_under(self, name: str) -> tuple[str, ...]:
        events = self.events_under(name) if self.unnumbered else ()
        return tuple(each for each in events if self.index[each] in self.unnumbered)

    def has_numbers(self, name: str) -> bool:
        return not self.unnumbered_under(name)

    def need_numbers(self, name: str, span: Span | None = None) -> None:
        """Refuses work that would have to guess a probability."""
        if missing := self.unnumbered_under(name):
            key = "unnumbered.undefined-result"
            raise mistake(key, span, subject=name, name=name, event=missing[0])

    @cached_property
    def stated(self) -> Calculator:
        """Works out terms at the model's point values."""
        return Calculator(point_values(self.model), outcomes_of(self.model))

    @cached_property
    def uncounted(self) -> frozenset[int]:
        """The variables that add nothing to a cut set's order."""
        return self.variables(n for n, event in self.model.events.items() if not event.is_failure)

    def variables(self, events: Iterable[str]) -> frozenset[int]:
        return frozenset(self.index[name] for name in events)

    @cached_property
    def dynamic(self) -> DynamicSolver:
        """For the names that are dynamic, which have no `node` and no `solution`."""
        from fdsl.analysis.dynamic.dynamic_solver import DynamicSolver

        return DynamicSolver(self.model, self.workspace, self.stated)

    def node(self, name: str) -> int:
        return self.encoding.node(name)

    def solution(self, name: str) -> Solution:
        with monitor.task("analysis.task.solving", name=name):
            return self.workspace.solution(self.node(name))

    @cached_property
    def sure(self) -> dict[int, bool]:
        """The state of each variable whose probability is exactly 0 or 1."""
        pairs = {self.index[n]: (e.probability, e.complement) for n, e in self.model.events.items()}
        return {at: pair == (1, 0) for at, pair in pairs.items() if pair in ((0, 1), (1, 0))}

    def folded(self, nodes: Sequence[int]) -> list[int]:
        """Nodes with the same probabilities, and without the events that are sure."""
        return self.logic.given(nodes, self.sure)

    def solution_for(self, name: str, stays: Callable[[int], bool]) -> Solution:
        """For probabilities alone. `stays` tells whether a variable keeps the model's chances."""
        if self._whole is None or name in self._whole:
            return self.solution(name)
        node, states = self.node(name), {at: self.sure[at] for at in filter(stays, self.sure)}
        if (key := (node, *states)) not in self._folded:
            (self._folded[key],) = self.logic.given([node], states)
        with monitor.task("analysis.task.solving", name=name):
            return self.workspace.solution(self._folded[key])

    def _solution_at(self, name: str, chances: Chances) -> Solution:
        (true, false), own = chances, self.chances
        return self.solution_for(
            name, lambda at: true[at] == own.true[at] and false[at] == own.false[at]
        )

    def exact(self, name: str, chances: Chances | None = None) -> float:
        self.need_numbers(name)
        if self.model.is_dynamic(name):
            return self.dynamic.exact(name, chances)
        chances = chances or self.chances
        return self._solution_at(name, chances).probability(chances)

    def complement(self, name: str, chances: Chances | None = None) -> float:
        self.need_numbers(name)
        if self.model.is_dynamic(name):
            return self.dynamic.exact(name, chances, occurs=False)
        chances = chances or self.chances
        return self._solution_at(name, chances).complement(chances)

    def given(self, name: str, events: Iterable[str], occur: bool) -> float:
        """The probability with these events all certain, or all impossible."""
        monitor.checkpoint()
        certain = (1.0, 0.0) if occur else (0.0, 1.0)
        return self.exact(name, self.chances_with(dict.fromkeys(events, certain)))

    def can_occur(self, name: str) -> bool:
        """Weighing every possible state as 1 counts paths, and a count cannot round to 0."""
        if self.model.is_dynamic(name):
            return self.dynamic.can_occur(name)
        true, false = ([float(chance > 0) for chance in side] for side in self.chances)
        return self.exact(name, Chances(true, false)) != 0

    def truncated(
        self, name: str, cutoff: float, chances: Chances | None = None, occurs: bool = True
    ) -> Truncated:
        from fdsl.engine.truncation import truncate  # Few runs have a cut-off.

        self.need_numbers(name)
        node = self.node(name) if occurs else self.logic.negate(self.node(name))
        return truncate(self.logic, node, chances or self.chances, cutoff)

    def events_under(self, name: str) -> tuple[str, ...]:
        if self.model.is_dynamic(name):
            return self.dynamic.events_under(name)
        node = self.node(name)
        if node not in self._under:
            self._under[node] = tuple(self.names[i] for i in self.logic.variables_under(node))
        return self._under[node]

    def counts_under(self, name: str) -> dict[str, Span]:
        """The `let`s that give the counts of the votes under it, each with one such vote."""
        gates = self.model.gates
        if name not in self._counts:
            names = self.dynamic.names_under(name) if self.model.is_dynamic(name) else [name]
            self._counts[name] = {
                let: vote.span
                for gate in gate_order(gates, gates.keys() & names)[0]
                for vote in operations(gates[gate].formula)
                for let in names_among(vote.count_terms)
            }
        return self._counts[name]

    def numbers_under(self, name: str) -> list[str]:
        """The events and the `let`s whose values its probability reads directly."""
        return [*self.events_under(name), *self.counts_under(name)]

    def is_coherent(self, name: str) -> bool:
        if self.model.is_dynamic(name):
            return self.dynamic.is_coherent(name)
        return self.logic.is_coherent(self.node(name))

    def chances_with(self, changes: Mapping[str, Pair]) -> Chances:
        """The chances with these events' (probability, complement) in place of their own."""
        true, false = list(self.chances.true), list(self.chances.false)
        for name, (probability, complement) in changes.items():
            true[self.index[name]], false[self.index[name]] = probability, complement
        return Chances(true, false)

    def derivations(self, event: str) -> list[Derivation]:
        """The handbook derivations behind an event: its own, or those of its group's members."""
        group = self.model.events[event].group
        if group is None:
            owners = [self.model.events[event]]
        else:
            owners = [self.model.members[name] for name in self.model.groups[group].events[event]]
        return [owner.derivation for owner in owners if owner.derivation]

    @cached_property
    def handbook_ends(self) -> tuple[Chances, Chances]:
        """The chances with every P1 at the bottom, and at the top, of its range."""
        return self._handbook_end(top=False), self._handbook_end(top=True)

    def _handbook_end(self, top: bool) -> Chances:
        model, extreme = self.model, max if top else min

        def at_end(derivation: Derivation) -> float:
            mode = derivation.mode
            probability = extreme(mode.high if top else mode.low, derivation.p1)
            for factor in derivation.factors:
                probability *= factor.value
            return min(probability, 1.0)

        ends = {
            n: at_end(event.derivation) for n, event in model.events.items() if event.derivation
        }
        known = point_values(model)
        calculator = Calculator(known, outcomes_of(model))
        for group in model.groups.values():
            derivations = [model.members[name].derivation for name in group.members]
            if totals := [at_end(each) for each in derivations if each]:
                known[group.members[0]] = extreme(totals), 1 - extreme(totals)
                ends |= {name: calculator.value(model.events[name].term) for name in group.events}
        return self.chances_with({name: (p, 1 - p) for name, p in ends.items()})
