"""A model's logic and dependencies as one net of integers, with the name of each node."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property

from fdsl.base import dynamic_net, monitor
from fdsl.base.diagnostics import Span
from fdsl.base.dynamic_net import EVENT, NONE, SPARE, TRIGGER, NetBuilder, reached, reversed_links
from fdsl.model import printer
from fdsl.model.dependency_order import gate_order
from fdsl.model.event_laws import lifetime_law
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Dependency, Formula, Model, Operation

_KINDS = {
    "pand": dynamic_net.PAND,
    "por": dynamic_net.POR,
    "spare": SPARE,
    "in_order": dynamic_net.IN_ORDER,
    "exclusive": dynamic_net.EXCLUSIVE,
}


class NamedNet:
    """A slot is an event's place in `events`. `node` gives the node of each name.

    `tops` are the nodes of the trees that no spare gate holds. `shared` has the members that each
    common cause fails.
    """

    def __init__(self, model: Model) -> None:
        self.events = list(model.events)
        self.laws = [lifetime_law(model, name) for name in self.events]
        self.node: dict[str, int] = {}
        self._states = {name: house.state for name, house in model.houses.items()}
        self._builder = builder = NetBuilder()
        self._origins: dict[int, tuple[Formula, Span]] = {}
        for slot, (name, law) in enumerate(zip(self.events, self.laws, strict=True)):
            if law and law.name == "at_start":
                self._name(name, builder.add(EVENT), model.events[name].span)
                builder.add_cause(self.node[name], builder.add(TRIGGER, slot=slot))
            else:
                self._name(name, builder.add(EVENT, slot=slot), model.events[name].span)
        failing: dict[int, list[int]] = {}
        for name, causes in model.causes.items():
            member = builder.any_of([self.node[each] for each in causes])
            self._name(name, member, model.members[name].span)
            for cause in causes:
                failing.setdefault(self.node[cause], []).append(member)
        self.shared = {node: members for node, members in failing.items() if members[1:]}
        for name, house in model.houses.items():
            self._name(name, builder.constant(house.state), house.span)
        for name in gate_order(model.gates, model.gates)[0]:
            monitor.checkpoint()
            formula = model.gates[name].formula
            node = self._formula(formula)
            node = builder.any_of([node]) if isinstance(formula, str) else node
            self._name(name, node, model.gates[name].span)
        slots = {name: slot for slot, name in enumerate(self.events)}
        for each in model.dependencies.values():
            self._add(each, slots.get(each.chance or "", NONE))
        held = [each for node in builder.nodes if node.kind == SPARE for each in node.inputs]
        spared = reached(held, lambda index: builder.nodes[index].inputs)
        trees = [self.node[name] for name in model.tops]
        self.tops = [each for each in trees if each not in spared] or trees
        self.net = builder.net(self.tops, self.shared)

    def _name(self, name: str, node: int, span: Span) -> None:
        self.node[name], self._origins[node] = node, (name, span)

    def _formula(self, formula: Formula) -> int:
        builder = self._builder
        if isinstance(formula, str) and formula not in self._states:
            return self.node[formula]
        if not isinstance(formula, Operation):
            # Each use of a house is a node of its own, or it would join the modules of two spares.
            return builder.constant(self._states[formula] if isinstance(formula, str) else formula)
        is_spare = _KINDS.get(formula.kind) == SPARE
        inputs = [
            self.node[each] if is_spare and isinstance(each, str) else self._formula(each)
            for each in formula.operands
        ]
        first, kind = len(builder.nodes), GATES[formula.kind]
        if kind.dynamic:
            node = builder.add(_KINDS[formula.kind], inputs)
        else:
            node = kind.rule(builder, formula.counts, inputs)
        self._origins |= dict.fromkeys(range(first, node + 1), (formula, formula.span))
        return node

    def _add(self, dependency: Dependency, slot: int) -> None:
        members = [self.node[name] for name in dependency.members]
        if dependency.kind in _KINDS:
            node = self._builder.add(_KINDS[dependency.kind], members)
        else:
            node = self._builder.add(TRIGGER, members[:1], slot=slot)
            for each in members[1:]:
                # A member of a group is a gate here, whose first input is its failing alone.
                alone, *_ = self._builder.nodes[each].inputs or (each,)
                self._builder.add_cause(alone, node)
        self._name(dependency.name, node, dependency.span)

    @cached_property
    def dynamic(self) -> frozenset[str]:
        """The names whose probability does not follow from truth rules and independent events."""
        net = self.net
        triggers = [at for at, node in enumerate(net.nodes) if node.kind == TRIGGER and node.inputs]
        above = reached([*net.ordered, *triggers], reversed_links(net.needs).__getitem__)
        return frozenset(name for name, node in self.node.items() if node in above)

    def slots_of(self, nodes: Iterable[int]) -> list[int]:
        return sorted({self.net.nodes[each].slot for each in nodes} - {NONE})

    def text(self, node: int) -> str:
        """Its name, or else its formula one level deep."""
        if node not in self._origins:
            _, inputs, count, *_ = self.net.nodes[node]
            return self.text(inputs[0]) if inputs else printer.text(count == 0)
        return printer.text(self._origins[node][0], printer.names_only, inner=True)

    def span(self, node: int) -> Span | None:
        return self._origins[node][1] if node in self._origins else None
