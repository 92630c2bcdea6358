"""One figure of one model under a set of actions, and bounds on where more actions could take it.

An action multiplies the probabilities of its events by a ratio r below 1. That is the same as
letting each of those events, when it occurs, be undone with probability 1 − r. So if w is the
probability that the top event and such an event both occur, the top event's probability P

- falls by at most Σ w·(1 − r), by the union bound;
- stays above P·exp(Σ w·ln r / P), by Jensen's inequality.

Both hold with negation too, and for the first term, where w sums the cut sets with the event.
Without negation, that sum also caps w in the first bound.
"""

from __future__ import annotations

from collections.abc import Sequence
from heapq import nlargest
from math import exp, fsum, inf, log
from typing import NamedTuple

from fdsl.analysis.figure_rules import RULES, value_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.improve.actions import Editor
from fdsl.analysis.improve.criticality import criticalities
from fdsl.analysis.improve.results import Action
from fdsl.analysis.results import Bounds
from fdsl.analysis.solver import Solver
from fdsl.engine import Chances
from fdsl.model import terms

_SLOW_COST = 200
_LEAST_COST = 50
_ROUNDING = 1e-13

Chain = Sequence[int]
"""Actions on the same events, by their place in the list of actions, in the order to take them."""


class Reading(NamedTuple):
    """`total` is the sum that the `weights` w are parts of.

    `capped` are the weights for the union bound. `slopes` are p·∂/∂p, which only guide the search.
    """

    value: float
    total: float
    weights: dict[int, float]
    capped: dict[int, float]
    slopes: dict[int, float]
    chances: Chances


class Gauge:
    """`cost` is the work of one reading. `falls`: no action can raise the figure."""

    def __init__(
        self, figures: Figures, editor: Editor, figure: terms.Figure, actions: Sequence[Action]
    ) -> None:
        self._solver = solver = figures.solver
        self._options = figures.options
        self._editor, self._figure, self._actions = editor, figure, actions
        under = set(solver.events_under(figure.gate))
        self.variables = [
            [solver.index[event] for event in editor.chances([action]) if event in under]
            for action in actions
        ]
        self.ratios = [min(editor.ratios(action)) for action in actions]
        self._is_dynamic = figures.model.is_dynamic(figure.gate)
        self._at = None if self._is_dynamic else RULES[figure.field].at
        self._is_sum = bool(self._at) and figure.kind.needs_cut_sets
        self._is_exact = bool(self._at) and not self._is_sum
        # A trigger that becomes rarer can put failures in the order that a gate waits for.
        is_monotone = figure.kind.monotone and not self._is_dynamic
        is_plain = is_monotone and (bool(self._at) or not any(map(self._varies, actions)))
        self.falls = is_plain and (self._is_sum or solver.is_coherent(figure.gate))
        places = (
            under if self._is_dynamic else solver.logic.places_under([solver.node(figure.gate)])
        )
        size = _LEAST_COST + len(places)
        self.cost = size + len(solver.index) // 20
        if not self._at:
            self.cost = _SLOW_COST * size + len(solver.index)

    def _varies(self, action: Action) -> bool:
        """A coefficient that is uncertain, or moves with time, may lie below its best answer."""
        factors = (self._editor.factor(name, action.coefficient) for name in action.affects)
        return any(each and not isinstance(each.term, terms.Constant) for each in factors)

    def read(self, chosen: Sequence[int]) -> Reading:
        chances = self._chances(chosen)
        # The stated instant may tell nothing, as just after a test; a dynamic gate has no diagram.
        if self._figure.kind.timed or self._is_dynamic:
            figures = self._figures_with(chosen)
            value, found = value_of(figures, self._figure), criticalities(figures, self._figure)
            shares = {self._solver.index[name]: share for name, share in found.items()}
            return Reading(value, 1.0, shares, shares, shares, chances)
        p, solution = chances.true, self._solver.solution(self._figure.gate)
        value = self._value(chosen, chances)
        if self._is_sum:
            weights = solution.cut_sets.first_term_by_variable(p)
            total = solution.cut_sets.first_term(p)
            return Reading(value, total, weights, weights, weights, chances)
        given = solution.conditionals(chances)
        weights = {variable: p[variable] * each.given_true for variable, each in given.items()}
        slopes = {variable: p[variable] * each.birnbaum for variable, each in given.items()}
        total = value if self._is_exact else solution.probability(chances)
        capped = weights
        if self.falls and self._is_exact:
            sums = solution.cut_sets.first_term_by_variable(p)
            capped = {variable: min(each, sums[variable]) for variable, each in weights.items()}
        return Reading(value, total, weights, capped, slopes, chances)

    def promise(self, reading: Reading, action: int) -> float:
        """About what share of the figure the action would take off."""
        slope = fsum(reading.slopes[each] for each in self.variables[action])
        return slope * (1 - self.ratios[action]) / reading.total if reading.total else 0.0

    def after_some(self, reading: Reading, chains: Sequence[Chain], most: int) -> Bounds:
        """Bounds on the figure after at most `most` more actions, from the heads of the chains."""
        upper = reading.value if self.falls else inf
        if not self._at or not reading.total:
            return Bounds(0.0, upper)
        drops, logarithms = [], []
        for chain in chains:
            variables = self.variables[chain[0]]
            weight = fsum(reading.weights[each] for each in variables)
            left = fsum(reading.capped[each] for each in variables)
            for action in chain:
                drops.append(left * (1 - self.ratios[action]))
                logarithms.append(-weight * log(self.ratios[action]))
                left *= self.ratios[action]
        total = reading.total
        lowest = max(
            total - fsum(nlargest(most, drops)),
            total * exp(-fsum(nlargest(most, logarithms)) / total),
        )
        # The min-cut upper bound falls by no more than the first term does.
        return Bounds(max(lowest - (total - reading.value) - _ROUNDING * total, 0.0), upper)

    def after_any(self, reading: Reading, all_taken: Sequence[int]) -> Bounds:
        """Bounds on the figure with any actions from those of the reading up to `all_taken`."""
        last = self._chances(all_taken)
        if self.falls:
            return Bounds(self._value(all_taken, last), reading.value)
        if not self._is_exact:
            return Bounds(0.0, 1.0 if self._figure.kind.probability else inf)
        # Every path through the diagram weighs least with each chance at its least, and so on.
        now, solution = reading.chances, self._solver.solution(self._figure.gate)
        lower = solution.probability(Chances(last.true, now.false))
        upper = solution.probability(Chances(now.true, last.false))
        return Bounds(lower * (1 - _ROUNDING), upper * (1 + _ROUNDING))

    def _chances(self, chosen: Sequence[int]) -> Chances:
        return self._solver.chances_with(self._editor.chances(self._actions[i] for i in chosen))

    def _value(self, chosen: Sequence[int], chances: Chances) -> float:
        if self._at:
            return self._at(self._solver.solution(self._figure.gate), chances)
        return value_of(self._figures_with(chosen), self._figure)

    def _figures_with(self, chosen: Sequence[int]) -> Figures:
        model = self._editor.model_with(self._actions[i] for i in chosen)
        return Figures(Solver(model, self._solver.workspace), self._options)
