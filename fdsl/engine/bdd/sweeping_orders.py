"""Orders that cross a module from end to end, for networks, ladders and rows of like parts."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from heapq import heappop, heappush

from fdsl.base.monitor import checkpoint

_STEPS_WORTH_A_PLACE = 32
_NEIGHBOURS_OF_A_HUB = 6
# A diagram can double with each place in the front.
_WIDEST_FRONT = 24
_ABOVE_THE_TOPS = -1


def sweeping_orders(children: Mapping[int, Sequence[int]], tops: list[int]) -> Iterator[list[int]]:
    """Down from the top, between the farthest ends, and up to the top: those that stay narrow."""
    wiring = _Wiring({**children, _ABOVE_THE_TOPS: tops})
    deepest = wiring.farthest_from(_ABOVE_THE_TOPS)
    one_end = wiring.farthest_from(deepest)
    for start, end in (
        (_ABOVE_THE_TOPS, deepest),
        (one_end, wiring.farthest_from(one_end)),
        (deepest, _ABOVE_THE_TOPS),
    ):
        if order := wiring.sweep(start, end):
            yield order


class _Wiring:
    """Gates and inputs as a graph without directions."""

    def __init__(self, gates: Mapping[int, Sequence[int]]) -> None:
        self._gates = gates
        self._known: dict[int, dict[int, int]] = {}
        self._neighbours: dict[int, list[int]] = defaultdict(list)
        for gate, operands in gates.items():
            self._neighbours[gate] += operands
            for operand in operands:
                self._neighbours[operand].append(gate)

    def farthest_from(self, start: int) -> int:
        steps = self._steps(start)
        return max(steps, key=steps.__getitem__)

    def _steps(self, start: int) -> dict[int, int]:
        """By ways that shun hubs: wide gates and common inputs join what lies far apart."""
        checkpoint()
        steps = self._known.setdefault(start, {})
        waiting = [(0, 0, start)]
        while waiting:
            toll, taken, number = heappop(waiting)
            if number not in steps:
                steps[number], near = taken, self._neighbours[number]
                toll += 1 + (len(near) // _NEIGHBOURS_OF_A_HUB) ** 3
                for each in near:
                    if each not in steps:
                        heappush(waiting, (toll, taken + 1, each))
        return steps

    def sweep(self, start: int, end: int) -> list[int] | None:
        """Always take what adds least to the front of those met and not yet taken (Sloan, 1986)."""
        neighbours, behind, ahead = self._neighbours, self._steps(start), self._steps(end)
        cost = {
            number: behind[number] - ahead[number] + _STEPS_WORTH_A_PLACE * len(near)
            for number, near in neighbours.items()
        }
        met: dict[int, None] = {}
        waiting = [(0, start)]
        while waiting:
            _, taken = heappop(waiting)
            if cost.pop(taken, None) is None:
                continue
            checkpoint()
            for number in (taken, *neighbours[taken]):
                if number not in met:
                    met[number] = None
                    for each in filter(cost.__contains__, (number, *neighbours[number])):
                        cost[each] -= _STEPS_WORTH_A_PLACE
                        heappush(waiting, (cost[each], each))
            if len(met) + len(cost) - len(neighbours) > _WIDEST_FRONT:
                return None
        return [number for number in met if number not in self._gates]
