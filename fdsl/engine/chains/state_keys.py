"""Keys a state by the tree that remains, so that symmetric and irrelevant states are one.

A remainder is a shape, which names nothing, and the nodes that fill its places. Two states have
one key only if renaming the nodes turns one's remainder into the other's.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import partial
from itertools import chain

from fdsl.base.dynamic_net import (
    EVENT,
    IN_ORDER,
    NONE,
    PAND,
    POR,
    RESTRICTIONS,
    SPARE,
    TRIGGER,
    VOTE,
    reached,
    reversed_links,
)
from fdsl.engine.chains.stepping import Stepper

Remainder = tuple[int, int, tuple[int, ...]]
"""The shape; a tint, which only breaks ties in sorting; and the names, each once."""

_Tinted = tuple[dict[int, int], list[dict[int, Remainder]]]
"""The trigger whose tint each trigger takes, and the remainders that were found with those."""

_FAILED: Remainder = (0, 0, ())
_NEVER: Remainder = (1, 0, ())


class Keys:
    """A name past the last node stands for the module which that node heads.

    Keys can be compared only if they were made with the same `shapes`, which is at first empty.
    """

    def __init__(
        self, stepper: Stepper, outputs: Sequence[int], shapes: dict[Hashable, int]
    ) -> None:
        self._stepper, self._nodes, self._outputs = stepper, stepper.nodes, outputs
        self._size = size = len(stepper.nodes)
        self._shapes = shapes
        self._ranks: dict[int, int] = {}
        self._known: list[dict[int, Remainder]] = [{} for _ in range(size)]
        self._by_order: dict[tuple[int, ...], _Tinted] = {(): (self._ranks, self._known)}
        self._support: list[int] = []
        self._dependants: dict[int, list[int]] = {}
        self._outsiders: list[int] = []
        self._targets: dict[tuple[int, int], list[int]] = {}
        rows = 1 | 1 << stepper.dead | 1 << stepper.active | 1 << stepper.claimed
        for index, node in enumerate(stepper.nodes):
            offset, counter = stepper.counters.get(index, (0, 0))
            support = rows << index | counter << offset
            for each in node.inputs:
                support |= self._support[each]
            self._support.append(support)
            for trigger in node.causes:
                self._dependants.setdefault(trigger, []).append(index)
            if node.kind in (SPARE, TRIGGER, *RESTRICTIONS):
                self._outsiders.append(index)
        self._above: dict[int, list[int]] = {}
        self._alike = self._alike_triggers() if len(self._dependants) > 1 else []

    def _alike_triggers(self) -> list[list[int]]:
        """Sets of triggers that a symmetry might swap."""
        users = reversed_links([() if n.kind == TRIGGER else n.inputs for n in self._nodes])
        start, alike = self._stepper.start(), dict[int, list[int]]()
        for trigger, dependants in self._dependants.items():
            if dependants[1:]:
                self._above[trigger] = [trigger, *reached(dependants, users.__getitem__)]
                alike.setdefault(self._looks(start, trigger), []).append(trigger)
        return [each for each in alike.values() if each[1:]]

    def _looks(self, state: int, trigger: int) -> int:
        return hash(tuple(sorted([self._remainder(state, at)[0] for at in self._above[trigger]])))

    def _rank_triggers(self, state: int) -> None:
        """Tints follow what is left around each trigger, so mirrored states are sorted alike."""
        self._ranks, self._known = self._by_order[()]
        looks = partial(self._looks, state)
        order = tuple([each for alike in self._alike for each in sorted(alike, key=looks)])
        if order not in self._by_order:
            ranks = dict(zip(order, chain(*self._alike), strict=True))
            self._by_order[order] = ranks, [{} for _ in self._nodes]
        self._ranks, self._known = self._by_order[order]

    def of(self, state: int) -> tuple[Hashable, list[int]]:
        """The key, and the nodes that still matter: events, spare gates and triggers."""
        if self._alike:
            self._rank_triggers(state)
        found = [self._remainder(state, each) for each in self._outputs]
        shape, _, names = found[0] if len(found) == 1 else self._joined("outputs", found)
        key: Hashable = shape
        if self._outsiders and names:
            places = {name: place for place, name in enumerate(names)}
            key = (shape, *self._influences(state, places))
            names = tuple(places)
        return key, [name for name in names if name < self._size]

    def _influences(self, state: int, places: dict[int, int]) -> list[Hashable]:
        """What acts on the named nodes from outside the outputs. Its names join `places`."""
        found: list[Hashable] = []
        triggers = [each for each in places if each in self._dependants]  # They are outputs.
        waiting = self._outsiders
        while acting := [
            (reach, self._outsider(state, each), each)
            for each in waiting
            if each not in places and (reach := self._reach(state, each, places))
        ]:
            acting.sort()
            for _, (shape, _, names), each in acting:
                found.append((shape, *[places.setdefault(name, len(places)) for name in names]))
                triggers += [each] * (each in self._dependants)
            taken = {each for _, _, each in acting}
            waiting = [each for each in waiting if each not in taken]
        return found + [tuple(self._reach(state, each, places)) for each in triggers]

    def _reach(self, state: int, index: int, places: dict[int, int]) -> list[int]:
        """The places of the names that a trigger, a restriction or a rival spare gate acts on."""
        if (key := (index, state & self._support[index])) not in self._targets:
            self._targets[key] = self._acted_on(state, index)
        names = self._targets[key]
        return names and sorted([places[name] for name in names if name in places])

    def _acted_on(self, state: int, index: int) -> list[int]:
        stepper, node = self._stepper, self._nodes[index]
        if node.kind == TRIGGER:
            return [] if state >> stepper.dead + index & 1 else self._dependants.get(index, [])
        if node.kind == SPARE:
            if state >> index & 1:
                return []
            heads = stepper.available(state, index)
            if stepper.is_dormant(state, index):
                heads.append(node.inputs[stepper.counter(state, index)])
            return [self._size + head for head in heads]
        left = [each for each in node.inputs if not state >> each & 1]
        held = left[1:] if node.kind == IN_ORDER else left
        return [name for each in held for name in self._remainder(state, each)[2]]

    def _outsider(self, state: int, index: int) -> Remainder:
        is_spare = self._nodes[index].kind == SPARE
        return self._spare(state, index) if is_spare else self._remainder(state, index)

    def _remainder(self, state: int, index: int) -> Remainder:
        if state >> index & 1:
            return _FAILED
        known, seen = self._known[index], state & self._support[index]
        found = known.get(seen)
        if found is None:
            is_dead = state >> self._stepper.dead + index & 1
            found = known[seen] = _NEVER if is_dead else self._living(state, index)
        return found

    def _living(self, state: int, index: int) -> Remainder:
        stepper = self._stepper
        kind, inputs, count, slot, causes, head = self._nodes[index]
        if kind == EVENT:
            passed = stepper.counter(state, index) if count > 1 else 0
            names = (index, self._size + head) if stepper.is_dormant(state, index) else (index,)
            tint = hash(tuple(sorted(map(self._ranks.get, causes, causes)))) if causes else 0
            return self._shape((EVENT, slot, count - passed, len(names))), tint, names
        if kind == SPARE:
            return self._spare(state, index)
        every = [self._remainder(state, each) for each in inputs]
        left = [each for each in every if each is not _FAILED]
        if kind in (PAND, IN_ORDER):
            return left[0] if len(left) == 1 and kind == PAND else self._joined(kind, left)
        if kind == TRIGGER:
            return self._joined((kind, slot), [*left, self._name(index)])
        failed = len(every) - len(left)
        living = [each for each in left if each is not _NEVER]
        if len(living) == 1 and kind in (VOTE, POR):
            return living[0]
        if kind == POR:
            return self._joined(kind, [living[0], *sorted(living[1:])])
        return self._joined((kind, count - failed), sorted(living))

    def _spare(self, state: int, index: int) -> Remainder:
        stepper, node = self._stepper, self._nodes[index]
        current, later = node.inputs[stepper.counter(state, index)], stepper.available(state, index)
        parts = [self._remainder(state, current)]
        is_dormant = stepper.is_dormant(state, index)
        if not later and not is_dormant:
            return parts[0]
        for each in later:
            parts += [self._remainder(state, each), self._name(self._size + each)]
        if is_dormant:
            parts += [self._name(self._size + current), self._name(self._size + node.head)]
        return self._joined((SPARE, is_dormant), [*parts, self._name(index)])

    def _name(self, name: int) -> Remainder:
        return NONE, 0, (name,)

    def _joined(self, tag: Hashable, parts: list[Remainder]) -> Remainder:
        shapes, tint = [tag], 0
        names: tuple[int, ...] = ()
        for shape, own_tint, own in parts:
            shapes.append(shape)
            tint = hash((tint, own_tint))
            names += own
        if len(set(names)) < len(names):
            places: dict[int, int] = {}
            shapes.append(tuple([places.setdefault(name, len(places)) for name in names]))
            names = tuple(places)
        return self._shape(tuple(shapes)), tint, names

    def _shape(self, description: Hashable) -> int:
        return self._shapes.setdefault(description, len(self._shapes) + 2)
