"""The Markov chain of a dynamic part. It has no cycles, because nothing is repaired."""

from __future__ import annotations

from collections import Counter
from collections.abc import Generator, Hashable, Sequence
from typing import Any, NamedTuple

from fdsl.base import limits, monitor
from fdsl.base.dynamic_net import EVENT, NONE, TRIGGER, VOTE, Life
from fdsl.engine.chains.state_keys import Keys
from fdsl.engine.chains.stepping import Outline, Stepper

WAIT, TOSS, CHOICE = range(3)


class State(NamedTuple):
    """Time passes only in a `WAIT`, where `pattern` has a bit for each output that has failed.

    A move is a label and a target. In a `WAIT`, the label is twice the slot, plus one if the event
    is dormant. In a `TOSS` it is the slot, and the trigger acts in the first of the two moves.
    A `CHOICE` is among pending dependencies whose order the model leaves open.
    """

    kind: int
    pattern: int
    moves: tuple[tuple[int, int], ...]


class Chain(NamedTuple):
    """A state stands after all that it leads to. `depth` is the length of the longest path.

    `visited` counts the states before those with equal moves were merged.
    """

    states: list[State]
    start: int
    patterns: list[int]
    depth: int
    is_open: bool
    visited: int


class TooLarge(Exception):
    """A part has more nodes, or its chain more states, than the limits allow."""


def explore(outline: Outline, most_states: int) -> Chain:
    if sum(node.needed if node.kind == EVENT else 1 for node in outline.nodes) > limits.PART_NODES:
        raise TooLarge
    return _Exploration(outline, most_states).run()


def _twins(outline: Outline) -> dict[int, int]:
    """For an event that only one vote reads, the first there whose failure does just the same."""
    if not (votes := [node for node in outline.nodes if node.kind == VOTE]):
        return {}
    uses = Counter([*outline.outputs, *(each for node in outline.nodes for each in node.inputs)])
    found = {}
    for gate in votes:
        firsts: dict[int, int] = {}
        for each in gate.inputs:
            kind, _, stages, slot, causes, head = outline.nodes[each]
            if (
                (kind, stages, uses[each]) == (EVENT, 1, 1)
                and not causes
                and (head == NONE or gate.needed == 1)
            ):
                # One failure settles an OR, so there the rate makes no difference to what follows.
                found[each] = firsts.setdefault(NONE if gate.needed == 1 else slot, each)
    return found


class _Exploration:
    """Depth first. States with equal moves are merged as they are finished."""

    def __init__(self, outline: Outline, most_states: int) -> None:
        self.nodes, self.outputs, self.most_states = outline.nodes, outline.outputs, most_states
        self.stepper = Stepper(outline)
        self.keys = Keys(self.stepper, outline.outputs, {})
        self.has_triggers = any(node.kind == TRIGGER for node in outline.nodes)
        self.twins = _twins(outline)
        self.numbers: dict[State, int] = {}
        self.depths: list[int] = []
        self.by_key: dict[Hashable, int] = {}
        self.by_state: dict[int, int] = {}

    def run(self) -> Chain:
        start = self.stepper.start()
        path = [self.visit(start, *self.keys.of(start))]
        answer: Any = None
        while path:
            try:
                state = path[-1].send(answer)
            except StopIteration as finished:
                path.pop()
                answer = finished.value
                continue
            answer = self.by_state.get(state)
            if answer is None:
                key, relevant = self.keys.of(state)
                if (answer := self.by_key.get(key)) is None:
                    path.append(self.visit(state, key, relevant))
                else:
                    self.by_state[state] = answer
        states = list(self.numbers)
        patterns = sorted({state.pattern for state in states if state.kind == WAIT})
        is_open = any(state.kind == CHOICE for state in states)
        return Chain(states, answer, patterns, self.depths[answer], is_open, len(self.by_key))

    def visit(self, state: int, key: Hashable, relevant: list[int]) -> Generator[int, int, int]:
        """Yields each state that it needs the number of, and returns its own."""
        monitor.checkpoint()
        if len(self.by_key) > self.most_states:
            raise TooLarge
        kind, following = self.following(state, relevant)
        moves = []
        for label, after in following:
            moves.append((label, (yield after)))
        self.by_state[state] = self.by_key[key] = number = self.number(state, kind, moves)
        return number

    def following(self, state: int, relevant: list[int]) -> tuple[int, list[tuple[int, int]]]:
        stepper, nodes = self.stepper, self.nodes
        events = [each for each in relevant if nodes[each].kind == EVENT]
        if self.has_triggers:
            for each in relevant:
                if nodes[each].kind == TRIGGER and stepper.is_ready(state, each):
                    return TOSS, [(nodes[each].slot, to) for to in stepper.tossed(state, each)]
            if forced := stepper.forced(state, events):
                return CHOICE, [(0, after) for after in forced]
        afters: dict[int, int | None] = {}
        moves = []
        for event in events:
            if stepper.ages(state, event):
                twin = self.twins.get(event, event)
                if twin not in afters:
                    after = stepper.aged(state, event)
                    afters[twin] = after and stepper.hastened(after)
                if (after := afters[twin]) is not None:
                    moves.append((2 * nodes[event].slot + stepper.is_dormant(state, event), after))
        return WAIT, moves

    def number(self, state: int, kind: int, moves: list[tuple[int, int]]) -> int:
        targets = {target for _, target in moves}
        if kind == WAIT:
            pattern = sum((state >> each & 1) << at for at, each in enumerate(self.outputs))
            made = State(kind, pattern, tuple(sorted(moves)))
        elif len(targets) == 1:
            return targets.pop()
        else:
            made = State(kind, 0, tuple(moves if kind == TOSS else sorted(set(moves))))
        if made not in self.numbers:
            self.numbers[made] = len(self.numbers)
            self.depths.append(max([self.depths[each] + (kind == WAIT) for each in targets] or [0]))
        return self.numbers[made]


def label_rates(lives: Sequence[Life]) -> list[Any]:
    """By the label of a move."""
    return [rate for life in lives for rate in (life.rate, life.rate * life.dormancy)]


class Flows(NamedTuple):
    """A chain with no open order, as numbers: its waiting states, each after those it leads to.

    `classes` gives the place of each state's pattern among the chain's `width` patterns.
    """

    start: dict[int, Any]
    moves: list[dict[int, Any]]
    classes: list[int]
    width: int
    depth: int


def flows_of(chain: Chain, lives: Sequence[Life]) -> Flows:
    rates, places = label_rates(lives), {each: at for at, each in enumerate(chain.patterns)}
    landings: list[dict[int, Any]] = []
    moves: list[dict[int, Any]] = []
    classes = []
    for kind, pattern, own in chain.states:
        spread: dict[int, Any] = {}
        for place, (label, target) in enumerate(own):
            weight = rates[label] if kind == WAIT else lives[label].chance
            weight = 1 - weight if kind == TOSS and place else weight
            for landing, share in landings[target].items():
                spread[landing] = spread.get(landing, 0.0) + weight * share
        if kind == WAIT:
            landings.append({len(moves): 1.0})
            moves.append(spread)
            classes.append(places[pattern])
        else:
            landings.append(spread)
    return Flows(landings[chain.start], moves, classes, len(places), chain.depth)
