"""The probability of the root given each variable, with the digits of small numbers kept."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from fdsl.base.monitor import checkpoint, reserve
from fdsl.engine.bdd.building import Built, Part
from fdsl.engine.bdd.diagram import Chances
from fdsl.engine.native.buffers import Floats, floats, ints, sweep
from fdsl.engine.native.loops import importance_loops as loops
from fdsl.engine.native.loops.importance_loops import FIELDS, GAP, GAP_SIZE, GAP_TERMS

_MOST_CANCELLATION = 1e4
_MOST_CANCELLATION_IN_PAIRS = 1e20
_NODES_WORTH_PAIRS = 5000
_FIXED_POINT_BITS = 1120
"""Enough to hold the smallest float with bits to spare."""


class Conditional(NamedTuple):
    """The root's probability if a variable is true, if it is false, and their difference."""

    given_true: float
    given_false: float
    birnbaum: float


def conditionals(built: Built, chances: Chances) -> dict[int, Conditional]:
    diagram, root = built.diagram, built.roots[0]
    sums = _Sums(built, chances)
    known = {root: Conditional(1.0, 0.0, 1.0)}
    for part in reversed(built.parts):
        checkpoint()
        if part.roots[0] < 2 or part.roots[0] not in known:
            continue
        if_true, if_false, slope = known[part.roots[0]]
        for level, gap in zip(part.levels, sums.gaps(part), strict=True):
            t1, f1, t0, f0 = sums.by_level[FIELDS * level : FIELDS * level + GAP]
            if t1 or f1:
                t, f = sums.skipping[2 * level], sums.skipping[2 * level + 1]
                known[diagram.inputs[level]] = Conditional(
                    min(if_true * (t1 + t) + if_false * (f1 + f), 1.0),
                    min(if_true * (t0 + t) + if_false * (f0 + f), 1.0),
                    slope * gap + 0.0,  # never a negative zero
                )
    total = min(sums.true[root], 1.0)
    unmoved = Conditional(total, total, 0.0)
    return {index: known.get(value, unmoved) for value, index in enumerate(diagram.variables, 2)}


class _Sums:
    """For each level, sums over the paths of its module that test it, and over those that skip."""

    def __init__(self, built: Built, chances: Chances) -> None:
        self._diagram = diagram = built.diagram
        self.true, self.false = diagram.chances(chances)
        levels = len(diagram.inputs)
        self._reach, ends = floats(len(diagram)), ints(0)
        for part in built.parts:
            self._reach[part.roots[0]] = 1.0
            ends.extend([part.levels.stop] * len(part.levels))
        self.by_level, tree = floats(FIELDS * levels), floats(4 * levels)
        arguments = self.true, self.false, ends, levels, self._reach, self.by_level, tree
        condition = diagram.runner.pick(loops.condition, 8 * len(diagram))
        sweep(condition, diagram.first, len(diagram), *diagram.arrays, *arguments, down=True)
        sweep(diagram.runner.pick(loops.push_to_leaves, levels), 2, 2 * levels, tree)
        self.skipping = tree[2 * levels :]

    def gaps(self, part: Part) -> list[float]:
        """How much each input moves its module, in the cheapest arithmetic that is enough."""
        sums = self.by_level
        places = range(FIELDS * part.levels.start, FIELDS * part.levels.stop, FIELDS)

        def cancel_less_than(most: float) -> bool:
            return all(sums[at + GAP_TERMS] <= most * sums[at + GAP_SIZE] for at in places)

        if cancel_less_than(_MOST_CANCELLATION):
            return [sums[at + GAP] for at in places]
        if len(part.nodes) > _NODES_WORTH_PAIRS:
            for at in places:
                sums[at + GAP] = sums[at + GAP_SIZE] = 0.0
            loop = self._diagram.runner.pick(loops.add_up_gaps_closely, 12 * len(part.nodes))
            arguments = self.true, self.false, self._reach, self._pairs, sums
            sweep(loop, part.nodes.start, part.nodes.stop, *self._diagram.arrays, *arguments)
            if cancel_less_than(_MOST_CANCELLATION_IN_PAIRS):
                return [sums[at + GAP] for at in places]
        return self._gaps_in_fixed_point(part)

    @cached_property
    def _pairs(self) -> Floats:
        pairs = floats(4 * len(self._diagram))
        pairs[2] = pairs[4] = 1.0  # value 0 is surely false, and value 1 surely true
        return pairs

    def _gaps_in_fixed_point(self, part: Part) -> list[float]:
        """In integers so long that no subtraction loses a digit that a float can hold."""
        reserve(len(part.nodes) * _FIXED_POINT_BITS // 5)
        inputs, levels, high, low = self._diagram.arrays
        one = 1 << _FIXED_POINT_BITS
        rarer = {}
        for level in part.levels:
            p, q = self.true[inputs[level]], self.false[inputs[level]]
            numerator, denominator = min(p, q).as_integer_ratio()
            rarer[level] = p <= q, numerator, denominator.bit_length() - 1
        exact = {0: 0, 1: one}
        gaps = dict.fromkeys(part.levels, 0.0)
        for node in part.nodes:
            checkpoint()
            level, then, otherwise = levels[node], exact[high[node]], exact[low[node]]
            true_is_rarer, numerator, shift = rarer[level]
            gap = then - otherwise
            share = gap * numerator >> shift
            exact[node] = otherwise + share if true_is_rarer else then - share
            gaps[level] += self._reach[node] * (gap / one)
        return list(gaps.values())
