"""How much each event, common-cause group and handbook category matters to a top event."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fdsl.analysis.encoding import Encoding
from fdsl.analysis.results import Importance, JointImportance
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.engine import Chances
from fdsl.model.ordering import dependency_order
from fdsl.model.scopes import enclosing_tree
from fdsl.model.types import Model, inputs

# The share of a transfer needs a diagram of its own, and is only there to shade a picture.
_MOST_TRANSFER_SHARES = 30


def _fraction(part: float, whole: float | None) -> float | None:
    return part / whole + 0.0 if whole else None


def _worth(numerator: float, denominator: float) -> float | None:
    if denominator:
        return numerator / denominator
    return math.inf if numerator else None


class Importances:
    """`first_term` is None when cut sets were not asked for."""

    def __init__(self, solver: Solver, tree: str, exact: float, first_term: float | None) -> None:
        self.solver = solver
        self.tree = tree
        self.solution = solver.solution(tree)
        self.exact = exact
        self.first_term = first_term

    def of_events(self) -> dict[str, Importance]:
        solver, exact, p = self.solver, self.exact, self.solver.chances.true
        in_sets = self.solution.cut_sets.first_term_by_variable(p) if self.first_term else {}
        structural = self._structural()
        return {
            solver.names[index]: Importance(
                birnbaum=given.birnbaum + 0.0,
                criticality=_fraction(given.birnbaum * p[index], exact),
                diagnosis=_fraction(given.given_true * p[index], exact),
                fussell_vesely=_fraction(in_sets.get(index, 0.0), self.first_term),
                raw=_worth(given.given_true, exact),
                rrw=_worth(exact, given.given_false),
                structural=structural[index],
            )
            for index, given in sorted(self.solution.conditionals(solver.chances).items())
        }

    def _structural(self) -> dict[int, float]:
        """Birnbaum importance with every event as likely as not."""
        known, node = self.solver.workspace.structural, self.solver.node(self.tree)
        if node not in known:
            halves = [0.5] * len(self.solver.index)
            conditionals = self.solution.conditionals(Chances(halves, halves))
            known[node] = {index: given.birnbaum + 0.0 for index, given in conditionals.items()}
        return known[node]

    def of_groups(self) -> dict[str, JointImportance]:
        """A group's importance is that of its events that fail two members or more."""
        model = self.solver.model
        shared: dict[str, list[str]] = {}
        for name in self.solver.events_under(self.tree):
            group = model.events[name].group
            if group is not None and len(model.groups[group].events[name]) > 1:
                shared.setdefault(group, []).append(name)
        return {group: self._joint(events) for group, events in shared.items()}

    def of_categories(self) -> dict[str, JointImportance]:
        events: dict[str, list[str]] = {}
        for name in self.solver.events_under(self.tree):
            for category in dict.fromkeys(d.mode.category for d in self.solver.derivations(name)):
                events.setdefault(category, []).append(name)
        return {category: self._joint(names) for category, names in events.items()}

    def _given(self, events: Sequence[str], occur: bool) -> float:
        monitor.checkpoint()
        certain = (1.0, 0.0) if occur else (0.0, 1.0)
        return self.solution.probability(self.solver.chances_with(dict.fromkeys(events, certain)))

    def _joint(self, events: Sequence[str]) -> JointImportance:
        solver, without, touching = self.solver, self._given(events, False), 0.0
        if self.first_term:
            variables = solver.variables(events)
            touching = self.solution.cut_sets.first_term_touching(solver.chances.true, variables)
        return JointImportance(
            events=tuple(events),
            fussell_vesely=_fraction(touching, self.first_term),
            criticality=_fraction(self.exact - without, self.exact),
            raw=_worth(self._given(events, True), self.exact),
            rrw=_worth(self.exact, without),
        )

    def shares(self, of_events: dict[str, Importance]) -> dict[str, float]:
        """The fraction of the top that goes with each leaf of its diagram."""
        if not self.exact:
            return {}
        solver, model = self.solver, self.solver.model
        shares = {name: each.criticality or 0.0 for name, each in of_events.items()}
        leaves = _leaves(model, self.tree)
        for member in filter(model.members.__contains__, leaves):
            shares[member] = 1 - self._given(model.causes[member], False) / self.exact
        transfers = [name for name in leaves if name in model.gates]
        for gate in transfers if len(transfers) <= _MOST_TRANSFER_SHARES else ():
            without = Encoding(model, solver.workspace, {gate: False}).node(self.tree)
            remaining = solver.workspace.solution(without).probability(solver.chances)
            shares[gate] = 1 - remaining / self.exact
        return shares


def _leaves(model: Model, tree: str) -> list[str]:
    """The events, members and houses under a tree, and the gates of other trees that it uses."""

    def is_drawn_here(name: str) -> bool:
        return name in model.gates and enclosing_tree(model, name) in (tree, None)

    def drawn_inputs(name: str) -> list[str]:
        return [*inputs(model.gates[name].formula)] if is_drawn_here(name) else []

    return [name for name in dependency_order([tree], drawn_inputs)[0] if not is_drawn_here(name)]
