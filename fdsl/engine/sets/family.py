"""A family of sets, such as the minimal cut sets, and what can be read off it without listing."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import fsum, log1p
from typing import TYPE_CHECKING

from fdsl.engine.bdd.diagram import Diagram
from fdsl.engine.native.buffers import Floats, floats
from fdsl.engine.native.loops import set_loops as loops
from fdsl.engine.sets import listing, most_probable, set_counts

if TYPE_CHECKING:
    from fdsl.engine.bdd.slopes import Polynomial

_CERTAIN_SUM = 40.0
"""Past this first term, the product of the complements is below a float's last digit."""
_LIKELY = 1 / 32
_NEGLIGIBLE = 1e-16
_GUARD_BITS = 80


def _one_less_exp(exponent: float) -> float:
    """By its series in integers, since the last digit of `math.expm1` depends on the system."""
    top, bottom = min(-exponent, _CERTAIN_SUM).as_integer_ratio()
    growth, term, power = 0, top << _GUARD_BITS, 1
    while term:
        growth, power = growth + term, power + 1
        term = term * top // (bottom * power)
    return growth / ((bottom << _GUARD_BITS) + growth)


class Family:
    """Sets of variables. `p` is always a sequence of probabilities, indexed by variable.

    Variables in `uncounted` are in the sets like any other, but add nothing to a set's order.
    """

    def __init__(self, diagram: Diagram, root: int) -> None:
        self._diagram = diagram
        self._root = root
        self._count: int | None = None

    def count(self) -> int:
        if self._count is None:
            self._count = set_counts.count(self._diagram, self._root)
        return self._count

    def by_order(self, uncounted: frozenset[int] = frozenset()) -> dict[int, int]:
        """How many sets there are of each order, in rising order."""
        return set_counts.by_order(self._diagram, self._root, uncounted, self.count())

    def first_term(self, p: Sequence[float]) -> float:
        """The sum of the sets' probabilities."""
        return self._add_up(self._diagram.values(p, 0, 1))[self._root]

    def mcub(self, p: Sequence[float]) -> float:
        """One less the product of the sets' complements, by the series for its logarithm."""
        first_term = self.first_term(p)
        if first_term == 0 or first_term > _CERTAIN_SUM:
            return min(first_term, 1.0)
        # The series is slow for likely sets. They are few, so their tails are added exactly.
        batches = listing.batches(self._diagram, self._root, p, frozenset(), None, _LIKELY)
        likely = [each for batch in batches for each in batch.probabilities[: batch.size]]
        if any(each >= 1 for each in likely):
            return 1.0
        terms = [log1p(-each) for each in likely]
        power, power_sum = 1, first_term
        while True:
            unlikely = power_sum - fsum([each**power for each in likely])
            terms.append(-unlikely / power)
            rest = min(unlikely, first_term * _LIKELY ** (power - 1)) * _LIKELY
            if rest <= _NEGLIGIBLE * first_term:
                return _one_less_exp(fsum(terms))
            power += 1
            power_sum = self._power_sum(p, power)

    def first_term_by_variable(self, p: Sequence[float]) -> dict[int, float]:
        """For each variable, the sum over the sets that hold it."""
        diagram = self._diagram
        sums, slopes = self._add_up(diagram.values(p, 0, 1)), floats(len(diagram))
        slopes[self._root] = 1.0
        diagram.sweep(loops.hand_down, sums, slopes, down=True)
        return {
            index: sums[value] and sums[value] * slopes[value]
            for value, index in enumerate(diagram.variables, 2)
        }

    def first_term_touching(self, p: Sequence[float], variables: frozenset[int]) -> float:
        """The sum over the sets that hold at least one of `variables`."""
        diagram = self._diagram
        sums, clear = diagram.values(p, 0, 1), diagram.values(p, 0, 1)
        touching = floats(len(diagram))
        for value, index in enumerate(diagram.variables, 2):
            if index in variables:
                touching[value], clear[value] = clear[value], 0.0
        diagram.sweep(loops.add_up_touching, self._add_up(sums), self._add_up(clear), touching)
        return touching[self._root]

    def polynomial(self, variables: Sequence[int]) -> Polynomial:
        """The first term, as a function of these variables that can be differentiated."""
        from fdsl.engine.bdd.slopes import Polynomial

        return Polynomial(self._diagram, self._root, variables, family=True)

    def most_probable(self, p: Sequence[float], limit: int) -> list[tuple[float, tuple[int, ...]]]:
        """Up to `limit` sets, each after its probability, the most probable first."""
        return most_probable.most_probable(self._diagram, self._root, p, limit)

    def sets(
        self,
        p: Sequence[float],
        *,
        uncounted: frozenset[int] = frozenset(),
        max_order: int | None = None,
        cutoff: float | None = None,
    ) -> Iterator[tuple[int, ...]]:
        """The sets that pass the filters, each sorted. `cutoff` compares at 12 digits."""
        indices = [0, 0, *self._diagram.variables]
        for batch in listing.batches(self._diagram, self._root, p, uncounted, max_order, cutoff):
            at = 0
            for _ in range(batch.size):
                start = at + 2
                at = start + batch.found[at + 1]
                yield tuple([indices[value] for value in batch.found[start:at]])

    def rows(
        self,
        labels: Sequence[listing.Label],
        p: Sequence[float],
        *,
        uncounted: frozenset[int] = frozenset(),
        max_order: int | None = None,
        cutoff: float | None = None,
    ) -> Iterator[bytes]:
        """The same sets as chunks of lines, `order,probability,label label`."""
        batches = listing.batches(self._diagram, self._root, p, uncounted, max_order, cutoff)
        return listing.rows(self._diagram, batches, labels)

    def _power_sum(self, p: Sequence[float], power: int) -> float:
        sums = self._diagram.values(p, 0, 1)
        for value in range(2, self._diagram.first):
            sums[value] **= power
        return self._add_up(sums)[self._root]

    def _add_up(self, sums: Floats) -> Floats:
        self._diagram.sweep(loops.add_up, sums)
        return sums
