"""Shares out a change in probability among the variables that moved, in no order of its own.

A variable's share is its Shapley value: its effect averaged over every order in which the changes
could be made. As the probability is linear in each variable, that equals the integral of its
Birnbaum importance along the straight line from the old chances to the new.
"""

from __future__ import annotations

from collections.abc import Collection
from math import fsum

from fdsl.base import monitor
from fdsl.engine import Chances, Solution

_FIRST_POINTS = 2
_SETTLED = 1e-12


def effects(
    solution: Solution, old: Chances, new: Chances, moved: Collection[int]
) -> dict[int, float]:
    """By variable. `moved` are those under the root whose chances differ.

    Along the line, an importance is a polynomial of degree under len(moved), so Gauss-Legendre
    quadrature on half as many points is exact. Fewer do, once doubling them changes nothing
    and the shares add up to the whole.
    """
    before, after = solution.probability(old), solution.probability(new)
    exact = (len(moved) + 1) // 2
    points = min(exact, _FIRST_POINTS)
    found = _integrated(solution, old, new, moved, points) if moved else {}
    while points < exact:
        points = min(2 * points, exact)
        coarse, found = found, _integrated(solution, old, new, moved, points)
        size = fsum(map(abs, found.values()))
        drift = fsum(abs(found[each] - coarse[each]) for each in moved)
        missing = abs(after - before - fsum(found.values()))
        if drift <= _SETTLED * size and missing <= _SETTLED * max(size, before, after):
            break
    return found


def _integrated(
    solution: Solution, old: Chances, new: Chances, moved: Collection[int], points: int
) -> dict[int, float]:
    from numpy.polynomial.legendre import leggauss

    true, false = list(old.true), list(old.false)
    means = dict.fromkeys(moved, 0.0)
    places, weights = (each.tolist() for each in leggauss(points))
    with monitor.task("analysis.task.attributing", points) as progress:
        for place, weight in zip(places, weights, strict=True):
            gone, left = (1 + place) / 2, (1 - place) / 2
            for each in moved:
                true[each] = left * old.true[each] + gone * new.true[each]
                false[each] = left * old.false[each] + gone * new.false[each]
            importance = solution.conditionals(Chances(true, false))
            for each in moved:
                means[each] += weight / 2 * importance[each].birnbaum
            progress.advance()
    return {each: mean * step(old, new, each) for each, mean in means.items()}


def step(old: Chances, new: Chances, variable: int) -> float:
    """The change in one variable's probability. Near 1, the complements hold its digits."""
    if old.true[variable] + new.true[variable] > 1:
        return old.false[variable] - new.false[variable]
    return new.true[variable] - old.true[variable]
