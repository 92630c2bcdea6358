"""A figure over time as a weighted mean, over instants, of a probability or a frequency."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from functools import cached_property
from typing import Any

import numpy as np

from fdsl.analysis.blocks import probabilities
from fdsl.analysis.time.crossings import Crossings
from fdsl.analysis.time.quadrature import Instants, Summary, TooManyJumps, summarise
from fdsl.analysis.time.timeline import Draws, States, Timeline
from fdsl.base import limits
from fdsl.base.diagnostics import ModelError, mistake
from fdsl.laws.hidden_failures import SAME_INSTANT
from fdsl.model import terms
from fdsl.model.event_laws import schedule_of, time_laws_under
from fdsl.model.running_clock import following, moves

_MOST_LOST_AT_A_POLE = 1e-7
_ROUNDING = 1e-12


class Probabilities:
    """A gate's probability along a timeline. A `node` stands in for the gate's own logic."""

    flowing = False

    def __init__(self, timeline: Timeline) -> None:
        self.timeline = timeline
        self.node = timeline.solver.node(timeline.gate)

    def of(self, states: States, node: int | None = None, occurs: bool = True) -> Any:
        timeline = self.timeline
        solution = timeline.solver.workspace.solution(self.node if node is None else node)
        return probabilities(solution, timeline.variables, states.true, states.false, occurs)

    def states(self, times: Any, draws: Draws | None = None) -> States:
        return self.timeline.states(times, self.flowing, draws)

    def at(self, times: Any, occurs: bool = True) -> Any:
        chunks = self.timeline.chunks(len(times))
        return np.concatenate([self.of(self.states(times[c]), occurs=occurs) for c in chunks])

    def summary(
        self, most_instants: int = limits.TEST_INSTANTS, occurs: bool = True, **accuracy: Any
    ) -> Summary:
        """Without `occurs`, it is that of the probability less 1."""
        timeline, sign = self.timeline, 1 if occurs else -1
        if not timeline.moving:
            only = Instants.evenly([timeline.end])
            value = sign * float(self.at(only.times, occurs)[0])
            return Summary(value, value, 0.0, only, (only.times[:0], only.times[:0]))
        try:
            jumps = timeline.jumps(most_instants)
            accuracy = {"transients": timeline.has_transients} | accuracy
            return summarise(lambda t: sign * self.at(t, occurs), timeline.end, *jumps, **accuracy)
        except TooManyJumps as fault:
            raise timeline.refusal("analysis.limit.instants", most=most_instants) from fault


class Frequencies(Probabilities):
    """The rate at which a gate turns true. It refuses whatever leaves that rate unknown."""

    flowing = True

    def __init__(self, timeline: Timeline, figure: terms.Figure) -> None:
        super().__init__(timeline)
        self._figure = figure
        sources, stated = timeline.sources, timeline.solver.stated
        for name in sources:
            self._check_source(name)
        laws = {row: each.law for row, each in enumerate(sources.values()) if each.law}
        if not laws and self.node != timeline.solver.logic.FALSE:
            raise self._refusal("no_intensity")
        self.changing = list(laws)
        self.crossings = self._crossings(self.node)
        self._at_once = []
        for row in self.crossings.negated:
            if sources[timeline.events[row]].is_initiator:
                self._check_not_negated(row)
            elif stated.law(laws[row]).intensities().at_once:
                self._at_once.append(row)
        self._falls = {row: self.crossings.turning(row, False) for row in self._at_once}

    def _crossings(self, node: int) -> Crossings:
        timeline = self.timeline
        return Crossings(timeline.solver.workspace, node, timeline.variables, self.changing)

    def _refusal(self, cause: str, **values: Any) -> ModelError:
        gate = self.timeline.gate
        key = f"analysis.bad-frequency.{cause}"
        return mistake(key, self._figure.span, subject=gate, gate=gate, **values)

    def _check_source(self, name: str) -> None:
        timeline = self.timeline
        source, model = timeline.sources[name], timeline.model
        constants = [source.share, source.term]
        if law := source.law:
            if timeline.solver.stated.law(law).intensities is None:
                raise self._refusal("arithmetic", name=name)
            given = zip(law.names, law.arguments, strict=True)
            others = [term for each, term in given if each != "time"]
            constants[1:] = [term for term in others if term not in schedule_of(law)]
        elif any(time_laws_under(model, [name])):
            raise self._refusal("arithmetic", name=name)
        if any(moves(term, timeline.moving) for term in constants):
            raise self._refusal("formula", name=name, over=timeline.over)

    def _check_not_negated(self, row: int) -> None:
        if self.crossings.turning(row, False).cut_sets.count():
            raise self._refusal("negated_initiator", name=self.timeline.events[row])

    def states(self, times: Any, draws: Draws | None = None) -> States:
        states, timeline = super().states(times, draws), self.timeline
        for row in np.flatnonzero(~np.isfinite(states.failing).all(axis=1)).tolist():
            raise self._refusal("infinite", name=timeline.events[row])
        for row, fall in self._falls.items():
            if probabilities(fall, timeline.variables, states.true, states.false).any():
                raise self._refusal("instant_repair", name=timeline.events[row])
        return states

    def of(self, states: States, node: int | None = None, occurs: bool = True) -> Any:
        return (self.crossings if node is None else self._crossings(node)).rate(states)

    def summary(
        self, most_instants: int = limits.TEST_INSTANTS, occurs: bool = True, **accuracy: Any
    ) -> Summary:
        """An intensity may have a pole where wear starts, if next to nothing lies at the pole."""
        found = super().summary(most_instants, **{"climbs": False} | accuracy)
        if (
            not found.mean
            and not Probabilities(self.timeline).at(found.instants.times, False).any()
        ):
            raise self._refusal("held_true")
        if self.timeline.moving:
            before, after = found.jumps
            start = found.instants.times.min()
            starts, skipped = np.append(start, after), np.append(start, after - before)
            lost = self.at(starts) * skipped
            if lost.max() > _MOST_LOST_AT_A_POLE * found.mean * self.timeline.end:
                row = self.states(starts[[lost.argmax()]]).failing.argmax()
                raise self._refusal("infinite", name=self.timeline.events[row])
        return found


class Measure:
    """One figure: its `value` is the mean of `along` over its `instants`."""

    def __init__(
        self, figure: terms.Figure, along: Probabilities, instants: Instants, value: float | None
    ) -> None:
        self.figure, self.along, self.instants = figure, along, instants
        self.timeline = along.timeline
        self.value = self.mean() if value is None else value

    @property
    def is_an_integral(self) -> bool:
        return bool(self.timeline.moving) and self.figure.field in ("average", "frequency")

    @cached_property
    def _only_block(self) -> States:
        return self.along.states(self.instants.times)

    def blocks(self) -> Iterator[tuple[States, Any]]:
        """The states at its instants, and their weights, a few at a time."""
        times, weights = self.instants
        chunks = self.timeline.chunks(len(times))
        for chunk in chunks:
            states = self._only_block if len(chunks) == 1 else self.along.states(times[chunk])
            yield states, weights[chunk]

    def mean(self, node: int | None = None, occurs: bool = True) -> float:
        return math.fsum(self.along.of(s, node, occurs) @ weights for s, weights in self.blocks())

    def covers(self, node: int) -> bool:
        """Whether its events are all under the gate. A house may have cut some off."""
        return set(self.timeline.variables).issuperset(
            self.timeline.solver.logic.variables_under(node)
        )

    def mean_probability(self, node: int) -> float:
        along = Probabilities(self.timeline)
        return math.fsum(along.of(states, node) @ weights for states, weights in self.blocks())

    def given(self, events: Collection[str], state: bool) -> float:
        """The figure with these events always true, or always false."""
        rows = [row for row, name in enumerate(self.timeline.events) if name in events]
        return math.fsum(self.along.of(s.fixed(rows, state)) @ w for s, w in self.blocks())


def mission_ends(timeline: Timeline, figure: terms.Figure) -> Instants:
    """F, 2F, …, NF."""
    length, model, over = dict(figure.arguments)["length"], timeline.model, timeline.over
    gate, span = timeline.gate, figure.span
    if isinstance(length, str):
        if over and length in following(model, over, [length]):
            raise mistake(
                "analysis.bad-mission.follows", span, subject=gate, name=length, over=over
            )
        length = model.lets[length].value
    count = timeline.end / length * (1 + _ROUNDING) if length > 0 else 0
    values = {"subject": gate, "length": length, "over": over, "end": timeline.end}
    if not count >= 1:
        raise mistake("analysis.bad-mission.none_fits", span, **values)
    if count >= limits.MISSIONS + 1:
        raise mistake("analysis.limit.missions", span, most=limits.MISSIONS, **values)
    ends = np.arange(1, int(count) + 1) * length
    # A test that is written with `mod` also comes after the reading.
    wraps = any(isinstance(p, terms.Apply) and p.function == "mod" for p in timeline.moving_parts())
    return Instants.evenly(ends * (1 - SAME_INSTANT) if wraps else ends)
