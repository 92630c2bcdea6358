"""Boolean formulas as integers. The same formula built twice is the same integer."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

CONSTANT, VARIABLE, AND, VOTE, PARITY = range(5)

Gate = tuple[int, int, tuple[int, ...]]
"""The kind, a number (a variable's index or a vote's threshold) and the operands."""


class Logic:
    """A builder of formulas. A node is twice its place in `gates`, plus one if it is negated.

    An OR is kept as a negated AND of negations. Only constants fold, so a variable that cannot
    matter, as in `a and not a`, is still under its node.
    """

    FALSE = 0
    TRUE = 1

    def __init__(self) -> None:
        self.gates: list[Gate] = [(CONSTANT, 0, ())]
        self._nodes: dict[Gate, int] = {}

    def variable(self, index: int) -> int:
        return self._node((VARIABLE, index, ()))

    def negate(self, node: int) -> int:
        return node ^ 1

    def all_of(self, nodes: Iterable[int]) -> int:
        operands = set(nodes)
        if self.FALSE in operands:
            return self.FALSE
        operands.discard(self.TRUE)
        if len(operands) > 1:
            return self._node((AND, 0, tuple(sorted(operands))))
        return operands.pop() if operands else self.TRUE

    def any_of(self, nodes: Iterable[int]) -> int:
        return self.all_of([node ^ 1 for node in nodes]) ^ 1

    def at_least(self, k: int, nodes: Iterable[int]) -> int:
        """True when `k` or more of `nodes` are. A repeated operand counts each time."""
        given = sorted(nodes)
        operands = tuple(node for node in given if node > self.TRUE)
        k -= given.count(self.TRUE)
        if k <= 0:
            return self.TRUE
        if k > len(operands):
            return self.FALSE
        if k == 1:
            return self.any_of(operands)
        if k == len(operands):
            return self.all_of(operands)
        return self._node((VOTE, k, operands))

    def between(self, low: int, high: int, nodes: Sequence[int]) -> int:
        enough = self.at_least(low, nodes)
        return self.all_of([enough, self.negate(self.at_least(high + 1, nodes))])

    def parity(self, nodes: Iterable[int]) -> int:
        """True when an odd number of `nodes` are."""
        given = sorted(nodes)
        operands = tuple(node for node in given if node > self.TRUE)
        negated = given.count(self.TRUE) & 1
        if len(operands) > 1:
            return self._node((PARITY, 0, operands)) ^ negated
        return (operands[0] if operands else self.FALSE) ^ negated

    def given(self, nodes: Sequence[int], states: Mapping[int, bool]) -> list[int]:
        """Each of `nodes` with some variables, by index, fixed true or false and folded away."""
        changed: dict[int, int] = {}

        def now(node: int) -> int:
            return changed.get(node >> 1, node & ~1) ^ (node & 1)

        for place in self.places_under(nodes) if states else ():
            kind, number, operands = self.gates[place]
            if kind == VARIABLE and number in states:
                changed[place] = self.TRUE if states[number] else self.FALSE
            elif any(operand >> 1 in changed for operand in operands):
                left = map(now, operands)
                if kind == VOTE:
                    changed[place] = self.at_least(number, left)
                else:
                    changed[place] = self.all_of(left) if kind == AND else self.parity(left)
        return [*map(now, nodes)]

    def variables_under(self, node: int) -> list[int]:
        """The indices of the variables that `node` is built from, in rising order."""
        gates = (self.gates[place] for place in self.places_under([node]))
        return sorted(index for kind, index, _ in gates if kind == VARIABLE)

    def is_coherent(self, node: int) -> bool:
        """Whether no variable is reached under a parity or an odd number of negations."""
        return not self.negated_under(node)

    def negated_under(self, node: int) -> set[int]:
        """The variables that are reached under a parity or an odd number of negations."""
        seen = {node}
        waiting = [node]
        while waiting:
            node = waiting.pop()
            kind, _, operands = self.gates[node >> 1]
            signs = (0, 1) if kind == PARITY else (node & 1,)
            fresh = {operand ^ sign for operand in operands for sign in signs} - seen
            seen |= fresh
            waiting += fresh
        negated = (self.gates[each >> 1] for each in seen if each & 1)
        return {index for kind, index, _ in negated if kind == VARIABLE}

    def places_under(self, nodes: Iterable[int]) -> list[int]:
        """The places in `gates` of `nodes` and of all below them, operands first."""
        seen = {node >> 1 for node in nodes}
        waiting = list(seen)
        while waiting:
            for operand in self.gates[waiting.pop()][2]:
                place = operand >> 1
                if place not in seen:
                    seen.add(place)
                    waiting.append(place)
        return sorted(seen)

    def _node(self, gate: Gate) -> int:
        node = self._nodes.get(gate)
        if node is None:
            node = self._nodes[gate] = 2 * len(self.gates)
            self.gates.append(gate)
        return node
