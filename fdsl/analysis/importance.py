"""How much each event, common-cause group and handbook category matters to a top event."""

from __future__ import annotations

import math
from collections.abc import Sequence

from fdsl.analysis.results import Importance, JointImportance
from fdsl.analysis.solver import Solver
from fdsl.engine import Chances, Conditional


def fraction(part: float, whole: float | None) -> float | None:
    return part / whole + 0.0 if whole else None


def worth(numerator: float, denominator: float) -> float | None:
    if denominator:
        return numerator / denominator
    return math.inf if numerator else None


def importance_given(given: Conditional, probability: float, exact: float) -> Importance:
    """The measures that follow from the top's probability with the event and without it."""
    return Importance(
        birnbaum=given.birnbaum + 0.0,
        criticality=fraction(given.birnbaum * probability, exact),
        diagnosis=fraction(given.given_true * probability, exact),
        fussell_vesely=None,
        raw=worth(given.given_true, exact),
        rrw=worth(exact, given.given_false),
        structural=None,
    )


def _structural(solver: Solver, tree: str) -> dict[int, float]:
    """Birnbaum importance with every event as likely as not."""
    known, node = solver.workspace.structural, solver.node(tree)
    if node not in known:
        halves = [0.5] * len(solver.index)
        conditionals = solver.solution(tree).conditionals(Chances(halves, halves))
        known[node] = {index: given.birnbaum + 0.0 for index, given in conditionals.items()}
    return known[node]


def structural_importances(solver: Solver, tree: str) -> dict[str, Importance]:
    """The one measure that needs no probability."""
    return {
        solver.names[index]: Importance(None, None, None, None, None, None, structural=value)
        for index, value in sorted(_structural(solver, tree).items())
    }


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
        structural = _structural(solver, self.tree)
        return {
            solver.names[index]: Importance(
                birnbaum=given.birnbaum + 0.0,
                criticality=fraction(given.birnbaum * p[index], exact),
                diagnosis=fraction(given.given_true * p[index], exact),
                fussell_vesely=fraction(in_sets.get(index, 0.0), self.first_term),
                raw=worth(given.given_true, exact),
                rrw=worth(exact, given.given_false),
                structural=structural[index],
            )
            for index, given in sorted(self.solution.conditionals(solver.chances).items())
        }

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

    def _joint(self, events: Sequence[str]) -> JointImportance:
        solver, without, touching = self.solver, self.solver.given(self.tree, events, False), 0.0
        if self.first_term:
            variables = solver.variables(events)
            touching = self.solution.cut_sets.first_term_touching(solver.chances.true, variables)
        return JointImportance(
            events=tuple(events),
            fussell_vesely=fraction(touching, self.first_term),
            criticality=fraction(self.exact - without, self.exact),
            raw=worth(solver.given(self.tree, events, True), self.exact),
            rrw=worth(self.exact, without),
        )
