"""What the changes did to the figure over time that leads a tree."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from fdsl.analysis.diff.blend import Blend
from fdsl.analysis.diff.results import (
    CaseChange,
    CutSetChanges,
    FigureChange,
    Shift,
    TreeChange,
)
from fdsl.analysis.diff.tree_changes import LISTED
from fdsl.analysis.figures import Figures
from fdsl.analysis.solver import Solver
from fdsl.analysis.time.leading import leading_measure
from fdsl.base.diagnostics import ModelError
from fdsl.engine import Family, Logic, cut_set_changes

if TYPE_CHECKING:
    from fdsl.analysis.time.measures import Measure

# The error of an integral, as a share of it.
_NOISE = 1e-10


def with_figure(
    change: TreeChange | None, name: str, old: Figures, new: Figures, blend: Blend
) -> TreeChange | None:
    """`change` is that of the instant, which may be none where the figure has moved."""
    before, after = _measures(name, old, new)
    figure = _figure_change(before, after, new if after else old)
    if figure is None:
        return change
    if before and after:
        figure = _with_causes(figure, before, after, blend)
    if change is None and figure.causes:
        exact, label = new.solver.exact(name), new.model.trees[name].label
        change = TreeChange(name, label, exact, exact, 0.0, (), CutSetChanges())
    if change is None:
        return None
    from fdsl.analysis.diff.figure_cut_sets import in_the_figure

    families = _families(name, old.solver, new.solver, change.cut_sets)
    cut_sets = in_the_figure(change.cut_sets, before, after, families)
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
    before, after = _measures(name, old, new)
    if not (before and after and (figure := _figure_change(before, after, new))):
        return change
    told = known and known.figure and (known.figure.old, known.figure.new)
    if change is None and figure.change and (figure.old, figure.new) != told:
        change = CaseChange(old.solver.exact(name), new.solver.exact(name), ())
    if change is None:
        return None
    from fdsl.analysis.diff.figure_cut_sets import in_the_figure

    points = in_the_figure(CutSetChanges(new_single_points=change.new_single_points), before, after)
    return replace(change, figure=replace(figure, cut_sets=points))


def _measures(name: str, old: Figures, new: Figures) -> tuple[Measure | None, Measure | None]:
    """The new model's leading figure, and the same figure of the old."""
    if name not in new.model.trees:
        return leading_measure(old, name), None
    after = leading_measure(new, name)
    if after is None or name not in old.model.trees or not old.solver.has_numbers(name):
        return None, after
    lets = [value for _, value in after.figure.arguments if isinstance(value, str)]
    if all(each in old.model.lets for each in lets):
        with suppress(ModelError):
            return old.timed.measure(after.figure), after
    before = leading_measure(old, name)  # Its time may have been renamed.
    return before if before and before.figure.field == after.figure.field else None, after


def _figure_change(
    before: Measure | None, after: Measure | None, figures: Figures
) -> FigureChange | None:
    """`figures` are those of the later model that has the figure."""
    latest = after or before
    if latest is None:
        return None
    old, new = (each.value if each else None for each in (before, after))
    change = None
    if old is not None and new is not None:
        change = 0.0 if abs(new - old) <= _NOISE * max(old, new) else new - old
    text, unit = latest.figure.text, figures.unit_of(latest.figure)
    return FigureChange(text, old, new, change, is_a_frequency=latest.along.flowing, unit=unit)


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
