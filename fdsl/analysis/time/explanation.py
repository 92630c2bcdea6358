"""The importance of each event, and the share of each cut set, in a figure over time."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from statistics import median
from typing import Any

import numpy as np

from fdsl.analysis.importance import fraction, worth
from fdsl.analysis.results import CutSet, CutSets, FigureImportance, JointImportance
from fdsl.analysis.time.measures import Frequencies, Measure
from fdsl.analysis.time.timeline import States
from fdsl.base import monitor
from fdsl.engine import Family
from fdsl.engine.bdd.slopes import Polynomial

# A figure that is left this small by a subtraction has lost its digits, and is found afresh.
_CANCELLED = 1e-5
_NOISE = 1e-12
_MOST_SETS_WEIGHED = 100_000


def _part(part: float, whole: float | None) -> float | None:
    """The whole, summed in another order, is still exactly 1."""
    share = fraction(part, whole)
    return 1.0 if share and abs(share - 1) < _NOISE else share


class Explanation:
    """Arrays have a row for each event of the measure's timeline."""

    def __init__(self, measure: Measure) -> None:
        self._measure, self._timeline = measure, measure.timeline
        self._solver, self._events = measure.timeline.solver, measure.timeline.events
        self._row = {index: row for row, index in enumerate(measure.timeline.variables)}
        self._frequencies = measure.along if isinstance(measure.along, Frequencies) else None

    def _mean(self, of: Any) -> Any:
        """Of each array that `of` gives for some states."""
        blocks = [[each @ weights for each in of(s)] for s, weights in self._measure.blocks()]
        return [sum(each) for each in zip(*blocks, strict=True)]

    @cached_property
    def _family(self) -> Family:
        return self._solver.solution(self._timeline.gate).cut_sets

    @cached_property
    def probabilities(self) -> dict[str, float]:
        (means,) = self._mean(lambda states: [states.true])
        return dict(zip(self._events, means.tolist(), strict=True))

    @cached_property
    def rates(self) -> dict[str, float]:
        """Those of the initiators, in a frequency."""
        if not self._frequencies:
            return {}
        (means,) = self._mean(lambda states: [states.failing])
        pairs = zip(self._timeline.sources.items(), means.tolist(), strict=True)
        return {name: rate for (name, source), rate in pairs if source.is_initiator}

    @property
    def levels(self) -> dict[str, float]:
        """The one number that stands for each event."""
        return self.probabilities | self.rates

    @cached_property
    def _over_sets(self) -> Polynomial:
        return self._family.polynomial(self._timeline.variables)

    @cached_property
    def _sums_of_sets(self) -> tuple[float, list[float]]:
        def sums(states: States) -> tuple[Any, Any]:
            total, slopes, bends = self._over_sets.slopes(states.true, states.false, states.failing)
            if states.failing is None:
                return total, states.true * slopes
            last = states.failing * slopes
            return last.sum(axis=0), last + states.true * bends

        total, by_event = self._mean(sums)
        return float(total), by_event.tolist()

    @property
    def first_term(self) -> float:
        return self._sums_of_sets[0]

    def importance(self, with_cut_sets: bool) -> dict[str, FigureImportance]:
        frequencies, timeline = self._frequencies, self._timeline
        if frequencies is None:
            polynomial = self._solver.solution(timeline.gate).polynomial(timeline.variables)

        def moves(states: States) -> list[Any]:
            """The figure, what goes with each event, what its certainty adds, and its own part."""
            if frequencies:
                own, slopes = frequencies.crossings.parts(states)
                lost, added = states.true * slopes + own, states.false * slopes - own
                return [own.sum(axis=0), lost, added, own]
            value, slopes, _ = polynomial.slopes(states.true, states.false, None)
            added = states.false * slopes
            return [value, states.true * slopes, added, states.true * (value + added)]

        whole, *by_event = self._mean(moves)
        whole, found = float(whole), {}
        total, in_sets = self._sums_of_sets if with_cut_sets else (None, [0.0] * len(self._events))
        held = self._held_true() if frequencies else set()
        rows = zip(self._events, in_sets, *(each.tolist() for each in by_event), strict=True)
        for name, in_its_sets, lost, added, own in rows:
            without, certain = whole - lost, whole + added
            if without < _CANCELLED * whole:
                without = self._measure.given([name], False)
            if certain < _CANCELLED * whole and name not in held:
                certain = self._measure.given([name], True)
            found[name] = FigureImportance(
                birnbaum=None if name in held else lost + added + 0.0,
                criticality=_part(lost, whole),
                diagnosis=None if frequencies else _part(own, whole),
                fussell_vesely=_part(in_its_sets, total),
                raw=None if name in held else worth(certain, whole),
                rrw=worth(whole, without),
                structural=None,
                barlow_proschan=_part(own, whole) if frequencies else None,
            )
        return found

    def joint(self, events: tuple[str, ...], with_cut_sets: bool) -> JointImportance:
        measure, whole = self._measure, self._measure.value
        rows = [self._row[self._solver.index[name]] for name in events]

        def other_sets(states: States) -> list[Any]:
            true, false, failing, _ = states.fixed(rows, False)
            if failing is None:
                return [self._over_sets.value(true, false)]
            return [self._over_sets.speed(true, false, failing)]

        total = self.first_term if with_cut_sets else None
        touching = max(total - float(self._mean(other_sets)[0]), 0.0) if total else 0.0
        without, certain = measure.given(events, False), measure.given(events, True)
        is_held = self._frequencies and (not certain or self._held_true().intersection(events))
        return JointImportance(
            events=events,
            fussell_vesely=_part(touching, total),
            criticality=fraction(whole - without, whole),
            raw=None if is_held else worth(certain, whole),
            rrw=worth(whole, without),
        )

    def _held_true(self) -> set[str]:
        """The events of which certainty says nothing: a top that is held true never occurs."""
        alone = self._family.sets(self._solver.chances.true, max_order=1)
        names = {self._solver.names[index] for each in alone for index in each}
        return names | {name for name, each in self._timeline.sources.items() if each.is_initiator}

    def cut_sets(self, at_the_instant: CutSets, top: int) -> CutSets:
        """The same family, with the figure's own shares and order."""
        listed = self.leading(self._family, top) if top else ()
        single_points = self.weighed(at_the_instant.single_points)
        return replace(at_the_instant, listed=listed, single_points=single_points)

    def weighed(self, cut_sets: Iterable[CutSet]) -> tuple[CutSet, ...]:
        """The same sets, in the figure's own mean and order."""
        sets = [[self._solver.index[name] for name in each.events] for each in cut_sets]
        return self._named(sets, self._means_of(sets))

    def leading(self, family: Family, top: int) -> tuple[CutSet, ...]:
        """Sets are tried by a bound on their means, until no other can be among the best."""
        count, wanted = family.count(), 4 * top
        bounds, scale = self._bounds(max([1, *family.by_order()]))
        while True:
            tried = family.most_probable(bounds, wanted)
            sets = [each for _, each in tried]
            means = self._means_of(sets)
            best = np.argsort(-means, kind="stable")[:top]
            is_settled = len(tried) >= count or means[best[-1]] * scale >= tried[-1][0]
            if is_settled or wanted >= _MOST_SETS_WEIGHED:
                return self._named([sets[at] for at in best], means[best])
            wanted *= 4

    def _bounds(self, power: int) -> tuple[list[float], float]:
        """By variable, numbers whose product over a set is at least `scale` times its mean.

        That is Hölder's inequality. For a frequency, s·p(C) is part of the product of Q + s·w.
        """
        scale = 1.0
        if self._frequencies:
            chances, rates = self._mean(lambda states: [states.true, states.failing])
            lives = [q / w for q, w in zip(chances, rates, strict=True) if q and w]
            scale = median(lives) / 2 if lives else 1 / (rates.max(initial=0) or 1)

        def size(states: States) -> Any:
            return states.true if states.failing is None else states.true + scale * states.failing

        peaks = np.max([size(states).max(axis=1) for states, _ in self._measure.blocks()], axis=0)
        unit = np.where(peaks > 0, peaks, 1)[:, None]
        (moments,) = self._mean(lambda states: [(size(states) / unit) ** power])
        norms = np.zeros(len(self._solver.index))
        norms[self._timeline.variables] = peaks * moments ** (1 / power)
        return norms.tolist(), scale

    def _means_of(self, sets: Sequence[Sequence[int]]) -> Any:
        means = np.zeros(len(sets))
        rows = [[self._row[index] for index in each] for each in sets]
        for states, weights in self._measure.blocks() if sets else ():
            for at, (first, *others) in ((at, each) for at, each in enumerate(rows) if each):
                monitor.checkpoint()
                product = states.true[first]
                rate = None if states.failing is None else states.failing[first]
                for row in others:
                    if rate is not None:
                        rate = rate * states.true[row] + product * states.failing[row]
                    product = product * states.true[row]
                means[at] += (product if rate is None else rate) @ weights
        means[[not each for each in rows]] = 0.0 if self._frequencies else 1.0
        return means

    def _named(self, sets: Iterable[Sequence[int]], means: Any) -> tuple[CutSet, ...]:
        names, uncounted, found = self._solver.names, self._solver.uncounted, []
        for variables, mean in zip(sets, means.tolist(), strict=True):
            # The last digits are noise, which must not decide the order of equal sets.
            mean, events = float(f"{mean:.12e}"), tuple(sorted(names[at] for at in variables))
            share = _part(mean, self.first_term)
            order = len(variables) - len(uncounted.intersection(variables))
            found.append(CutSet(events, mean, share, order))
        return tuple(sorted(found, key=lambda each: (-(each.probability or 0.0), each.events)))
