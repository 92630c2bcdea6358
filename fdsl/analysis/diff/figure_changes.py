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
from fdsl.analysis.figures import Figures
from fdsl.analysis.time.leading import leading_measure
from fdsl.base.diagnostics import ModelError

if TYPE_CHECKING:
    from fdsl.analysis.time.measures import Measure

# The error of an integral, as a share of it.
_NOISE = 1e-10


def with_figure(
    change: TreeChange | None, name: str, old: Figures, new: Figures, blend: Blend
) -> TreeChange | None:
    """`change` is that of the instant, which may be none where the figure has moved."""
    before, after = _measures(name, old, new)
    figure = _figure_change(before, after)
    if figure is None:
        return change
    if before and after:
        figure = _with_causes(figure, before, after, blend)
    if change is None and figure.causes:
        exact, label = new.solver.exact(name), new.model.trees[name].label
        change = TreeChange(name, label, exact, exact, 0.0, (), CutSetChanges())
    return change and replace(change, figure=figure)


def with_figure_in_case(
    change: CaseChange | None, name: str, old: Figures, new: Figures, known: TreeChange | None
) -> CaseChange | None:
    """`known` is the tree's change as written, which a case does not repeat."""
    before, after = _measures(name, old, new)
    if not (before and after and (figure := _figure_change(before, after))):
        return change
    told = known and known.figure and (known.figure.old, known.figure.new)
    if change is None and figure.change and (figure.old, figure.new) != told:
        change = CaseChange(old.solver.exact(name), new.solver.exact(name), ())
    return change and replace(change, figure=figure)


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


def _figure_change(before: Measure | None, after: Measure | None) -> FigureChange | None:
    latest = after or before
    if latest is None:
        return None
    old, new = (each.value if each else None for each in (before, after))
    if old is None or new is None:
        return FigureChange(latest.figure.text, old, new, None)
    is_noise = abs(new - old) <= _NOISE * max(old, new)
    return FigureChange(latest.figure.text, old, new, 0.0 if is_noise else new - old)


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
