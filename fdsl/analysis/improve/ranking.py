"""Each action's exact effect on a tree, taken alone."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import fsum

from fdsl.analysis.attribution import effects
from fdsl.analysis.improve.actions import Editor
from fdsl.analysis.improve.results import Action, Effect, TreeActions
from fdsl.analysis.solver import Solver
from fdsl.base import monitor
from fdsl.base.numerals import compared
from fdsl.base.wording import say
from fdsl.model.calculator import Pair

_SUBTRACTION_SERVES = 1e-4
"""A change of this share of a probability, or more, keeps twelve digits when subtracted."""


class Ranking:
    def __init__(self, solver: Solver, editor: Editor, actions: Sequence[Action]) -> None:
        self._solver, self._editor = solver, editor
        self._chances = [(action, editor.chances([action])) for action in actions]

    def of_tree(self, name: str) -> TreeActions:
        solver = self._solver
        under, exact = set(solver.events_under(name)), solver.exact(name)
        reaching = [
            (action, moved)
            for action, chances in self._chances
            if (moved := {event: pair for event, pair in chances.items() if event in under})
        ]
        given = solver.solution(name).conditionals(solver.chances) if reaching else {}
        found = []
        with monitor.task(say("analysis.task.ranking", name=name), len(reaching)) as progress:
            for action, moved in reaching:
                if len(moved) == 1:
                    [(event, (true, false))] = moved.items()
                    if_true, if_false, birnbaum = given[solver.index[event]]
                    change = birnbaum * (true - solver.model.events[event].pair[0])
                    found.append(Effect(action, true * if_true + false * if_false, change))
                else:
                    found.append(Effect(action, *self._together(name, exact, moved)))
                progress.advance()
        helpful = _in_order([each for each in found if each.change < 0], exact)
        harmful = _in_order([each for each in found if each.change > 0], exact)
        best = solver.chances_with(self._editor.chances(each.action for each in helpful))
        label = solver.model.gates[name].label
        return TreeActions(name, label, exact, helpful, harmful, solver.exact(name, best))

    def _together(self, name: str, exact: float, moved: Mapping[str, Pair]) -> tuple[float, float]:
        """The probability with several events changed at once, and the change in it."""
        solver = self._solver
        chances = solver.chances_with(moved)
        after = solver.exact(name, chances)
        if abs(after - exact) > _SUBTRACTION_SERVES * exact:
            return after, after - exact
        variables = [solver.index[event] for event in moved]
        shares = effects(solver.solution(name), solver.chances, chances, variables)
        return after, fsum(shares.values())


def _in_order(found: list[Effect], now: float) -> tuple[Effect, ...]:
    """Best first, and equal ones in source order.

    Rounding in the last digit is kept from putting a figure on the wrong side of its neighbour.
    """
    ranked = sorted(found, key=lambda each: compared(each.change))
    floor, settled = 0.0, []
    for each in ranked:
        floor = max(floor, min(each.exact, now) if each.change < 0 else max(each.exact, now))
        settled.append(replace(each, exact=floor))
    return tuple(settled)
