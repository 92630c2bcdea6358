"""What one failure does to a dynamic part."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import cached_property
from typing import NamedTuple

from fdsl.base.dynamic_net import (
    EVENT,
    IN_ORDER,
    NONE,
    PAND,
    POR,
    PRIORITIES,
    RESTRICTIONS,
    SPARE,
    TRIGGER,
    VOTE,
    Node,
    reached,
)


class Outline(NamedTuple):
    """A part without its numbers. Nodes with one `slot` have equal numbers.

    For an event, `needed` is its stages. `cold` are the slots that do not age while dormant.
    """

    nodes: tuple[Node, ...]
    outputs: tuple[int, ...]
    cold: frozenset[int]


class SameStepClaim(Exception):
    """Its argument is a spare that two gates claim at once."""


class ForbiddenStart(Exception):
    """The constants of a part break one of its restrictions."""


def mask_of(nodes: Iterable[int]) -> int:
    return sum(1 << each for each in set(nodes))


class Stepper:
    """A state is one integer: four rows with a bit for each node, and then counters.

    The rows say what has failed, what can never fail, what is active, and what has been claimed.
    A counter holds a spare gate's current input, or the stages that an event has passed.
    """

    def __init__(self, outline: Outline) -> None:
        self.nodes = nodes = outline.nodes
        self.cold = outline.cold
        size = len(nodes)
        self.dead, self.active, self.claimed = size, 2 * size, 3 * size
        self.counters: dict[int, tuple[int, int]] = {}
        self.spares: list[int] = []
        self._outputs = mask_of(outline.outputs)
        self.dependants = [index for index, node in enumerate(nodes) if node.causes]
        self.chancy = [at for at, n in enumerate(nodes) if n.kind == TRIGGER and n.slot != NONE]
        self._inputs = [0] * size
        self._users = [0] * size
        self._causes = [0] * size
        self._members = [0] * size
        self._in_order: dict[int, set[int]] = {}
        offset = 4 * size
        for index, (kind, inputs, count, _, causes, head) in enumerate(nodes):
            prefixes = [0]
            for each in inputs:
                prefixes.append(prefixes[-1] | 1 << each)
                self._users[each] |= 1 << index
            self._inputs[index] = prefixes[-1]
            for each in causes:
                self._causes[index] |= 1 << each
                self._users[each] |= 1 << index
            if head != NONE:
                self._members[head] |= 1 << index
            if kind in (PAND, IN_ORDER):
                self._in_order[index] = set(prefixes)
            elif kind == SPARE or (kind == EVENT and count > 1):
                width = (len(inputs) or count).bit_length()
                self.counters[index] = offset, (1 << width) - 1
                offset += width
                self.spares += [index] * (kind == SPARE)

    def start(self) -> int:
        active = mask_of(index for index, node in enumerate(self.nodes) if node.head == NONE)
        claimed = mask_of(self.nodes[gate].inputs[0] for gate in self.spares)
        state = active << self.active | claimed << self.claimed
        settled = self._settled(state, (1 << len(self.nodes)) - 1)
        if settled is None:
            raise ForbiddenStart
        return self._activated(settled)

    def counter(self, state: int, node: int) -> int:
        offset, mask = self.counters[node]
        return state >> offset & mask

    def is_dormant(self, state: int, node: int) -> bool:
        return not state >> self.active + node & 1

    def ages(self, state: int, event: int) -> bool:
        slot = self.nodes[event].slot
        return slot != NONE and not (slot in self.cold and self.is_dormant(state, event))

    def aged(self, state: int, event: int) -> int | None:
        """After the event's next stage, or None if that is forbidden."""
        if event in self.counters and self.counter(state, event) + 1 < self.nodes[event].needed:
            return state + (1 << self.counters[event][0])
        return self.failed(state, event)

    def failed(self, state: int, node: int) -> int | None:
        """After the step in which an event fails or a trigger acts, or None if it is forbidden."""
        return self._settled(state | 1 << node, self._users[node])

    def tossed(self, state: int, trigger: int) -> tuple[int, int]:
        """With the trigger acting, and with it spent. Neither fails an event yet."""
        spent = self._settled(state | 1 << self.dead + trigger, self._users[trigger])
        assert spent is not None
        return state | 1 << trigger, spent

    def is_ready(self, state: int, trigger: int) -> bool:
        """Whether its chance is to be tried now."""
        is_open = not (state | state >> self.dead) >> trigger & 1
        return is_open and state & self._inputs[trigger] == self._inputs[trigger]

    def available(self, state: int, gate: int) -> list[int]:
        """The inputs that a spare gate might still claim."""
        gone = state | state >> self.claimed
        later = self.nodes[gate].inputs[self.counter(state, gate) + 1 :]
        return [each for each in later if not gone >> each & 1]

    def forced(self, state: int, events: Iterable[int]) -> list[int]:
        """The states that the pending dependencies of these events can lead to in one step.

        One whose place in the order cannot matter is taken alone.
        """
        pending = [each for each in events if state & self._causes[each] and not state >> each & 1]
        found = []
        for event in pending:
            if (after := self.failed(state, event)) is not None:
                if len(pending) == 1 or self._commutes(event, pending):
                    return [after]
                found.append(after)
        return found

    def hastened(self, state: int) -> int:
        """After the pending dependencies that leave no choice and wait for no chance."""
        while self.dependants and state & self._outputs != self._outputs:
            if any(self.is_ready(state, each) for each in self.chancy):
                break
            if len(following := self.forced(state, self.dependants)) != 1:
                break
            (state,) = following
        return state

    def _commutes(self, event: int, pending: list[int]) -> bool:
        reach = self._reach
        return not any(reach[event][0] & reach[other][1] for other in pending if other != event)

    @cached_property
    def _reach(self) -> dict[int, tuple[int, int]]:
        """What each dependant disturbs of all that heeds order: in its step, and in later ones."""
        nodes, users = self.nodes, [[*_bits(each)] for each in self._users]
        shared = [sum(nodes[user].kind == SPARE for user in each) > 1 for each in users]

        def heeded(index: int) -> int:
            kind, inputs, *_, head = nodes[index]
            if kind == SPARE and any(shared[i] or self._members[i] & ~(1 << i) for i in inputs):
                return self._inputs[index] | 1 << (index if head == NONE else head)
            if kind == SPARE and head != NONE:
                return 1 << head
            return (kind in PRIORITIES or kind in RESTRICTIONS) << index

        def disturbed(above: Iterable[int]) -> int:
            return mask_of(bit for each in above for bit in _bits(heeded(each)))

        return {
            event: (
                disturbed(reached([event], lambda i: () if nodes[i].kind == TRIGGER else users[i])),
                disturbed(reached([event], users.__getitem__)),
            )
            for event, node in enumerate(nodes)
            if node.causes
        }

    def _settled(self, state: int, waiting: int) -> int | None:
        """Updates the `waiting` nodes and then their users, inputs first."""
        nodes, masks, dead, before = self.nodes, self._inputs, self.dead, state
        contested = None
        while waiting:
            bit = waiting & -waiting
            waiting ^= bit
            never = state >> dead
            if (state | never) & bit:
                continue
            index = bit.bit_length() - 1
            kind, inputs, count, slot, _, _ = nodes[index]
            mask = masks[index]
            down = state & mask
            if kind == VOTE:
                fails, dies = down.bit_count() >= count, (mask & ~never).bit_count() < count
            elif kind == PAND:
                fails, dies = down == mask, bool(never & mask) or down not in self._in_order[index]
            elif kind == POR:
                fails, dies = bool(state >> inputs[0] & 1), bool(down or never >> inputs[0] & 1)
            elif kind == SPARE:
                place = self.counter(state, index)
                gone = state | before >> self.claimed
                now = place
                if state >> inputs[place] & 1:
                    free = (
                        at for at in range(place + 1, len(inputs)) if not gone >> inputs[at] & 1
                    )
                    now = next(free, NONE)
                if now > place:
                    claim = 1 << self.claimed + inputs[now]
                    contested = inputs[now] if state & claim else contested
                    state = (state | claim) + (now - place << self.counters[index][0])
                fails, dies = now == NONE, bool(never >> inputs[now] & 1)
            elif kind == TRIGGER:
                fails, dies = slot == NONE and down == mask, bool(never & mask)
            elif kind == EVENT:
                fails, dies = False, slot == NONE and not self._causes[index] & ~never
            elif down not in self._in_order[index] if kind == IN_ORDER else down & down - 1:
                return None
            else:
                continue
            if fails or dies:
                state |= bit if fails else bit << dead
                waiting |= self._users[index]
        if contested is not None:
            raise SameStepClaim(contested)
        return self._activated(state) if (state ^ before) >> self.claimed else state

    def _activated(self, state: int) -> int:
        before = None
        while state != before:
            before = state
            for gate in self.spares:
                if (state >> self.active & ~state) >> gate & 1:
                    current = self.nodes[gate].inputs[self.counter(state, gate)]
                    state |= self._members[current] << self.active
        return state


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (mask & -mask).bit_length() - 1
        mask &= mask - 1
