"""How much each event matters to a dynamic tree whose order is not open."""

from __future__ import annotations

from collections import Counter

from fdsl.analysis.importance import importance_given
from fdsl.analysis.results import Importance
from fdsl.analysis.solver import Solver

_STEP = 1e-4
_PLACES = 10
_UNDEFINED = Importance(None, None, None, None, None, None, None)


def importances(solver: Solver, tree: str, exact: float) -> dict[str, Importance]:
    """The usual measures, which only an event outside the dynamic parts has."""
    dynamic = solver.dynamic
    composition, found = (
        dynamic.composition(tree),
        dict.fromkeys(solver.events_under(tree), _UNDEFINED),
    )
    spreads = [dynamic.ends(part)[0] for part in composition.parts]
    chances = composition.chances(dynamic.pairs(composition), spreads)
    for at, given in composition.solution.conditionals(chances).items():
        if at < len(composition.slots):
            name = dynamic.named.events[composition.slots[at]]
            found[name] = importance_given(given, chances.true[at], exact)
    return found


def elasticities(solver: Solver, tree: str, exact: float) -> dict[str, float]:
    """∂ln P/∂ln λ for each event inside a part, by central differences. The greatest first."""
    dynamic = solver.dynamic
    composition, found = dynamic.composition(tree), {}
    pairs, spreads = dynamic.pairs(composition), [dynamic.ends(p)[0] for p in composition.parts]
    occurs = exact < 0.5  # The smaller side loses fewer digits.
    for place, whole in enumerate(composition.parts):
        with dynamic.working_on(whole):
            part, time = whole.by_orbits(), dynamic.times(whole)[0]
            slopes = []
            for at, life in enumerate(part.lives):
                ends = []
                for factor in (1 + _STEP, 1 - _STEP):
                    moved = life._replace(rate=life.rate * factor, chance=life.chance * factor)
                    spread = part.ends(time, [*part.lives[:at], moved, *part.lives[at + 1 :]])[0]
                    varied = [*spreads[:place], spread, *spreads[place + 1 :]]
                    ends.append(composition.probability(pairs, varied, occurs))
                rise = ends[0] - ends[1] if occurs else ends[1] - ends[0]
                slopes.append(rise / (2 * _STEP * exact))
        sizes = Counter(part.slots.values())
        for slot, at in part.slots.items():
            slope = slopes[at] / sizes[at]
            found[dynamic.named.events[slot]] = float(f"{round(slope, _PLACES):.6e}") + 0.0
    return dict(sorted(found.items(), key=lambda each: -abs(each[1])))
