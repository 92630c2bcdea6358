"""A tree as dynamic parts under a static formula, whose decision diagram joins their results."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from fdsl.base.dynamic_net import EVENT, NONE, NOT, PARITY, TRIGGER, VOTE, Life, Net, Node, reached
from fdsl.engine.bdd.diagram import Chances
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.chains.dynamic_parts import Distribution, Part, Store
from fdsl.engine.chains.pruning import pruned
from fdsl.engine.solution import Solution

Pair = tuple[Any, Any]
Fork = tuple[int, list[int], list[int]]
"""A variable, and the places of the patterns in which it is true and false."""


class Composition:
    """The variables are the `slots` outside the parts, then the parts' outputs, then the forks.

    `skeleton` is the top as a formula of the slots and the outputs. The outputs of one part are not
    independent, so for probabilities they are written in forks, which are: each fork is the chance
    of one output, given the outputs before it.

    `merged` are static nodes that are to be solved inside the parts.
    """

    def __init__(
        self,
        store: Store,
        logic: Logic,
        solve: Callable[[int], Solution],
        net: Net,
        top: int,
        lives: Mapping[int, Life],
        merged: Iterable[int] = (),
    ) -> None:
        self.logic, self.solve, self.top = logic, solve, top
        net = pruned(net, top)
        self.nodes = nodes = list(net.nodes)
        under = net.under([top])
        members = net.parts([*net.ordered.intersection(under), *merged])
        owners = {each: at for at, part in enumerate(members) for each in part}
        for index in sorted(under.keys() - owners.keys()) if members else ():
            self._absorb(index, owners, members)
        seen = reached([top], lambda at: () if at in owners else self._inputs(at))
        self._static = [each for each in seen if each not in owners]
        self.slots = [nodes[each].slot for each in self._static if nodes[each].slot != NONE]
        outputs: dict[int, list[int]] = {}
        for each in filter(owners.__contains__, seen):
            outputs.setdefault(owners[each], []).append(each)
        self.parts = [Part(store, nodes, members[at], own, lives) for at, own in outputs.items()]
        self.outputs = [each for part in self.parts for each in part.outputs]
        self._places = {each: at for at, each in enumerate(self.outputs, len(self.slots))}

    @cached_property
    def skeleton(self) -> int:
        logic = self.logic
        return self._formula({n: logic.variable(at) for n, at in self._places.items()})

    def _inputs(self, index: int) -> tuple[int, ...]:
        return self.nodes[index].inputs + self.nodes[index].causes

    def _absorb(self, index: int, owners: dict[int, int], members: list[list[int]]) -> None:
        """A part takes in what a static gate does with its outputs alone, and so has fewer."""
        kind, inputs, count, *_ = self.nodes[index]
        by_part: dict[int, list[int]] = {}
        for each in inputs if kind == VOTE else ():
            by_part.setdefault(owners.get(each, NONE), []).append(each)
        if len(by_part) == 1 and NONE not in by_part:
            owners[index] = owners[inputs[0]]
            members[owners[index]].append(index)
        elif by_part and count in (1, len(inputs)):
            left = by_part.pop(NONE, [])
            for part, own in by_part.items():
                if len(own) > 1:
                    owners[len(self.nodes)] = part
                    self.nodes.append(Node(VOTE, tuple(own), min(count, len(own))))
                left.append(own[0] if len(own) == 1 else len(self.nodes) - 1)
            self.nodes[index] = Node(VOTE, tuple(left), min(count, len(left)))

    def readers(self, part: Part) -> list[int]:
        """The static nodes that read a part's outputs."""
        return [each for each in self._static if not {*part.outputs}.isdisjoint(self._inputs(each))]

    def _formula(self, known: dict[int, int]) -> int:
        logic, waiting = self.logic, [self.top]
        variables = {slot: logic.variable(at) for at, slot in enumerate(self.slots)}
        while waiting:
            index = waiting.pop()
            if index in known:
                continue
            if missing := [each for each in self._inputs(index) if each not in known]:
                waiting += [index, *reversed(missing)]
                continue
            kind, _, count, slot, *_ = self.nodes[index]
            parts = [known[each] for each in self._inputs(index)]
            if kind in (EVENT, TRIGGER):
                parts += [variables[slot]] if slot != NONE else []
                known[index] = (logic.any_of if kind == EVENT else logic.all_of)(parts)
            elif kind == VOTE:
                known[index] = logic.at_least(count, parts)
            else:
                known[index] = logic.negate(parts[0]) if kind == NOT else logic.parity(parts)
        return known[self.top]

    @cached_property
    def _forked(self) -> tuple[int, list[list[Fork]], int]:
        """The root, each part's forks, and the number of variables."""
        logic, size = self.logic, len(self.slots) + len(self.outputs)
        known: dict[int, int] = {}
        forks: list[list[Fork]] = []
        for part in self.parts:
            forks.append([])
            patterns = part.patterns
            branches = [(logic.TRUE, list(range(len(patterns))))]
            for bit, output in enumerate(part.outputs):
                failing, working = [], []
                for path, places in branches:
                    yes = [at for at in places if patterns[at] >> bit & 1]
                    no = [at for at in places if not patterns[at] >> bit & 1]
                    test = logic.TRUE if yes else logic.FALSE
                    if yes and no:
                        variable, size = (size, size + 1) if bit else (self._places[output], size)
                        forks[-1].append((variable, yes, no))
                        test = logic.variable(variable)
                    failing += [(logic.all_of([path, test]), yes)] if yes else []
                    working += [(logic.all_of([path, logic.negate(test)]), no)] if no else []
                known[output] = logic.any_of([path for path, _ in failing])
                branches = failing + working
        return self._formula(known), forks, size

    @cached_property
    def _tree_steps(self) -> list[tuple[int, list[int]]] | None:
        """The votes, inputs first, if they share nothing. Such a top needs no diagram."""
        used = [each for index in self._static for each in self._inputs(index)]
        if len(self.outputs) > len(self.parts) or len(set(used)) < len(used):
            return None
        places = dict(self._places)
        steps: list[tuple[int, list[int]]] = []
        variables = {slot: at for at, slot in enumerate(self.slots)}
        for index in reversed(self._static):
            kind, inputs, needed, slot, causes, _ = self.nodes[index]
            if kind in (NOT, PARITY):
                return None
            if kind == EVENT and slot != NONE and not causes:
                places[index] = variables[slot]
                continue
            own = [places[each] for each in inputs + causes]
            own += [variables[slot]] if slot != NONE else []
            places[index] = len(self.slots) + len(self.outputs) + len(steps)
            steps.append(({EVENT: 1, TRIGGER: len(own)}.get(kind, needed), own))
        return steps

    @property
    def solution(self) -> Solution:
        return self.solve(self._forked[0])

    def probability(
        self, pairs: Sequence[Pair], distributions: Sequence[Distribution], occurs: bool = True
    ) -> float:
        """Without `occurs`, it is the complement."""
        if (steps := self._tree_steps) is not None:
            values = list(pairs)
            for part, spread in zip(self.parts, distributions, strict=True):
                by_pattern = dict(zip(part.patterns, spread, strict=True))
                values.append((by_pattern.get(1, 0.0), by_pattern.get(0, 0.0)))
            for needed, places in steps:
                values.append(_vote(needed, [values[at] for at in places]))
            return float(min(values[-1][not occurs], 1.0))
        chances = self.chances(pairs, distributions)
        return self.solution.probability(chances) if occurs else self.solution.complement(chances)

    def chances(self, pairs: Sequence[Pair], distributions: Sequence[Distribution]) -> Chances:
        """Of every variable. `pairs` are those of the `slots`. The numbers may be arrays."""
        _, forks, size = self._forked
        true = [each for each, _ in pairs] + [0.0] * (size - len(pairs))
        false = [each for _, each in pairs] + [1.0] * (size - len(pairs))
        for own, distribution in zip(forks, distributions, strict=True):
            for variable, *sides in own:
                yes, no = (sum([distribution[at] for at in side]) for side in sides)
                is_never_met = yes + no == 0
                whole = yes + no + is_never_met
                true[variable], false[variable] = yes / whole, (no + is_never_met) / whole
        return Chances(true, false)


def _vote(needed: int, inputs: list[Pair]) -> Pair:
    """The chances that so many independent inputs have failed, and that fewer have."""
    if not 0 < needed <= len(inputs):
        return float(not needed), float(needed > 0)
    if (enough := len(inputs) - needed + 1) < needed:
        return _vote(enough, [(false, true) for true, false in inputs])[::-1]
    exactly, more = [1.0] + [0.0] * (needed - 1), 0.0
    for true, false in inputs:
        more += exactly[-1] * true
        for count in range(needed - 1, 0, -1):
            exactly[count] = exactly[count] * false + exactly[count - 1] * true
        exactly[0] *= false
    return more, sum(exactly)
