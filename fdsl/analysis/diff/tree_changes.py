"""What the changes did to one tree: its probability, their shares of that, and its cut sets."""

from __future__ import annotations

from math import fsum

from fdsl.analysis.attribution import effects, step
from fdsl.analysis.cut_sets import most_probable_sets, named_sets, sets_of_one_failure
from fdsl.analysis.diff.blend import Blend
from fdsl.analysis.diff.meanings import same_chance, same_number
from fdsl.analysis.diff.results import CaseChange, Cause, CutSetChanges, TreeChange
from fdsl.analysis.results import CutSet
from fdsl.analysis.solver import Solver
from fdsl.analysis.statement_values import known
from fdsl.base import monitor
from fdsl.engine import cut_set_changes

LISTED = 20


def is_ever_dynamic(name: str, *solvers: Solver) -> bool:
    return any(name in each.model.trees and each.model.is_dynamic(name) for each in solvers)


def tree_change(name: str, old: Solver, new: Solver, blend: Blend) -> TreeChange | None:
    """None if the tree's results are as they were."""
    if is_ever_dynamic(name, old, new):
        from fdsl.analysis.diff.dynamic_changes import dynamic_change

        return dynamic_change(name, old, new, LISTED)
    if name not in old.model.trees or name not in new.model.trees:
        return _whole_tree(name, old, new)
    if _is_untouched(name, old, new):
        return None
    with monitor.task("analysis.task.comparing", name=name):
        cut_sets = _cut_sets(name, old, new)
        if not (old.has_numbers(name) and new.has_numbers(name)):
            ends, label = (exact_of(name, old), exact_of(name, new)), new.model.trees[name].label
            return TreeChange(name, label, *ends, None, (), cut_sets)
        root = new.node(name)
        is_same_logic = root == old.node(name) or (
            not (cut_sets.added or cut_sets.removed) and _is_equivalent(name, old, new)
        )
        if not is_same_logic:
            root = blend.root(name, old.node(name), root)
        causes = _causes(name, root, new, blend)
    if not causes and cut_sets == CutSetChanges():
        return None
    before, after, label = old.exact(name), new.exact(name), new.model.trees[name].label
    # Of the two ways to the change, the one with the smaller terms loses fewer digits.
    is_small = fsum(abs(each.effect) for each in causes) < max(before, after)
    change = fsum(each.effect for each in causes) if is_small else after - before
    return TreeChange(name, label, before, after, change, causes, cut_sets)


def case_change(
    name: str, old: Solver, new: Solver, as_written: TreeChange | None
) -> CaseChange | None:
    """`as_written` is the tree's change as written, which a case does not repeat."""
    if name not in old.model.trees or name not in new.model.trees:
        return None
    if is_ever_dynamic(name, old, new):
        from fdsl.analysis.diff.dynamic_changes import dynamic_change

        if not (found := dynamic_change(name, old, new, LISTED)):
            return None
        opened, before, after = found.cut_sets.new_single_points, found.old, found.new
    elif _is_untouched(name, old, new):
        return None
    else:
        opened, before, after = (
            _single_points(name, old, new)[0],
            exact_of(name, old),
            exact_of(name, new),
        )
    told = {each.events for each in as_written.cut_sets.new_single_points} if as_written else set()
    points = tuple(each for each in opened if each.events not in told)
    is_repeat = same_number(before, after) or (
        as_written is not None and (before, after) == (as_written.old, as_written.new)
    )
    return CaseChange(before, after, points) if points or not is_repeat else None


def exact_of(name: str, solver: Solver) -> float | None:
    """None where an event has no number, or an open order leaves it between bounds."""
    if not solver.has_numbers(name):
        return None
    return (
        known(solver.dynamic.bounds(name)) if solver.model.is_dynamic(name) else solver.exact(name)
    )


def _is_untouched(name: str, old: Solver, new: Solver) -> bool:
    if old.node(name) != new.node(name):
        return False
    pairs = ((old.model.events[each], new.model.events[each]) for each in new.events_under(name))
    return all(same_chance(*pair) and pair[0].is_failure == pair[1].is_failure for pair in pairs)


def _is_equivalent(name: str, old: Solver, new: Solver) -> bool:
    """Given equal cut sets. Those settle it unless there is negation."""
    if old.is_coherent(name) and new.is_coherent(name):
        return True
    differ = new.logic.parity([old.node(name), new.node(name)])
    return new.workspace.solution(differ).cut_sets.count() == 0


def _causes(tree: str, root: int, solver: Solver, blend: Blend) -> tuple[Cause, ...]:
    before, after = blend.ends
    moved = [each for each in solver.logic.variables_under(root) if step(before, after, each)]
    found = effects(solver.workspace.solution(root), before, after, moved)
    causes = (
        blend.cause(solver.names[variable], tree, effect)
        for variable, effect in found.items()
        if effect
    )
    return tuple(sorted(causes, key=lambda each: (-abs(each.effect), each.subject)))


def _whole_tree(name: str, old: Solver, new: Solver) -> TreeChange:
    is_added = name in new.model.trees
    solver = new if is_added else old
    exact, family = exact_of(name, solver), solver.solution(name).cut_sets
    listed, label = most_probable_sets(solver, family, LISTED), solver.model.trees[name].label
    if is_added:
        points = named_sets(solver, sets_of_one_failure(solver, family), None)
        cut_sets = CutSetChanges(added=family.count(), gained=listed, new_single_points=points)
        causes = () if exact is None else (Cause(name, "tree", exact),)
        return TreeChange(name, label, None, exact, exact, causes, cut_sets, "added")
    cut_sets = CutSetChanges(removed=family.count(), lost=listed)
    change = None if exact is None else 0.0 - exact
    causes = () if change is None else (Cause(name, "tree", change),)
    return TreeChange(name, label, exact, None, change, causes, cut_sets, "removed")


def _cut_sets(name: str, old: Solver, new: Solver) -> CutSetChanges:
    opened, closed = _single_points(name, old, new)
    if old.node(name) == new.node(name):
        return CutSetChanges(new_single_points=opened, closed_single_points=closed)
    gained, lost = cut_set_changes(new.logic, old.node(name), new.node(name), new.workspace.kernel)
    listed = most_probable_sets(new, gained, LISTED), most_probable_sets(old, lost, LISTED)
    return CutSetChanges(gained.count(), lost.count(), *listed, opened, closed)


def _single_points(
    name: str, old: Solver, new: Solver
) -> tuple[tuple[CutSet, ...], tuple[CutSet, ...]]:
    """The new ones, and those gone. A set also becomes one when its event becomes a condition."""
    if old.node(name) == new.node(name) and old.uncounted == new.uncounted:
        return (), ()
    before, after = (
        set(sets_of_one_failure(each, each.solution(name).cut_sets)) for each in (old, new)
    )
    return named_sets(new, after - before, None), named_sets(old, before - after, None)
