"""A tree's minimal cut sets, by name."""

from __future__ import annotations

import math
from collections.abc import Iterable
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
    best = family.most_probable(solver.chances.true, top)
    return named_sets(solver, (variables for _, variables in best), first_term)


def sets_of_one_failure(solver: Solver, family: Family | LikelySets) -> Iterable[tuple[int, ...]]:
    found = family.sets(solver.chances.true, uncounted=solver.uncounted, max_order=1)
    return islice(found, limits.LISTED_CUT_SETS)


def named_sets(
    solver: Solver, sets: Iterable[tuple[int, ...]], first_term: float | None
) -> tuple[CutSet, ...]:
    """The most probable first, and then by name."""
    p, names, uncounted = solver.chances.true, solver.names, solver.uncounted
    found = []
    for variables in sets:
        monitor.checkpoint()
        # The last digit of a product is noise, which must not decide the order of equal sets.
        probability = float(f"{math.prod([p[each] for each in variables]):.14e}")
        events = tuple(sorted([names[each] for each in variables]))
        share = min(probability / first_term, 1.0) if first_term else None
        order = len(variables) - len(uncounted.intersection(variables))
        found.append(CutSet(events, probability, share, order))
    return tuple(sorted(found, key=lambda each: (-each.probability, each.events)))


def family_to_stream(
    solver: Solver, tree: str, cutoff: float | None, paths: bool
) -> Family | LikelySets:
    """A family with every set at or above the cut-off, if possible without the whole diagram."""
    if paths:
        return solver.solution(tree).path_sets
    return solver.truncated(tree, cutoff).cut_sets if cutoff else solver.solution(tree).cut_sets
