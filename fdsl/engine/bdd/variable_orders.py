"""Orders of a module's inputs, from the top of the diagram down. Its size hangs on the order."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Container, Iterator

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.modules import Module

_FEW_INPUTS = 12
_MOST_SUPPORT_BITS = 10**7
_WIDEST_TO_RANK_AGAIN = 256
_FLOW_ROUNDS = 24
_PULLS = 5


def candidate_orders(graph: Graph, module: Module) -> Iterator[list[int]]:
    """Orders to try, the likeliest to do well first. Each is worked out only when asked for."""
    shape = _Shape(graph, module)
    inputs = len(shape.inputs)
    if inputs > _FEW_INPUTS and inputs * len(shape.children) <= _MOST_SUPPORT_BITS:
        yield shape.most_known_first()
        yield shape.pulled_together(shape.greatest_flow_first())
        yield shape.depth_first_by_flow()
    else:
        yield shape.depth_first_by_flow()
        yield shape.pulled_together(shape.greatest_flow_first())
        yield shape.lightest_first()
    yield shape.heaviest_first()
    from fdsl.engine.bdd.sweeping_orders import sweeping_orders  # Few modules come this far.

    yield from sweeping_orders(shape.children, shape.tops)


class _Shape:
    """A module's wiring. A gate weighs as much as its children, and shares its flow among them."""

    def __init__(self, graph: Graph, module: Module) -> None:
        self.children = {
            gate: [literal >> 1 for literal in graph.operands[gate] if literal > 1]
            for gate in module.gates
        }
        self.tops = [literal >> 1 for literal in module.tops if literal > 1]
        self.flow = self._flows(without=())
        self.inputs = [number for number in self.flow if number not in self.children]
        self.weight = dict.fromkeys(self.inputs, 1.0)
        for gate, children in self.children.items():
            self.weight[gate] = sum([self.weight[child] for child in children])

    def depth_first_by_flow(self) -> list[int]:
        return self._depth_first(lambda x: (-self.flow[x], self.weight[x]))

    def lightest_first(self) -> list[int]:
        return self._depth_first(lambda x: (self.weight[x], -self.flow[x]))

    def heaviest_first(self) -> list[int]:
        return self._depth_first(lambda x: (-self.weight[x], -self.flow[x]))

    def most_known_first(self) -> list[int]:
        """Depth first, always into the child with the greatest share of its inputs placed."""
        support = {number: 1 << place for place, number in enumerate(self.inputs)}
        for gate, children in self.children.items():
            bits = 0
            for child in children:
                bits |= support[child]
            support[gate] = bits
        unplaced = (1 << len(self.inputs)) - 1

        def rank(x: int) -> tuple[float, float, float]:
            unknown = (support[x] & unplaced).bit_count() / (support[x].bit_count() or 1)
            return unknown, -self.flow[x], self.weight[x]

        order = []
        stack = [sorted(self.tops, key=rank, reverse=True)]
        while stack:
            choices = stack[-1]
            if not choices:
                stack.pop()
                continue
            if 1 < len(choices) <= _WIDEST_TO_RANK_AGAIN:
                choices.sort(key=rank, reverse=True)
            number = choices.pop()
            if not support[number] & unplaced:
                continue
            if number in self.children:
                checkpoint()
                stack.append(sorted(self.children[number], key=rank, reverse=True))
            else:
                order.append(number)
                unplaced ^= support[number]
        return order

    def greatest_flow_first(self) -> list[int]:
        """Place the inputs with the most flow, take them out, and share it anew (Minato, 1990)."""
        order: list[int] = []
        gone: set[int] = set()
        each_round = len(self.inputs) // _FLOW_ROUNDS + 1
        while len(order) < len(self.inputs):
            flow = self._flows(without=gone)
            left = [number for number in self.inputs if number not in gone]
            order += sorted(left, key=flow.__getitem__, reverse=True)[:each_round]
            gone.update(order[-each_round:])
            for gate, children in self.children.items():
                if gone.issuperset(children):
                    gone.add(gate)
        return order

    def pulled_together(self, order: list[int]) -> list[int]:
        """Move everything towards the centres of the gates that it is in (FORCE; Aloul, 2003)."""
        place: dict[int, float] = {number: at for at, number in enumerate(order)}
        nets: dict[int, list[int]] = defaultdict(list)
        for gate, children in self.children.items():
            place[gate] = sum([place[child] for child in children]) / (len(children) or 1)
            for member in (gate, *children):
                nets[member].append(gate)
        for _ in range(_PULLS):
            checkpoint()
            centre = {
                gate: (place[gate] + sum([place[child] for child in children]))
                / (len(children) + 1)
                for gate, children in self.children.items()
            }
            pulled = {x: sum([centre[net] for net in nets[x]]) / (len(nets[x]) or 1) for x in place}
            place = {x: at for at, x in enumerate(sorted(pulled, key=pulled.__getitem__))}
        return sorted(order, key=place.__getitem__)

    def _flows(self, without: Container[int]) -> dict[int, float]:
        checkpoint()
        flow = defaultdict(float, dict.fromkeys(self.tops, 1.0))
        for gate, children in reversed(self.children.items()):
            if without:
                children = [child for child in children if child not in without]
            share = flow[gate] / (len(children) or 1)
            for child in children:
                flow[child] += share
        return flow

    def _depth_first(self, rank: Callable[[int], tuple[float, float]]) -> list[int]:
        order = []
        seen = set()
        waiting = sorted(self.tops, key=rank)[::-1]
        while waiting:
            number = waiting.pop()
            if number not in seen:
                seen.add(number)
                if number in self.children:
                    waiting += sorted(self.children[number], key=rank)[::-1]
                else:
                    order.append(number)
        checkpoint()
        return order
