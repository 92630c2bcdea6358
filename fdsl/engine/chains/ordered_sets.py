"""The least sets of events that can fail some outputs of a part, and an order in which they do.

A formula that ignores order proposes sets. Each is then tried, step by step. Where no order
serves, the sets with one more event are tried in its place.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from fdsl.base import limits, monitor
from fdsl.base.dynamic_net import (
    EVENT,
    IN_ORDER,
    NONE,
    POR,
    PRIORITIES,
    SPARE,
    TRIGGER,
    VOTE,
    reached,
)
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.chains.state_keys import Keys
from fdsl.engine.chains.stepping import Outline, Stepper, mask_of
from fdsl.engine.solution import Solution


class Constraint(NamedTuple):
    """`node` is a priority gate or a restriction whose order is kept, or a trigger that acts.

    Or it is a spare gate that finds the spare `taken` already claimed by its `rival`.
    """

    node: int
    taken: int = NONE
    rival: int = NONE


class OrderedSet(NamedTuple):
    """`members` are events, and the triggers that act by chance."""

    members: frozenset[int]
    constraints: tuple[Constraint, ...]


class OrderedSets:
    """`is_complete` turns false when the search has used up its steps."""

    def __init__(self, outline: Outline, logic: Logic, solve: Callable[[int], Solution]) -> None:
        # An event's stages make no difference to what can happen.
        nodes = tuple(n._replace(needed=1) if n.kind == EVENT else n for n in outline.nodes)
        self._nodes, self._logic, self._solve = nodes, logic, solve
        self._stepper = Stepper(outline._replace(nodes=nodes))
        self._start = self._stepper.start()
        self._free = [index for index, node in enumerate(nodes) if node.slot != NONE]
        self._proposals = self._ignoring_order()
        self._steps = 0
        self._found: dict[frozenset[int], list[OrderedSet]] = {}
        self.is_complete = True

    def failing(self, outputs: frozenset[int]) -> list[OrderedSet]:
        if outputs not in self._found:
            self._found[outputs] = list(self._search(outputs))
        return self._found[outputs]

    def _search(self, outputs: frozenset[int]) -> Iterator[OrderedSet]:
        formula = self._logic.all_of([self._proposals[each] for each in outputs])
        halves = [0.5] * len(self._nodes)
        family = self._solve(formula).cut_sets
        self.is_complete &= family.count() <= limits.ORDERED_SETS
        waiting: dict[int, set[int]] = {}
        for _, proposed in family.most_probable(halves, limits.ORDERED_SETS):
            waiting.setdefault(len(proposed), set()).add(mask_of(proposed))
        relevant = Keys(self._stepper, sorted(outputs), {}).of(self._start)[1]
        free = [each for each in self._free if each in relevant]
        found: list[int] = []
        while waiting:
            size = min(waiting)
            for members in sorted(waiting.pop(size)):
                # Sets of one event are the single points, so they are always tried.
                if self._steps > limits.ORDERED_STEPS and size > 1:
                    self.is_complete = False
                    return
                self._steps += 1
                if any(each & members == each for each in found):
                    continue
                own = [each for each in self._free if members >> each & 1]
                if (state := self._witness(own, mask_of(outputs))) is not None:
                    found.append(members)
                    yield OrderedSet(frozenset(own), tuple(self._constraints(state, outputs)))
                else:
                    larger = (members | 1 << each for each in free if not members >> each & 1)
                    waiting.setdefault(size + 1, set()).update(larger)

    def _ignoring_order(self) -> list[int]:
        """For each node, a formula that is true of every set that can fail it."""
        logic, nodes = self._logic, self._nodes
        claimants: dict[int, list[int]] = {}
        for gate in self._stepper.spares:
            for each in nodes[gate].inputs[1:]:
                claimants.setdefault(each, []).append(gate)
        known = [logic.FALSE] * len(nodes)
        # Each round follows one more link that leads backwards: a cause, or a rival's first input.
        for _ in range(1 + len(self._stepper.dependants) + len(self._stepper.spares)):
            before = list(known)
            for index, (kind, inputs, count, slot, causes, _) in enumerate(nodes):
                parts = [known[each] for each in (*inputs, *causes)]
                parts += [logic.variable(index)] * (slot != NONE)
                for place, each in enumerate(inputs) if kind == SPARE else ():
                    rivals = [gate for gate in claimants.get(each, ()) if gate != index]
                    needy = [known[nodes[gate].inputs[0]] for gate in rivals]
                    parts[place] = logic.any_of([parts[place], *needy])
                needed = {EVENT: 1, VOTE: count, POR: 1}.get(kind, len(parts))
                known[index] = logic.at_least(needed, parts[:1] if kind == POR else parts)
            if known == before:
                break
        return known

    def _witness(self, members: list[int], goal: int) -> int | None:
        """A state with the goal failed, which no other event than these has helped to reach."""
        stepper = self._stepper
        events = [each for each in members if self._nodes[each].kind == EVENT]
        seen, waiting = {self._start}, [self._start]
        while waiting:
            state = waiting.pop()
            if state & goal == goal:
                return state
            self._steps += 1
            monitor.checkpoint()
            if self._steps > limits.ORDERED_STEPS and len(members) > 1:
                self.is_complete = False
                break
            if state >> stepper.dead & goal:
                continue
            following: Sequence[int | None]
            if ready := [each for each in stepper.chancy if stepper.is_ready(state, each)]:
                following = stepper.tossed(state, ready[0])[ready[0] not in members :][::-1]
            elif not (following := stepper.forced(state, stepper.dependants)):
                alive = [e for e in events if not state >> e & 1 and stepper.ages(state, e)]
                following = [stepper.failed(state, each) for each in reversed(alive)]
            fresh = [each for each in following if each is not None and each not in seen]
            seen.update(fresh)
            waiting += fresh
        return None

    def _constraints(self, state: int, outputs: frozenset[int]) -> Iterator[Constraint]:
        nodes, stepper = self._nodes, self._stepper

        def failed_inputs(index: int) -> list[int]:
            return [i for i in (*nodes[index].inputs, *nodes[index].causes) if state >> i & 1]

        involved = reached(sorted(outputs), failed_inputs)
        for index, (kind, inputs, *_) in enumerate(nodes):
            if kind == IN_ORDER and len(failed_inputs(index)) > 1:
                yield Constraint(index)
            elif index not in involved:
                continue
            elif (kind in PRIORITIES and len(inputs) > 1) or (kind == TRIGGER and inputs):
                yield Constraint(index)
            for spare in inputs if kind == SPARE else ():
                for rival in stepper.spares if not state >> spare & 1 else ():
                    if nodes[rival].inputs[stepper.counter(state, rival)] == spare:
                        yield Constraint(index, spare, rival)
