"""A tree's minimal cut sets, by name."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import TYPE_CHECKING

from fdsl.analysis.results import CutSet, CutSets
from fdsl.analysis.solver import Solver
from fdsl.base import limits, monitor
from fdsl.engine import Family

if TYPE_CHECKING:
    from fdsl.engine.truncation import LikelySets


def cut_sets(
    solver: Solver, family: Family | LikelySets, top: int, first_term: float | None = None
) -> CutSets:
    """Those that a cut-off has left are listed, but cannot be counted."""
    best = most_probable_sets(solver, family, top, first_term)
    single_points = named_sets(solver, sets_of_one_failure(solver, family), first_term)
    if isinstance(family, Family):
        return CutSets(family.count(), family.by_order(solver.uncounted), best, single_points)
    return CutSets(None, None, best, single_points, complete=False)


def most_probable_sets(
    solver: Solver, family: Family | LikelySets, top: int, first_term: float | None = None
) -> tuple[CutSet, ...]:
    """Those of the lowest order, where the probability of any set is unknown."""
    if not _holds_unnumbered(solver, family):
        best = family.most_probable(_known_chances(solver, family), top)
        return named_sets(solver, (variables for _, variables in best), first_term)
    shortest = family.most_probable(order_weights(solver), top)
    return _by_order(named_sets(solver, (variables for _, variables in shortest), None))


def order_weights(solver: Solver) -> list[float]:
    """In place of probabilities, these put the sets of a lower order first."""
    return [1.0 if each in solver.uncounted else 0.5 for each in range(len(solver.index))]


def _holds_unnumbered(solver: Solver, family: Family | LikelySets) -> bool:
    if not (solver.unnumbered and isinstance(family, Family)):
        return False
    return family.first_term_touching([1.0] * len(solver.index), solver.unnumbered) != 0


def _known_chances(solver: Solver, family: Family | LikelySets) -> Sequence[float]:
    """Under negation, an event without a number may be in the diagram and yet in no set."""
    if not (solver.unnumbered and isinstance(family, Family)):
        return solver.chances.true
    return [0.0 if math.isnan(each) else each for each in solver.chances.true]


def _by_order(found: Iterable[CutSet]) -> tuple[CutSet, ...]:
    return tuple(sorted(found, key=lambda each: (each.order, each.events)))


def sets_of_one_failure(solver: Solver, family: Family | LikelySets) -> Iterable[tuple[int, ...]]:
    is_unknown = _holds_unnumbered(solver, family)
    weights = order_weights(solver) if is_unknown else _known_chances(solver, family)
    found = family.sets(weights, uncounted=solver.uncounted, max_order=1)
    return islice(found, limits.LISTED_CUT_SETS)


def named_sets(
    solver: Solver, sets: Iterable[tuple[int, ...]], first_term: float | None
) -> tuple[CutSet, ...]:
    """The most probable first, and then by name. Where a probability is unknown, by order."""
    p, names, uncounted = solver.chances.true, solver.names, solver.uncounted
    found = []
    for variables in sets:
        monitor.checkpoint()
        # The last digit of a product is noise, which must not decide the order of equal sets.
        probability = float(f"{math.prod([p[each] for each in variables]):.14e}")
        events = tuple(sorted([names[each] for each in variables]))
        share = min(probability / first_term, 1.0) if first_term else None
        order = len(variables) - len(uncounted.intersection(variables))
        is_known = solver.unnumbered.isdisjoint(variables)
        found.append(CutSet(events, probability if is_known else None, share, order))
    if any(each.probability is None for each in found):
        return _by_order(found)
    return tuple(sorted(found, key=lambda each: (-(each.probability or 0.0), each.events)))


def family_to_stream(
    solver: Solver, tree: str, cutoff: float | None, paths: bool
) -> Family | LikelySets:
    """A family with every set at or above the cut-off, if possible without the whole diagram."""
    if cutoff:
        solver.need_numbers(tree)
    if paths:
        return solver.solution(tree).path_sets
    return solver.truncated(tree, cutoff).cut_sets if cutoff else solver.solution(tree).cut_sets
