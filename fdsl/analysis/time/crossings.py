"""How often a formula turns true: the sum over its events of B⁺·w + B⁻·v."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from fdsl.analysis.time.timeline import States
from fdsl.analysis.workspace import Workspace
from fdsl.engine import Solution
from fdsl.engine.bdd.slopes import Polynomial
from fdsl.engine.cofactors import polarities, turning


class Crossings:
    """`variables` give the rows of `States`, and only the `changing` rows have intensities.

    An event that is only plain, or only negated, has one of B⁺ and B⁻: the slope of the formula's
    probability. Any other needs a diagram for each.
    """

    def __init__(
        self, workspace: Workspace, node: int, variables: Sequence[int], changing: Collection[int]
    ) -> None:
        self._workspace, self._node, self._variables = workspace, node, variables
        plain, negated = polarities(workspace.logic, node)
        self.negated = [row for row in changing if variables[row] in negated]
        self._both_ways = [row for row in self.negated if variables[row] in plain]

    @cached_property
    def _polynomial(self) -> Polynomial:
        return self._workspace.solution(self._node).polynomial(self._variables)

    def turning(self, row: int, state: bool) -> Solution:
        """Its probability is B⁺ for the state True, and B⁻ for False."""
        node = turning(self._workspace.logic, self._node, self._variables[row], state)
        return self._workspace.solution(node)

    @cached_property
    def _turnings(self) -> dict[tuple[int, bool], Polynomial]:
        ways = [(row, state) for row in self._both_ways for state in (True, False)]
        return {way: self.turning(*way).polynomial(self._variables) for way in ways}

    def _drift(self, states: States) -> Any:
        drift = states.failing.copy()
        drift[self.negated] = -states.restoring[self.negated]
        drift[self._both_ways] = 0
        return drift

    def _separately(self, states: States) -> Iterator[tuple[int, Any, Polynomial]]:
        for (row, state), polynomial in self._turnings.items():
            yield row, (states.failing if state else states.restoring)[row], polynomial

    def rate(self, states: States) -> Any:
        rate = self._polynomial.speed(states.true, states.false, self._drift(states))
        for _, intensity, polynomial in self._separately(states):
            rate += intensity * polynomial.value(states.true, states.false)
        return np.maximum(rate, 0)

    def parts(self, states: States) -> tuple[Any, Any]:
        """By row: the crossings that the event makes, and the slope of the others' by its Q."""
        drift = self._drift(states)
        _, birnbaum, slopes = self._polynomial.slopes(states.true, states.false, drift)
        own = birnbaum * drift
        for row, intensity, polynomial in self._separately(states):
            chance, its_slopes, _ = polynomial.slopes(states.true, states.false, None)
            own[row] += intensity * chance
            slopes += intensity * its_slopes
        return own, slopes
