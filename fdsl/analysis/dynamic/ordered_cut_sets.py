"""The minimal cut sets of a dynamic gate, each with the order that it needs."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterator
from itertools import islice, product
from typing import NamedTuple

from fdsl.analysis.results import CutSet, CutSets, OrderConstraint
from fdsl.analysis.solver import Solver
from fdsl.base import dynamic_net, limits, monitor
from fdsl.base.diagnostics import mistake
from fdsl.engine.chains.dynamic_parts import Part
from fdsl.engine.chains.ordered_sets import Constraint, OrderedSets

_KINDS = {
    dynamic_net.PAND: "pand",
    dynamic_net.POR: "por",
    dynamic_net.IN_ORDER: "in_order",
    dynamic_net.TRIGGER: "triggers",
}


class _Piece(NamedTuple):
    """The share of one part in a cut set. `probability` is NaN where events have no numbers."""

    slots: frozenset[int]
    probability: float
    constraints: tuple[OrderConstraint, ...] = ()


def ordered_cut_sets(solver: Solver, gate: str, top: int) -> CutSets:
    """A set's probability is that of the gate where no other event can fail."""
    if not solver.is_coherent(gate):
        span = solver.model.definitions[gate].span
        raise mistake("dynamic.undefined-result.negation", span, name=gate)
    if any(
        len(part.members) > limits.PART_NODES for part in solver.dynamic.composition(gate).parts
    ):
        span = solver.model.definitions[gate].span
        raise mistake("dynamic.undefined-result.incomplete", span, name=gate)
    search = _Search(solver, gate)
    found = search.cut_sets()
    points = tuple(each for each in found if each.order <= 1)
    if not search.is_complete:
        return CutSets(None, None, tuple(found[:top]), points, complete=False)
    by_order = dict(sorted(Counter(each.order for each in found).items()))
    return CutSets(len(found), by_order, tuple(found[:top]), points)


def every_ordered_set(
    solver: Solver, gate: str, max_order: int | None, cutoff: float | None
) -> list[CutSet]:
    """Those that pass the filters. It refuses to give a list that may lack some."""
    if cutoff:
        solver.need_numbers(gate)
    found = ordered_cut_sets(solver, gate, limits.LISTED_CUT_SETS)
    most = math.inf if max_order is None else max_order
    if not found.complete and most > 1:
        span = solver.model.definitions[gate].span
        raise mistake("dynamic.undefined-result.incomplete", span, name=gate)
    return [s for s in found.listed if s.order <= most and (s.probability or 0) >= (cutoff or 0)]


class _Search:
    def __init__(self, solver: Solver, gate: str) -> None:
        self.dynamic, self.has_numbers = solver.dynamic, solver.has_numbers(gate)
        self.named, self.events = solver.dynamic.named, solver.model.events
        self.composition = composition = self.dynamic.composition(gate)
        self.owners = [(part, at) for part in composition.parts for at in range(len(part.outputs))]
        self.searches: dict[object, OrderedSets] = {}
        self.pieces: dict[tuple[Part, tuple[int, ...]], list[_Piece]] = {}
        self.is_complete = True

    def cut_sets(self) -> list[CutSet]:
        """The most probable first."""
        found: dict[frozenset[int], list[_Piece]] = {}
        for variables, most_order in self._skeleton_sets():
            for pieces in self._expanded(variables, most_order):
                monitor.checkpoint()
                slots = frozenset().union(*(each.slots for each in pieces))
                if len(found) >= limits.ORDERED_SETS and self._order(slots) > 1:
                    self.is_complete = False
                    break
                if slots not in found or _probability(pieces) > _probability(found[slots]):
                    found[slots] = pieces
        if any(part.outputs[1:] for part in self.composition.parts):
            least: list[frozenset[int]] = []
            for slots in sorted(found, key=len):
                monitor.checkpoint()
                least += [] if any(map(slots.issuperset, least)) else [slots]
            found = {slots: found[slots] for slots in least}
        self.is_complete &= all(each.is_complete for each in self.searches.values())
        sets = [self._named(slots, pieces) for slots, pieces in found.items()]
        return sorted(sets, key=lambda each: (-(each.probability or 0), each.order, each.events))

    def _skeleton_sets(self) -> Iterator[tuple[tuple[int, ...], float]]:
        """Sets of events and outputs, each with the highest order that is wanted of it."""
        composition = self.composition
        family = composition.solve(composition.skeleton).cut_sets
        events = [self.events[self.named.events[slot]] for slot in composition.slots]
        weights = [0.5] * (len(events) + len(self.owners))
        if self.has_numbers:
            weights = [each.pair[0] for each in events]
            for part, at in self.owners:
                spread = zip(part.patterns, self.dynamic.ends(part)[-1], strict=True)
                weights.append(min(sum(p for pattern, p in spread if pattern >> at & 1), 1.0))
        if family.count() > limits.ORDERED_SETS:
            self.is_complete = False
            uncounted = [at for at, each in enumerate(events) if not each.is_failure]
            # One failure reaches one part alone, but it may fail all of that part's outputs.
            most = max([1, *(len(part.outputs) for part in composition.parts)])
            short = family.sets(
                [1.0] * len(weights), uncounted=frozenset(uncounted), max_order=most
            )
            yield from ((each, 1) for each in islice(short, limits.LISTED_CUT_SETS))
        yield from ((s, math.inf) for _, s in family.most_probable(weights, limits.ORDERED_SETS))

    def _expanded(self, variables: tuple[int, ...], most_order: float) -> Iterator[list[_Piece]]:
        slots, outputs = self.composition.slots, dict[Part, list[int]]()
        choices = []
        for variable in sorted(variables):
            if variable < len(slots):
                chance = self.events[self.named.events[slots[variable]]].probability
                piece = _Piece(frozenset([slots[variable]]), math.nan if chance is None else chance)
                choices.append([piece])
            else:
                part, at = self.owners[variable - len(slots)]
                outputs.setdefault(part, []).append(at)
        choices += [self._pieces(part, tuple(places)) for part, places in outputs.items()]
        if most_order < math.inf:
            choices = [[p for p in own if self._order(p.slots) <= most_order] for own in choices]
        for pieces in product(*choices):
            if sum(self._order(each.slots) for each in pieces) <= most_order:
                yield list(pieces)

    def _pieces(self, part: Part, places: tuple[int, ...]) -> list[_Piece]:
        """The shortest first."""
        if (part, places) not in self.pieces:
            with self.dynamic.working_on(part):
                found = sorted(self._searched(part, places), key=lambda p: self._order(p.slots))
            self.pieces[part, places] = found
        return self.pieces[part, places]

    def _searched(self, part: Part, places: tuple[int, ...]) -> Iterator[_Piece]:
        composition, outline = self.composition, part.outline
        if outline not in self.searches:
            self.searches[outline] = OrderedSets(outline, composition.logic, composition.solve)
        outputs = [part.outputs[at] for at in places]
        for found in self.searches[outline].failing(
            frozenset(outline.outputs[at] for at in places)
        ):
            slots = frozenset(composition.nodes[part.members[each]].slot for each in found.members)
            chance = math.nan
            if self.has_numbers:
                alone = part.with_only(slots, outputs)
                spread = alone.ends(self.dynamic.times(part)[0])[-1]
                chance = spread[-1] if alone.patterns[-1] else 0.0
            yield _Piece(slots, chance, tuple(self._constraint(part, c) for c in found.constraints))

    def _constraint(self, part: Part, found: Constraint) -> OrderConstraint:
        nodes, index = self.composition.nodes, part.members[found.node]
        if found.taken != dynamic_net.NONE:
            involved = [part.members[found.rival], part.members[found.taken], index]
            return OrderConstraint("claims", tuple(map(self.named.text, involved)))
        involved = [*nodes[index].inputs, *(i for i in part.members if index in nodes[i].causes)]
        return OrderConstraint(_KINDS[nodes[index].kind], tuple(map(self.named.text, involved)))

    def _order(self, slots: frozenset[int]) -> int:
        return sum(self.events[self.named.events[slot]].is_failure for slot in slots)

    def _named(self, slots: frozenset[int], pieces: list[_Piece]) -> CutSet:
        chance, events = _probability(pieces), sorted(self.named.events[slot] for slot in slots)
        constraints = tuple(each for piece in pieces for each in piece.constraints)
        known = None if math.isnan(chance) else float(f"{chance:.12e}")
        return CutSet(tuple(events), known, None, self._order(slots), constraints)


def _probability(pieces: list[_Piece]) -> float:
    return math.prod(each.probability for each in pieces)
