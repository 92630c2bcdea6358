"""A dynamic fault tree as plain data, which the compiler checks and the engine solves."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from typing import Any, NamedTuple

EVENT, VOTE, NOT, PARITY, PAND, POR, SPARE, TRIGGER, IN_ORDER, EXCLUSIVE = range(10)
PRIORITIES = (PAND, POR)
RESTRICTIONS = (IN_ORDER, EXCLUSIVE)
NONE = -1


class Node(NamedTuple):
    """It stands after its `inputs`, none of which it has twice.

    - `needed` is the threshold of a vote.
    - `slot` is the place of an event's numbers, or of the chance that a trigger acts. An event
      with none never fails by itself, and a trigger with none always acts.
    - A trigger with no input acts at the start. `causes` are the triggers that fail an event.
    - `head` is the spare input whose module holds the node, if that can be dormant.
    """

    kind: int
    inputs: tuple[int, ...] = ()
    needed: int = 0
    slot: int = NONE
    causes: tuple[int, ...] = ()
    head: int = NONE


class Life(NamedTuple):
    """The numbers of one slot. Any but `stages` may be an array, with a value for each column.

    A Weibull life has a `shape`, and 1 / scale as its `rate`. `chance` is that of a trigger.
    """

    rate: Any = 0.0
    dormancy: Any = 1.0
    stages: int = 1
    shape: Any = None
    shift: Any = 0.0
    chance: Any = 1.0


class Net:
    """`needs` has, for each node, the nodes whose histories bear directly on its own.

    `ordered` are the nodes that no truth rule describes: dynamic gates, events that can be dormant
    or held back, and dependencies that run in a circle.
    """

    def __init__(self, nodes: list[Node], modules: dict[int, dict[int, None]]) -> None:
        self.nodes, self.modules = nodes, modules
        self.needs = needs = [[*node.inputs, *node.causes] for node in nodes]
        self.ordered = _in_circles(needs) if any(node.causes for node in nodes) else set()
        self.claimants: dict[int, list[int]] = {}
        for index, node in enumerate(nodes):
            for each in node.inputs if node.kind == SPARE else ():
                self.claimants.setdefault(each, []).append(index)
        for index, (kind, inputs, *_, head) in enumerate(nodes):
            if kind in (*PRIORITIES, SPARE) or head != NONE:
                self.ordered.add(index)
                needs[index] += self.claimants.get(head, ())
            if kind == SPARE:
                needs[index] += [rival for each in inputs for rival in self.claimants[each]]
            for each in (
                reached(inputs, lambda at: nodes[at].inputs) if kind in RESTRICTIONS else ()
            ):
                if nodes[each].kind == EVENT:
                    self.ordered.add(each)
                    needs[each].append(index)

    def under(self, starts: Iterable[int]) -> dict[int, None]:
        return reached(starts, self.needs.__getitem__)

    def parts(self, ordered: Iterable[int]) -> list[list[int]]:
        """These nodes and all that they need, in sets that are independent of each other."""
        links: dict[int, list[int]] = {each: [] for each in sorted(self.under(ordered))}
        for index, own in links.items():
            own += self.needs[index]
            for each in self.needs[index]:
                links[each].append(index)
        found: list[list[int]] = []
        seen: set[int] = set()
        for index in links:
            if index not in seen:
                found.append(sorted(reached([index], links.__getitem__)))
                seen.update(found[-1])
        return found


class NetBuilder:
    """It is an algebra, in which a gate's truth rule can be written."""

    def __init__(self) -> None:
        self.nodes: list[Node] = []

    def add(self, kind: int, inputs: Iterable[int] = (), count: int = 0, slot: int = NONE) -> int:
        distinct: dict[int, None] = {}
        for each in inputs:
            distinct[self.add(VOTE, [each], 1) if each in distinct else each] = None
        self.nodes.append(Node(kind, tuple(distinct), count, slot))
        return len(self.nodes) - 1

    def add_cause(self, event: int, trigger: int) -> None:
        node = self.nodes[event]
        self.nodes[event] = node._replace(causes=(*node.causes, trigger))

    def constant(self, state: bool) -> int:
        return self.add(VOTE, (), 0 if state else 1)

    def all_of(self, parts: Sequence[int]) -> int:
        return self.between(len(parts), len(parts), parts)

    def any_of(self, parts: Sequence[int]) -> int:
        return self.between(1, len(parts), parts)

    def negate(self, part: int) -> int:
        state = self._state(part)
        return self.add(NOT, [part]) if state is None else self.constant(not state)

    def parity(self, parts: Sequence[int]) -> int:
        return self.add(PARITY, parts)

    def between(self, low: int, high: int, parts: Sequence[int]) -> int:
        states = [self._state(part) for part in parts]
        if None not in states:
            return self.constant(low <= states.count(True) <= high)
        enough = self.add(VOTE, parts, low)
        if high >= len(parts):
            return enough
        return self.all_of([enough, self.negate(self.add(VOTE, parts, high + 1))])

    def net(self, tops: Iterable[int], shared: Mapping[int, Sequence[int]]) -> Net:
        """A module that holds a top is active, and so is the first input's of an active gate.

        `shared` has the members that each common cause fails. Such a cause joins no modules, and
        lies in one only if all those members do.
        """
        nodes, modules, tops = list(self.nodes), spare_modules(self.nodes, shared), set(tops)
        home = {member: head for head, members in modules.items() for member in members}
        for cause, failed in shared.items():
            if len(heads := {home.get(each) for each in failed}) == 1 and None not in heads:
                home[cause] = home[failed[0]]
        firsts: dict[int, list[int]] = {}
        for index, node in enumerate(nodes):
            if node.kind == SPARE:
                firsts.setdefault(home.get(index, NONE), []).append(home[node.inputs[0]])
        with_a_top = [home[top] for top in tops if top in home]
        active = reached([NONE, *with_a_top], lambda head: firsts.get(head, ()))
        for member, head in home.items():
            if head not in active and nodes[member].kind in (EVENT, SPARE):
                nodes[member] = nodes[member]._replace(head=head)
        return Net(nodes, modules)

    def _state(self, part: int) -> bool | None:
        node = self.nodes[part]
        return node.needed == 0 if node.kind == VOTE and not node.inputs else None


def reached(starts: Iterable[int], neighbours: Callable[[int], Iterable[int]]) -> dict[int, None]:
    """The starts and all that they lead to, in the order in which they are met."""
    order = list(dict.fromkeys(starts))
    seen = dict.fromkeys(order)
    for each in order:
        for other in neighbours(each):
            if other not in seen:
                seen[other] = None
                order.append(other)
    return seen


def spare_modules(net: Sequence[Node], apart: Container[int] = ()) -> dict[int, dict[int, None]]:
    """The members of the module that each input of a spare gate heads."""
    heads = [each for node in net if node.kind == SPARE for each in node.inputs]
    if not heads:
        return {}
    links: list[list[int]] = [[] for _ in net]
    for index, node in enumerate(net):
        for each in node.inputs if node.kind not in (SPARE, TRIGGER, *RESTRICTIONS) else ():
            if each not in apart:
                links[index].append(each)
                links[each].append(index)
    modules: dict[int, dict[int, None]] = {}
    known: dict[int, dict[int, None]] = {}
    for head in heads:
        if head not in known:
            members = reached([head], links.__getitem__)
            known |= dict.fromkeys(members, members)
        modules[head] = known[head]
    return modules


def reversed_links(links: Sequence[Sequence[int]]) -> list[list[int]]:
    found: list[list[int]] = [[] for _ in links]
    for index, own in enumerate(links):
        for each in own:
            found[each].append(index)
    return found


def _in_circles(links: list[list[int]]) -> set[int]:
    """What is left when the loose ends are peeled off, from below and from above."""
    left, back = set(range(len(links))), reversed_links(links)
    for onward, backward in ((links, back), (back, links)):
        waiting = [len(each) for each in onward]
        loose = [index for index, count in enumerate(waiting) if not count]
        for index in loose:
            for each in backward[index]:
                waiting[each] -= 1
                loose += [each] * (not waiting[each])
        left.difference_update(loose)
    return left
