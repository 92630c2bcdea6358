"""Each action's effect on a tree, taken alone, in the figure that the tree is judged by."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from math import fsum

from fdsl.analysis.attribution import effects
from fdsl.analysis.figure_rules import value_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.actions import Editor
from fdsl.analysis.improve.results import Action, Effect, TreeActions
from fdsl.analysis.solver import Solver
from fdsl.analysis.time.leading import leading_figure, leading_measure
from fdsl.base import monitor
from fdsl.base.numerals import compared
from fdsl.base.units import TIME
from fdsl.model.calculator import Pair
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.terms import Figure

_SUBTRACTION_SERVES = 1e-4
"""A change of this share of a probability, or more, keeps twelve digits when subtracted."""


def judged_by(figures: Figures, tree: str) -> Figure:
    """The figure that leads the tree, but as it is required: `p95`, say, and not `exact`."""
    leading = leading_figure(figures, tree)
    # Of a count or a mean life, less is not better.
    stated = figures.required.get(tree, ())
    required = [x for x in stated if not x.kind.structural and x.kind.dimension != TIME]
    alike = [each for each in required if each.unsampled.text == leading.text]
    if alike or required:
        return (alike or required)[0]
    if leading_measure(figures, tree):
        return leading
    return leading._replace(field=DEFAULT_FIGURE.name, arguments=())


class Ranking:
    def __init__(self, figures: Figures, editor: Editor, actions: Sequence[Action]) -> None:
        self._figures, self._solver, self._editor = figures, figures.solver, editor
        self._chances = [(action, editor.chances([action])) for action in actions]

    def of_tree(self, name: str) -> TreeActions:
        solver = self._solver
        under, exact = set(solver.events_under(name)), solver.exact(name)
        reaching = [
            (action, moved)
            for action, chances in self._chances
            if (moved := {event: pair for event, pair in chances.items() if event in under})
        ]
        has_diagram = reaching and not solver.model.is_dynamic(name)
        given = solver.solution(name).conditionals(solver.chances) if has_diagram else {}
        found = []
        with monitor.task("analysis.task.ranking", len(reaching), name=name) as progress:
            for action, moved in reaching:
                if given and len(moved) == 1:
                    [(event, (true, false))] = moved.items()
                    if_true, if_false, birnbaum = given[solver.index[event]]
                    change = birnbaum * (true - solver.model.events[event].pair[0])
                    found.append(Effect(action, true * if_true + false * if_false, change))
                else:
                    found.append(Effect(action, *self._together(name, exact, moved)))
                progress.advance()
        if (figure := judged_by(self._figures, name)).field != DEFAULT_FIGURE.name:
            return self._by_figure(figure, found, exact)
        helpful = _in_order([each for each in found if each.change < 0], exact)
        harmful = _in_order([each for each in found if each.change > 0], exact)
        best = solver.chances_with(self._editor.chances(each.action for each in helpful))
        label = solver.model.gates[name].label
        return TreeActions(name, label, exact, helpful, harmful, solver.exact(name, best))

    def _by_figure(self, figure: Figure, found: list[Effect], exact: float) -> TreeActions:
        solver, now = self._solver, value_of(self._figures, figure)

        def value_with(effects: Sequence[Effect]) -> float:
            monitor.checkpoint()
            model = self._editor.model_with(each.action for each in effects)
            return value_of(Figures(Solver(model, solver.workspace), self._figures.options), figure)

        values = [(value_with([each]), each) for each in found]
        ranked = sorted(values, key=lambda pair: compared(pair[0]))
        helpful = [replace(each, value=x) for x, each in ranked if compared(x) < compared(now)]
        harmful = [replace(each, value=x) for x, each in ranked if compared(x) > compared(now)]
        best = solver.chances_with(self._editor.chances(each.action for each in helpful))
        return TreeActions(
            name=figure.gate,
            label=solver.model.gates[figure.gate].label,
            exact=exact,
            actions=tuple(helpful),
            harmful=tuple(harmful),
            with_all=solver.exact(figure.gate, best),
            figure=figure.text,
            value=now,
            value_with_all=value_with(helpful) if helpful else now,
        )

    def _together(self, name: str, exact: float, moved: Mapping[str, Pair]) -> tuple[float, float]:
        """The probability with several events changed at once, and the change in it."""
        solver = self._solver
        chances = solver.chances_with(moved)
        after = solver.exact(name, chances)
        if abs(after - exact) > _SUBTRACTION_SERVES * exact or solver.model.is_dynamic(name):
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
