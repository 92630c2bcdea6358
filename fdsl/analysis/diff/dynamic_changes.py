"""What the changes did to a tree that is dynamic in either model.

Its probability is not linear in the events', so the change is not shared out among causes.
"""

from __future__ import annotations

from contextlib import suppress
from math import isclose
from typing import NamedTuple

from fdsl.analysis.cut_sets import cut_sets
from fdsl.analysis.diff.results import Cause, CutSetChanges, TreeChange
from fdsl.analysis.dynamic.ordered_cut_sets import ordered_cut_sets
from fdsl.analysis.results import Bounds, CutSet, CutSets
from fdsl.analysis.solver import Solver
from fdsl.analysis.statement_values import known
from fdsl.base import limits
from fdsl.base.diagnostics import ModelError

_NOISE = 1e-11


class _Side(NamedTuple):
    bounds: Bounds | None = None
    sets: CutSets | None = CutSets(0, {}, (), ())


def dynamic_change(name: str, old: Solver, new: Solver, listed: int) -> TreeChange | None:
    before, after = _side(name, old), _side(name, new)
    sets = _set_changes(before.sets, after.sets, listed)
    is_added, is_removed = name not in old.model.trees, name not in new.model.trees
    if not (is_added or is_removed or sets != CutSetChanges()) and _same(
        before.bounds, after.bounds
    ):
        return None
    was, now = known(before.bounds), known(after.bounds)
    ends = 0.0 if is_added else was, 0.0 if is_removed else now
    change = None if ends[0] is None or ends[1] is None else ends[1] - ends[0]
    causes = (
        (Cause(name, "tree" if is_added or is_removed else "dynamic", change),) if change else ()
    )
    label = (old if is_removed else new).model.trees[name].label
    found = (name, label, was, now, change, causes, sets)
    return TreeChange(*found, "added" if is_added else "removed" if is_removed else "changed")


def _side(name: str, solver: Solver) -> _Side:
    if name not in solver.model.trees:
        return _Side()
    has_numbers, sets = solver.has_numbers(name), None
    if not solver.model.is_dynamic(name):
        sets = cut_sets(solver, solver.solution(name).cut_sets, limits.ORDERED_SETS)
        return _Side(Bounds(*[solver.exact(name)] * 2) if has_numbers else None, sets)
    bounds = solver.dynamic.bounds(name) if has_numbers else None
    with suppress(ModelError):  # With negation, it has none.
        sets = ordered_cut_sets(solver, name, limits.ORDERED_SETS)
    return _Side(bounds, sets)


def _same(old: Bounds | None, new: Bounds | None) -> bool:
    if old is None or new is None:
        return old is new
    ends = (old.lower, new.lower), (old.upper, new.upper)
    return all(isclose(*each, rel_tol=_NOISE) for each in ends)


def _set_changes(old: CutSets | None, new: CutSets | None, listed: int) -> CutSetChanges:
    """Whole lists are compared only where both are complete."""

    def only_in(these: tuple[CutSet, ...], others: tuple[CutSet, ...]) -> tuple[CutSet, ...]:
        shared = {each.events for each in others}
        return tuple(each for each in these if each.events not in shared)

    if old is None or new is None:
        return CutSetChanges()
    points = (
        only_in(new.single_points, old.single_points),
        only_in(old.single_points, new.single_points),
    )
    if any(each.count != len(each.listed) for each in (old, new)):
        return CutSetChanges(new_single_points=points[0], closed_single_points=points[1])
    gained, lost = only_in(new.listed, old.listed), only_in(old.listed, new.listed)
    return CutSetChanges(len(gained), len(lost), gained[:listed], lost[:listed], *points)
