"""A smallest set of actions that meets some goals: a greedy answer, then branch and bound.

The budget counts work, not seconds, so every machine gives the same answer.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from fdsl.analysis.improve.gauges import Chain
from fdsl.analysis.improve.goals import Goal, Readings
from fdsl.analysis.improve.results import Action
from fdsl.base import monitor

BUDGET = 1_000_000
_SINGLE_STEPS = 16


class Found(NamedTuple):
    """`chosen` is None if no set was found. `proven`: none is smaller, or none exists."""

    chosen: tuple[int, ...] | None
    proven: bool


class _State(NamedTuple):
    """The actions taken, the readings with them, and what may still be taken."""

    chosen: tuple[int, ...]
    readings: list[Readings] | None
    chains: list[Chain]


class Search:
    def __init__(self, goals: Sequence[Goal], actions: Sequence[Action], budget: int) -> None:
        self._goals, self._actions, self._budget = goals, actions, budget
        self._gauges = [gauge for goal in goals for gauge in goal.gauges.values()]
        self._cost = sum(goal.cost for goal in goals)
        self._only_gains = all(goal.only_gains for goal in goals)

    def smallest(self) -> Found:
        if not self._actions:
            return Found(None, True)
        chains = self._chains()
        start = self._read(())
        root = _State((), start, chains)
        if not self._might_hold_after_any(root, start):
            return Found(None, True)
        best = self._greedy(chains, start)
        pending = [root]
        while pending:
            if self._budget <= 0 and pending[-1] is not root:
                return Found(best, False)
            state = pending.pop()
            room = len(self._actions) if best is None else len(best) - 1 - len(state.chosen)
            if room < 0:
                continue
            readings = state.readings or self._read(state.chosen)
            if self._holds(readings):
                best = state.chosen
            elif room and state.chains and self._might_hold(state, readings, room):
                pending += self._branches(state, readings)
        return Found(best, True)

    def _chains(self) -> list[Chain]:
        """Of the actions on one event, a smallest set need only consider the strongest first."""
        alike: dict[tuple[str, ...], list[int]] = {}
        for index, action in enumerate(self._actions):
            alike.setdefault(action.affects, []).append(index)
        chains: list[Chain] = []
        for each in alike.values():
            each.sort(key=lambda index: [gauge.ratios[index] for gauge in self._gauges])
            is_ordered = self._only_gains and all(
                gauge.ratios[first] <= gauge.ratios[second]
                for gauge in self._gauges
                for first, second in pairwise(each)
            )
            chains += [each] if is_ordered else [[index] for index in each]
        return chains

    def _read(self, chosen: Sequence[int]) -> list[Readings]:
        self._spend(self._cost)
        return [goal.read(chosen) for goal in self._goals]

    def _spend(self, work: int) -> None:
        monitor.checkpoint()
        self._budget -= work

    def _holds(self, readings: list[Readings]) -> bool:
        return all(goal.holds(each) for goal, each in zip(self._goals, readings, strict=True))

    def _failing(self, readings: list[Readings]) -> list[tuple[Goal, Readings]]:
        pairs = zip(self._goals, readings, strict=True)
        return [(goal, each) for goal, each in pairs if not goal.holds(each)]

    def _might_hold(self, state: _State, readings: list[Readings], room: int) -> bool:
        failing = self._failing(readings)
        self._spend(len(failing) * sum(map(len, state.chains)))
        if not all(goal.might_hold_after_some(each, state.chains, room) for goal, each in failing):
            return False
        # Taking a chain's head leaves the best case as it was; only giving a chain up lowers it.
        return state.readings is None or self._might_hold_after_any(state, readings)

    def _might_hold_after_any(self, state: _State, readings: list[Readings]) -> bool:
        all_taken = [*state.chosen, *(action for chain in state.chains for action in chain)]
        failing = self._failing(readings)
        self._spend(sum(goal.cost + len(all_taken) for goal, _ in failing))
        return all(goal.might_hold_after_any(each, all_taken) for goal, each in failing)

    def _branches(self, state: _State, readings: list[Readings]) -> list[_State]:
        """Give up the most promising chain; or, to be tried first, take its head."""
        failing, heads = self._failing(readings), (chain[0] for chain in state.chains)
        promises = [sum(goal.promise(each, head) for goal, each in failing) for head in heads]
        at = promises.index(max(promises))
        (head, *rest), others = state.chains[at], state.chains[:at] + state.chains[at + 1 :]
        return [
            _State(state.chosen, readings, others),
            _State((*state.chosen, head), None, [rest, *others] if rest else others),
        ]

    def _greedy(self, chains: list[Chain], readings: list[Readings]) -> tuple[int, ...] | None:
        """The most promising actions until the goals hold, in batches that grow with the set."""
        chosen: list[int] = []
        while not self._holds(readings):
            done = len(chosen)
            chosen += self._most_promising(chains, readings)[: 1 + done // _SINGLE_STEPS]
            if len(chosen) == done:
                return None
            taken = set(chosen[done:])
            chains = [rest for chain in chains if (rest := [a for a in chain if a not in taken])]
            readings = self._read(chosen)
            if len(chosen) > done + 1 and self._holds(readings):
                return self._trimmed(chosen, done)
        return tuple(chosen)

    def _most_promising(self, chains: Sequence[Chain], readings: list[Readings]) -> list[int]:
        """Each action is judged on what those before it in its chain would leave."""
        failing, promises = self._failing(readings), {}
        for chain in chains:
            left = 1.0
            for action in chain:
                promises[action] = left * sum(goal.promise(each, action) for goal, each in failing)
                left *= min(gauge.ratios[action] for gauge in self._gauges)
        useful = [action for action, each in promises.items() if each > 0 or self._only_gains]
        return sorted(useful, key=lambda action: -promises[action])

    def _trimmed(self, chosen: list[int], too_few: int) -> tuple[int, ...]:
        """As much of the last batch as is needed."""
        enough = bisect_left(
            range(len(chosen)), True, too_few + 1, key=lambda n: self._holds(self._read(chosen[:n]))
        )
        return tuple(chosen[:enough])
