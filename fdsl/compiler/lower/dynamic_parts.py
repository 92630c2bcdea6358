"""Gates and dependencies that heed order: the model's net, and what may not stand in it.

This pass reads houses, counts and times, so it runs each time that the values are worked out.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from fdsl.base.diagnostics import Diagnostic, Related, error
from fdsl.base.dynamic_net import EVENT, NONE, NOT, PARITY, PRIORITIES, RESTRICTIONS, SPARE, reached
from fdsl.base.numerals import compared
from fdsl.base.wording import say
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.event_laws import arguments_called, time_laws_under
from fdsl.model.named_nets import NamedNet
from fdsl.model.types import Model

_RESTORED = ("repairable", "periodic_test")


def with_net(model: Model) -> tuple[Model, list[Diagnostic]]:
    """`model` has its values, and no errors so far."""
    named = NamedNet(model)
    checks = PartChecks(model, named)
    found = [*checks.spares(), *checks.stages(), *checks.restored_triggers()]
    found += [each for part in named.net.parts(named.net.ordered) for each in checks.part(part)]
    return replace(model, net=named), found


class PartChecks:
    def __init__(self, model: Model, named: NamedNet) -> None:
        self.model, self.named, self.nodes = model, named, named.net.nodes
        self.calculator = Calculator(point_values(model), outcomes_of(model))

    def _number(self, slot: int, name: str) -> float | None:
        law = self.named.laws[slot]
        given = arguments_called(law, name) if law else ()
        return float(self.calculator.value(given[0])) if given else None

    def spares(self) -> Iterator[Diagnostic]:
        named, modules, claimants = self.named, self.named.net.modules, self.named.net.claimants
        first_heads: dict[int, int] = {}
        for head, members in modules.items():
            gates, name = claimants[head], named.text(head)
            span, has_top = named.span(gates[-1]), any(top in members for top in named.tops)
            is_first = any(self.nodes[gate].inputs[0] == head for gate in gates)
            other = first_heads.setdefault(next(iter(members)), head)
            if is_first and len(gates) > 1:
                yield error("dynamic.bad-spare.shared_first", span, name=name)
            elif not is_first and (has_top or any(gate in members for gate in gates)):
                yield error("dynamic.bad-spare.in_use", span, name=name)
            elif other != head and not has_top:
                yield error("dynamic.bad-spare.overlap", span, name=name, other=named.text(other))
            elif is_first:
                causes = [cause for each in members for cause in self.nodes[each].causes]
                for slot in named.slots_of(c for c in causes if not self.nodes[c].inputs):
                    event = named.events[slot]
                    if self._number(slot, "probability") == 1 and event not in self.model.overrides:
                        yield error("dynamic.bad-spare.failed", span, name=name, event=event)

    def stages(self) -> Iterator[Diagnostic]:
        nodes, named = self.nodes, self.named
        held = {each for node in nodes if node.kind in RESTRICTIONS for each in node.inputs}
        for index, (kind, _, _, slot, causes, head) in enumerate(nodes):
            is_bound = kind == EVENT and slot != NONE and (causes or head != NONE or index in held)
            if is_bound and (self._number(slot, "stages") or 1) > 1:
                yield error("dynamic.bad-part.stages", named.span(index), name=named.events[slot])

    def restored_triggers(self) -> Iterator[Diagnostic]:
        """What a trigger brings down stays down, but would seem to be restored along with it."""
        model, named = self.model, self.named
        for each in (each for each in model.dependencies.values() if each.kind == "triggers"):
            under = reached([named.node[each.members[0]]], lambda node: self.nodes[node].inputs)
            for event in (named.events[slot] for slot in named.slots_of(under)):
                if any(law.name in _RESTORED for law in time_laws_under(model, [event])):
                    yield error("dynamic.bad-part.restored", each.span, name=each.name, event=event)
                    break

    def part(self, members: Sequence[int]) -> Iterator[Diagnostic]:
        named, nodes = self.named, self.nodes
        gate = part_name(named, members)
        times: dict[float, int] = {}
        for index in members:
            kind, _, _, slot, *_ = nodes[index]
            if kind in (NOT, PARITY):
                yield error("dynamic.bad-part.negation", named.span(index), part=gate)
            elif kind == EVENT and slot != NONE:
                if (time := self._number(slot, "time")) is not None:
                    times.setdefault(compared(time), index)
                elif self.model.events[named.events[slot]].probability is not None:
                    yield self._without_time(named.events[slot], gate)
        if len(times) > 1:
            first, other, *_ = times.values()
            places = [Related(at, say("model.place.defined")) for at in [named.span(first)] if at]
            names: dict[str, Any] = {"name": named.text(other), "other": named.text(first)}
            yield error(
                "dynamic.bad-part.times", named.span(other), related=places, part=gate, **names
            )

    def _without_time(self, name: str, part: str) -> Diagnostic:
        event = self.model.events[name]
        if event.group:
            return error("dynamic.no-order.group", event.span, name=event.group, part=part)
        return error("dynamic.no-order.event", event.span, subject=name, name=name, part=part)


def part_name(named: NamedNet, members: Sequence[int]) -> str:
    """A part is called after its highest dynamic gate, or else after its last dependency."""
    nodes = named.net.nodes
    own = [each for each in members if each < len(nodes) and nodes[each].kind != EVENT]
    gates = [each for each in own if nodes[each].kind in (*PRIORITIES, SPARE)]
    return named.text(max(gates or own or members))
