"""Shares the time limit among the steps of an analysis, so that a hard one cannot take it all."""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Iterable
from typing import NamedTuple

from fdsl.analysis.results import Unfinished
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic

# A turn that ends early loses the diagram that it was building, so the first round is short.
_FIRST_ROUND_SHARE = 1 / 8
_ENOUGH_FOR_AN_EASY_TREE = 1.0
_LONGEST_FIRST_TURN_SHARE = 1 / 8


class Step(NamedTuple):
    """`nodes` are the formulas that `work` solves, and `size` is a rough measure of its cost.

    A dynamic gate has no formula, and stands there by its name.
    """

    title: Unfinished
    nodes: frozenset[int | str]
    size: int
    work: Callable[[], None]


def take_turns(steps: Iterable[Step]) -> dict[Unfinished, Diagnostic]:
    """Do what the limits allow. Returns the steps that are left, each with the limit that it met.

    Steps that solve the same formulas take their turn together, in the order given.
    """
    steps = list(steps)
    by_nodes: dict[frozenset[int | str], deque[Step]] = {}
    for step in steps:
        by_nodes.setdefault(step.nodes, deque()).append(step)
    waiting = sorted(by_nodes.values(), key=lambda group: group[0].size)
    left: dict[Unfinished, Diagnostic] = {}
    seconds, is_first_round = _first_turn(len(waiting)), True
    while waiting:
        postponed: list[deque[Step]] = []
        for at, group in enumerate(waiting):
            rivals = len(waiting) - at - 1 + len(postponed) * is_first_round
            available = monitor.seconds_left()
            share = seconds if is_first_round else max(seconds, available / (rivals + 1))
            is_last = not rivals or share >= available
            if limit := _work_through(group, available if is_last else share):
                if is_last or limit.code != "time-limit":
                    left |= {step.title: limit for step in group}
                else:
                    postponed.append(group)
        waiting, seconds, is_first_round = postponed, 2 * seconds, False
    return {step.title: left[step.title] for step in steps if step.title in left}


def _first_turn(groups: int) -> float:
    available = monitor.seconds_left()
    least = min(_ENOUGH_FOR_AN_EASY_TREE, _LONGEST_FIRST_TURN_SHARE * available)
    return max(least, _FIRST_ROUND_SHARE * available / max(groups, 1))


def _work_through(group: deque[Step], seconds: float) -> Diagnostic | None:
    """Each step that is done leaves `group`. Returns the limit that stopped the rest."""
    try:
        with monitor.turn(seconds):
            while group:
                group[0].work()
                group.popleft()
    except monitor.LimitReached as limit:
        return limit.diagnostics[0]
    return None
