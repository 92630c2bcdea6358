"""One dynamic part with its numbers: the joint distribution of the nodes that the rest reads."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Hashable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import Any

from fdsl.base import limits
from fdsl.base.dynamic_net import EVENT, NONE, PRIORITIES, TRIGGER, VOTE, Life, Node
from fdsl.engine.chains.markov_chain import Chain, Flows, explore, flows_of
from fdsl.engine.chains.open_orders import extreme_chance
from fdsl.engine.chains.state_keys import Keys
from fdsl.engine.chains.stepping import Outline, Stepper
from fdsl.engine.chains.uniformisation import chances_at, settling_time

Distribution = Sequence[Any]
"""The chance of each of a part's `patterns`."""

_MOST_EVENTS_WORTH_A_CHAIN = 16
_SPARE_STATES = 25_000
_FEW_STATES = 200
_LEAST_BY_SUBTRACTION = 0.05
_AGELESS = Life()
_LAST_HAZARD = 50.0


class NotIndependent(Exception):
    """Its argument is the slot of a Weibull life in a part that needs a chain."""


class Store:
    """What has been worked out, so that equal parts are solved once."""

    def __init__(self) -> None:
        self.chains: dict[Outline, Chain] = {}
        self.found: dict[Hashable, Any] = {}
        self._allowance: int | None = None

    def chain(self, outline: Outline) -> Chain:
        if outline in self.chains:
            return self.chains[outline]
        if self._allowance is None:
            chain = explore(outline, limits.CHAIN_STATES)
        else:
            share = self._allowance // 2  # It is lost if the chain turns out too large.
            self._allowance -= share
            chain = explore(outline, share + _FEW_STATES)
            self._allowance += max(share - chain.visited, 0)
        self.chains[outline] = chain
        return chain

    @contextmanager
    def sparingly(self) -> Iterator[None]:
        """For figures that can be done without. A chain past their allowance is `TooLarge`."""
        self._allowance = _SPARE_STATES + 3 * sum(each.visited for each in self.chains.values())
        try:
            yield
        finally:
            self._allowance = None


class Part:
    """`members` are in the order of the outline's nodes, and `lives` by the outline's slots.

    Slots with equal lives share one slot in the outline, unless their `marks` differ.
    """

    def __init__(
        self,
        store: Store,
        nodes: Sequence[Node],
        members: Sequence[int],
        outputs: Sequence[int],
        lives: Mapping[int, Life],
        marks: Mapping[int, Hashable] | None = None,
    ) -> None:
        self.store, self.outputs = store, outputs
        self._nodes, self._given = nodes, lives
        self.members = _inputs_first(nodes, [*outputs, *members])
        self.slots: dict[int, int] = {}
        self.lives: list[Life] = []
        places = {each: place for place, each in enumerate(self.members)} | {NONE: NONE}
        placed = places.__getitem__
        classes: dict[Hashable, int] = {}
        made = []
        for kind, inputs, count, slot, causes, head in map(nodes.__getitem__, self.members):
            life = lives.get(slot, _AGELESS)
            if kind == EVENT:
                count, slot = life.stages, NONE if _is(life.rate, 0) else slot
                if slot == NONE or _is(life.dormancy, 1):
                    head = NONE
                elif head == NONE:
                    life = Life(life.rate, 1.0, *life[2:])
            if slot != NONE:
                label = kind, (marks or {}).get(slot), _label(life)
                if label not in classes:
                    classes[label] = len(self.lives)
                    self.lives.append(life)
                self.slots[slot] = classes[label]
                slot = classes[label]
            inputs, causes = tuple(map(placed, inputs)), tuple(map(placed, causes))
            made.append(Node(kind, inputs, count, slot, causes, placed(head)))
        cold = frozenset(at for at, life in enumerate(self.lives) if _is(life.dormancy, 0))
        self.outline = Outline(tuple(made), tuple([places[each] for each in outputs]), cold)

    def with_only(self, slots: Collection[int], outputs: Sequence[int]) -> Part:
        """Nothing else can fail in it, and its one output is that all of these have failed."""
        lives = {s: self._given[s] if s in slots else Life(chance=0.0) for s in self.slots}
        nodes = [*self._nodes, Node(VOTE, tuple(outputs), len(outputs))]
        return Part(self.store, nodes, self.members, [len(nodes) - 1], lives)

    def _apart(self, marks: Mapping[int, Hashable]) -> Part:
        return Part(self.store, self._nodes, self.members, self.outputs, self._given, marks)

    @cached_property
    def chain(self) -> Chain | None:
        """None where integrals serve."""
        worn = [slot for slot, own in self.slots.items() if self.lives[own].shape is not None]
        if (worn or len(self.slots) > _MOST_EVENTS_WORTH_A_CHAIN) and self._is_a_tree():
            return None
        if worn:
            raise NotIndependent(worn[0])
        return self.store.chain(self.outline)

    def _is_a_tree(self) -> bool:
        """Of votes and priority gates, over events of one stage, with nothing used twice."""
        nodes = self.outline.nodes
        used = [*self.outline.outputs, *(each for node in nodes for each in node.inputs)]
        fits = (
            kind in PRIORITIES or (kind == VOTE and needed > 0) or (kind, needed) == (EVENT, 1)
            for kind, _, needed, *_ in nodes
        )
        return len(self.outputs) == 1 and sorted(used) == list(range(len(nodes))) and all(fits)

    @property
    def is_open(self) -> bool:
        """Whether the order of pending dependencies may change its distribution."""
        return self.chain is not None and self.chain.is_open

    @property
    def patterns(self) -> list[int]:
        return [0, 1] if self.chain is None or self.chain.is_open else self.chain.patterns

    def ends(self, time: float, lives: Sequence[Life] | None = None) -> list[Distribution]:
        """The distribution. With an open order, where the output is least and most likely."""
        lives = tuple(lives or self.lives)
        if self.chain is None or not self.chain.is_open:
            return [[chance for (chance,) in self.at_times((time,), lives)]]
        if (key := (self.outline, lives, time)) not in self.store.found:
            ends = []
            for pick, opposite in ((min, max), (max, min)):
                failed = extreme_chance(self.chain, lives, time, pick, True)
                working = 1 - failed
                if working < _LEAST_BY_SUBTRACTION:
                    working = extreme_chance(self.chain, lives, time, opposite, False)
                ends.append([working, failed])
            self.store.found[key] = ends
        found: list[Distribution] = self.store.found[key]
        return found

    def at_times(self, times: tuple[float, ...], lives: tuple[Life, ...]) -> list[list[float]]:
        """By pattern and then by time."""
        if (key := (self.outline, lives, times)) not in self.store.found:
            if self.chain is None:
                self.store.found[key] = self.by_column(times, len(times), lives).tolist()
            else:
                self.store.found[key] = chances_at(self._flows(lives), times)
        found: list[list[float]] = self.store.found[key]
        return found

    def by_column(self, times: Any, columns: int, lives: Sequence[Life] | None = None) -> Any:
        """By pattern and then by column, where the times or the lives are arrays."""
        from fdsl.engine.chains import chain_arrays, priority_integrals

        lives = lives or self.lives
        if self.chain is None:
            return priority_integrals.chances_by_column(self.outline, lives, times, columns)
        return chain_arrays.chances_by_column(flows_of(self.chain, lives), times, columns)

    def _flows(self, lives: tuple[Life, ...]) -> Flows:
        assert self.chain is not None
        if (key := (self.outline, lives)) not in self.store.found:
            self.store.found[key] = flows_of(self.chain, lives)
        flows: Flows = self.store.found[key]
        return flows

    @cached_property
    def lifetime(self) -> float:
        """After this time, nothing more is at all likely to happen."""
        if self.chain is None:
            return max(map(lifetime, self.lives), default=0.0)
        return settling_time(self._flows(tuple(self.lives)))

    def by_orbits(self) -> Part:
        """The same part, in which two slots are one only if a symmetry swaps them."""
        sizes = Counter(self.slots.values())
        if self.chain is None:
            gates = [self._nodes[each] for each in self.members]
            return self._apart(
                {
                    self._nodes[each].slot: gate.inputs[0] if gate.kind == VOTE else each
                    for gate in gates
                    for each in gate.inputs
                }
            )
        shapes: dict[Hashable, int] = {}
        marks = {}
        for place, member in enumerate(self.members):
            node, slot = self.outline.nodes[place], self._nodes[member].slot
            if node.kind in (EVENT, TRIGGER) and sizes[node.slot] > 1:
                nodes = list(self.outline.nodes)
                nodes[place] = node._replace(slot=len(self.lives))
                stepper = Stepper(self.outline._replace(nodes=tuple(nodes)))
                marks[slot] = Keys(stepper, self.outline.outputs, shapes).of(stepper.start())[0]
        return self._apart(marks)


def lifetime(life: Life) -> float:
    """The age that an active event all but never outlives."""
    if not life.rate:
        return 0.0
    log_age = math.log(_LAST_HAZARD + 3 * life.stages) / (life.shape or 1) - math.log(life.rate)
    return float(life.shift + math.exp(min(log_age, 690)))


def _is(number: Any, value: float) -> bool:
    return isinstance(number, int | float) and number == value


def _label(life: Life) -> Hashable:
    return tuple([each.tobytes() if hasattr(each, "tobytes") else each for each in life])


def _inputs_first(nodes: Sequence[Node], roots: Sequence[int]) -> list[int]:
    """An order that depends on the structure alone, so that equal parts get equal outlines."""
    order: dict[int, None] = {}
    for root in roots:
        path = [(root, iter(nodes[root].inputs))]
        while path:
            index, inputs = path[-1]
            following = next((each for each in inputs if each not in order), None)
            if following is None:
                order[index] = None
                path.pop()
            else:
                path.append((following, iter(nodes[following].inputs)))
    return list(order)
