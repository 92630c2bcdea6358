"""A working copy of some formulas, for the simplifier to rewrite."""

from __future__ import annotations

from collections import Counter
from collections.abc import Container, Sequence

from fdsl.base.monitor import checkpoint
from fdsl.engine.boolean_logic import AND, CONSTANT, VARIABLE, VOTE, Logic

FALSE, TRUE = Logic.FALSE, Logic.TRUE
ODD = -1
"""The threshold that marks a parity gate."""


class Graph:
    """Gates by number. A literal is twice a number, plus one if negated; 0 is false, 1 is true.

    A gate is an AND unless it has a threshold. Rewriting keeps the meaning of every root.
    """

    def __init__(self, logic: Logic, roots: Sequence[int]) -> None:
        self.roots = list(roots)
        self.operands: dict[int, list[int]] = {}
        self.thresholds: dict[int, int] = {}
        self.variables: dict[int, int] = {}
        self._last_number = len(logic.gates)
        for place in logic.places_under(roots):
            kind, number, operands = logic.gates[place]
            if kind == VARIABLE:
                self.variables[place] = number
            elif kind != CONSTANT:
                self.operands[place] = list(operands)
                if kind != AND:
                    self.thresholds[place] = number if kind == VOTE else ODD

    def add(self, operands: list[int]) -> int:
        """The literal of a new AND gate."""
        checkpoint()
        self._last_number += 1
        self.operands[self._last_number] = operands
        return 2 * self._last_number

    def is_and(self, number: int) -> bool:
        return number in self.operands and number not in self.thresholds

    def uses(self) -> Counter[int]:
        """How often each gate and variable is an operand or a root."""
        uses = Counter([literal >> 1 for each in self.operands.values() for literal in each])
        uses.update([root >> 1 for root in self.roots])
        return uses

    def gates_under(self, literals: Sequence[int], stops: Container[int] = ()) -> list[int]:
        """The gates that `literals` reach without entering any of `stops`, operands first."""
        operands = self.operands
        found = []
        seen = set()
        stack = [(0, iter(literals))]
        while stack:
            for literal in stack[-1][1]:
                gate = literal >> 1
                if gate in operands and gate not in seen and gate not in stops:
                    seen.add(gate)
                    stack.append((gate, iter(operands[gate])))
                    break
            else:
                found.append(stack.pop()[0])
        checkpoint()
        return found[:-1]
