"""What the changes did to the figure over time that leads a tree."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from math import isclose
from typing import TYPE_CHECKING

from fdsl.analysis.diff.blend import Blend
from fdsl.analysis.diff.results import (
    CaseChange,
    Cause,
    CutSetChanges,
    FigureChange,
    Shift,
    TreeChange,
)
from fdsl.analysis.diff.tree_changes import LISTED, exact_of, is_ever_dynamic
from fdsl.analysis.figure_rules import value_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.solver import Solver
from fdsl.analysis.time.leading import leading_measure
from fdsl.base.diagnostics import ModelError
from fdsl.engine import Family, Logic, cut_set_changes
from fdsl.model.terms import Figure

if TYPE_CHECKING:
    from fdsl.analysis.time.measures import Measure

# The error of an integral, as a share of it.
_NOISE = 1e-10


def with_figure(
    change: TreeChange | None, name: str, old: Figures, new: Figures, blend: Blend
) -> TreeChange | None:
    """`change` is that of the instant, which may be none where the figure has moved."""
    figure, measures = _compared(name, old, new)
    if figure is None:
        return change
    if measures and measures[0] and measures[1]:
        figure = _with_causes(figure, measures[0], measures[1], blend)
    if change is None and figure.causes:
        exact, label = exact_of(name, new.solver), new.model.trees[name].label
        change = TreeChange(name, label, exact, exact, 0.0, (), CutSetChanges())
    if change is None:
        return None
    cut_sets = change.cut_sets
    if measures:
        from fdsl.analysis.diff.figure_cut_sets import in_the_figure

        families = _families(name, old.solver, new.solver, cut_sets)
        cut_sets = in_the_figure(cut_sets, *measures, families)
    return replace(change, figure=replace(figure, cut_sets=cut_sets))


def _families(
    name: str, old: Solver, new: Solver, changes: CutSetChanges
) -> tuple[Family | None, Family | None]:
    """All the sets gained and lost, unless all of them are listed already."""
    if max(changes.added, changes.removed) <= LISTED:
        return None, None
    was, now = (each.node(name) if name in each.model.trees else Logic.FALSE for each in (old, new))
    return cut_set_changes(new.logic, was, now, new.workspace.kernel)


def with_figure_in_case(
    change: CaseChange | None, name: str, old: Figures, new: Figures, known: TreeChange | None
) -> CaseChange | None:
    """`known` is the tree's change as written, which a case does not repeat."""
    figure, measures = _compared(name, old, new)
    if figure is None or figure.change is None:
        return change
    told = known and known.figure and (known.figure.old, known.figure.new)
    if change is None and figure.change and (figure.old, figure.new) != told:
        change = CaseChange(exact_of(name, old.solver), exact_of(name, new.solver), ())
    if change is None:
        return None
    points = CutSetChanges(new_single_points=change.new_single_points)
    if measures:
        from fdsl.analysis.diff.figure_cut_sets import in_the_figure

        points = in_the_figure(points, *measures)
    return replace(change, figure=replace(figure, cut_sets=points))


def _compared(
    name: str, old: Figures, new: Figures
) -> tuple[FigureChange | None, tuple[Measure | None, Measure | None] | None]:
    """The figure's change, and for a static tree its measure before and after."""
    if is_ever_dynamic(name, old.solver, new.solver):
        return _of_a_dynamic_tree(name, old, new), None
    before, after = _measures(name, old, new)
    if (latest := after or before) is None:
        return None, None
    was, now = (each.value if each else None for each in (before, after))
    found = latest.figure.text, was, now, _difference(was, now)
    unit = (new if after else old).unit_of(latest.figure)
    return FigureChange(*found, is_a_frequency=latest.along.flowing, unit=unit), (before, after)


def _measures(name: str, old: Figures, new: Figures) -> tuple[Measure | None, Measure | None]:
    """The new model's leading figure, and the same figure of the old."""
    if name not in new.model.trees:
        return leading_measure(old, name), None
    after = leading_measure(new, name)
    if after is None or name not in old.model.trees or not old.solver.has_numbers(name):
        return None, after
    if _has_its_lets(old, after.figure):
        with suppress(ModelError):
            return old.timed.measure(after.figure), after
    before = leading_measure(old, name)  # Its time may have been renamed.
    return before if before and before.figure.field == after.figure.field else None, after


def _of_a_dynamic_tree(name: str, old: Figures, new: Figures) -> FigureChange | None:
    """The first figure over time that is required of it; else a mean life, unless `exact` is."""
    latest = new if name in new.model.trees else old
    figure = _required(name, latest)
    if figure is None:
        return None

    def value(figures: Figures) -> float | None:
        # Its time may have been renamed.
        own = figure if _has_its_lets(figures, figure) else _required(name, figures)
        if own and own.field == figure.field and name in figures.model.trees:
            with suppress(ModelError):  # An open order, say, leaves it without a value.
                return value_of(figures, own)
        return None

    ends = value(old), value(new)
    change = _difference(*ends)
    causes = (Cause(name, "dynamic", change),) if change else ()
    found = FigureChange(figure.text, *ends, change, causes, unit=latest.unit_of(figure))
    return None if ends == (None, None) else found


def _required(name: str, figures: Figures) -> Figure | None:
    required = [each for each in figures.required.get(name, ()) if not each.kind.structural]
    timed = [each.unsampled for each in required if each.kind.timed]
    lives = required if all(each.field == "mttf" for each in required) else []
    return next(iter(timed or lives), None)


def _has_its_lets(figures: Figures, figure: Figure) -> bool:
    return all(x in figures.model.lets for _, x in figure.arguments if isinstance(x, str))


def _difference(old: float | None, new: float | None) -> float | None:
    if old is None or new is None:
        return None
    return 0.0 if isclose(old, new, rel_tol=_NOISE) else new - old


def _with_causes(
    figure: FigureChange, before: Measure, after: Measure, blend: Blend
) -> FigureChange:
    from fdsl.analysis.time.effects import effects
    from fdsl.analysis.time.explanation import Explanation

    tree, names, root = after.figure.gate, after.timeline.solver.names, after.along.node
    if root != before.along.node:
        root = blend.root(tree, before.along.node, root)
    least = _NOISE * max(before.value, after.value)
    found = effects(before, after, root).items()
    causes = [blend.cause(names[at], tree, effect) for at, effect in found if abs(effect) > least]
    causes.sort(key=lambda each: (-abs(each.effect), each.subject))
    moved = [each.subject for each in causes if each.kind == "event"]
    was, now = (Explanation(each).levels if moved else {} for each in (before, after))
    events = {name: Shift(was[name], now[name]) for name in moved}
    return replace(figure, causes=tuple(causes), events=events)
