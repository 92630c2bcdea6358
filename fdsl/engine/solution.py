"""A solved formula, and the other questions that the engine answers about formulas."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING

from fdsl.engine.bdd.building import Built, build
from fdsl.engine.bdd.conditionals import Conditional, conditionals
from fdsl.engine.bdd.diagram import Chances
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.sets.family import Family
from fdsl.engine.sets.minimal import changed_sets, minimal_sets

if TYPE_CHECKING:
    from fdsl.engine.bdd.gradient import Gradient
    from fdsl.engine.bdd.sample_blocks import ByVariable, Samples
    from fdsl.engine.bdd.slopes import Polynomial


class Solution:
    """The decision diagram of one formula. It serves for any probabilities."""

    def __init__(self, logic: Logic, root: int, built: Built) -> None:
        self._logic = logic
        self._root = root
        self._built = built

    def probability(self, chances: Chances) -> float:
        true, _ = self._built.diagram.chances(chances)
        return min(true[self._built.roots[0]], 1.0)

    def complement(self, chances: Chances) -> float:
        """1 − the probability, with its own digits."""
        _, false = self._built.diagram.chances(chances)
        return min(false[self._built.roots[0]], 1.0)

    def probability_block(
        self, true: ByVariable, false: ByVariable, occurs: bool = True
    ) -> Samples:
        """The probability for each sample, from arrays indexed by variable and then by sample.

        Without `occurs`, it is the complement.
        """
        from fdsl.engine.bdd.sample_blocks import probability_block

        return probability_block(self._built.diagram, self._built.roots[0], true, false, occurs)

    def polynomial(self, variables: Sequence[int]) -> Polynomial:
        """The probability, as a function of these variables that can be differentiated."""
        from fdsl.engine.bdd.slopes import Polynomial

        return Polynomial(self._built.diagram, self._built.roots[0], variables)

    def gradient(self, chances: Chances, moving: Sequence[int]) -> Gradient:
        """The probability and its derivatives, as these variables leave their `chances`."""
        from fdsl.engine.bdd.gradient import Gradient

        return Gradient(self._built.diagram, self._built.roots[0], chances, moving)

    @property
    def size(self) -> int:
        return len(self._built.diagram)

    @property
    def variables(self) -> list[int]:
        return self._logic.variables_under(self._root)

    def conditionals(self, chances: Chances) -> dict[int, Conditional]:
        """By index, for every variable under the root."""
        return conditionals(self._built, chances)

    @cached_property
    def cut_sets(self) -> Family:
        """The least sets of variables that make the root true when all the others are false."""
        return minimal_sets(self._built, coherent=self._logic.is_coherent(self._root))

    @cached_property
    def path_sets(self) -> Family:
        """The least sets of variables that, false, keep the root false when the others are true."""
        return minimal_sets(self._built, coherent=self._logic.is_coherent(self._root), paths=True)


def solve(logic: Logic, root: int, kernel: str | None = None) -> Solution:
    """`kernel` forces "python" or "numba". Both give the same numbers, to the last bit."""
    return Solution(logic, root, build(logic, [root], kernel))


def node_probabilities(
    logic: Logic, nodes: Sequence[int], chances: Chances, kernel: str | None = None
) -> list[float]:
    """The exact probability of each of `nodes`, from one diagram that they share."""
    built = build(logic, nodes, kernel, nested=True)
    true, _ = built.diagram.chances(chances)
    return [min(true[root], 1.0) for root in built.roots]


def cut_set_changes(
    logic: Logic, old_root: int, new_root: int, kernel: str | None = None
) -> tuple[Family, Family]:
    """The minimal cut sets gained, and those lost."""
    coherent = logic.is_coherent(old_root) and logic.is_coherent(new_root)
    return changed_sets(build(logic, [old_root, new_root], kernel), coherent=coherent)
