"""Writes a model as a Galileo file."""

from __future__ import annotations

import re
from collections.abc import Iterator

from fdsl.base import dynamic_net
from fdsl.base.diagnostics import Diagnostic, mistake, warning
from fdsl.base.dynamic_net import EVENT, NONE, SPARE, TRIGGER, VOTE, reached, spare_modules
from fdsl.base.numerals import compared
from fdsl.formats.galileo.dft_reader import TIME
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.gate_kinds import GATES
from fdsl.model.named_nets import NamedNet
from fdsl.model.number_dependencies import is_distribution, resting_on_laws
from fdsl.model.types import Event, Gate, Model, inputs, operations
from fdsl.syntax.spelling import number_as_written

_KEYWORDS = {
    dynamic_net.PAND: "pand",
    dynamic_net.POR: "por",
    SPARE: "wsp",
    dynamic_net.IN_ORDER: "seq",
    dynamic_net.EXCLUSIVE: "mutex",
}


def write(model: Model) -> tuple[bytes, list[Diagnostic]]:
    """The file and its losses. What would change a figure is refused with a ModelError."""
    file = _File(model)
    lines = list(file.lines())
    losses = [warning("galileo.not-converted.details", file.span)] if file.loses_details() else []
    if len(file.times) > 1:
        name, other, *_ = file.times.values()
        raise mistake("galileo.not-exported.times", file.span, name=name, other=other)
    for time in file.times.keys() - {1.0}:
        lines.insert(0, f"// {TIME} = {number_as_written(time)}")
        losses.append(warning("galileo.not-converted.time", file.span, time=time))
    return "".join(f"{line}\n" for line in lines).encode(), losses


class _File:
    def __init__(self, model: Model) -> None:
        self.model = model
        self.named = named = model.net or NamedNet(model)
        used = {name for gate in model.gates.values() for name in inputs(gate.formula)}
        used |= {gate.copy_of for gate in model.gates.values() if gate.copy_of}
        tops = [name for name in model.tops if name not in used] or list(model.tops)
        if len(tops) != 1:
            raise mistake("galileo.not-exported.tops", count=len(tops))
        self.top, self.span = named.node[tops[0]], model.gates[tops[0]].span
        self.times: dict[float, str] = {}
        self.calculator = Calculator(point_values(model), outcomes_of(model))
        self.timed = resting_on_laws(model, lambda law: not is_distribution(law))
        net = named.net
        self.written = reached([self.top], lambda i: [*net.needs[i], *net.modules.get(i, ())])
        self.names = self._names()
        self._check_modules()

    def _check_modules(self) -> None:
        """Galileo has no common cause, and an ordinary event joins the modules that use it."""
        named = self.named
        joined = spare_modules(named.net.nodes) if named.shared else {}
        for head in filter(self.written.__contains__, joined):
            own = named.net.modules[head]
            for cause in filter(named.shared.__contains__, joined[head]):
                if not all(each in own for each in named.shared[cause]):
                    name = named.text(cause)
                    raise mistake("galileo.not-exported.cause", named.span(cause), name=name)

    def _names(self) -> dict[int, str]:
        """A Galileo name has no spaces, quotes or marks of a comment."""
        given = {node: name for name, node in self.named.node.items()}
        names: dict[int, str] = {}
        taken: set[str] = set()
        for node in sorted(self.written, key=lambda each: each not in given):
            name = re.sub(r'[\s";/*=]', "_", given.get(node, f"G{node}"))
            while name in taken:
                name += "_"
            taken.add(name)
            names[node] = f'"{name}"'
        return names

    def lines(self) -> Iterator[str]:
        nodes, names = self.named.net.nodes, self.names
        for name, gate in self.model.gates.items():
            for each in operations(gate.formula) if self.named.node[name] in self.written else ():
                if GATES[each.kind].stated:
                    raise mistake("galileo.not-exported.factor", each.span)
        dependants: dict[int, list[int]] = {}
        for index in self.written:
            for cause in nodes[index].causes:
                dependants.setdefault(cause, []).append(index)
        yield f"toplevel {names[self.top]};"
        for index in sorted(self.written, key=lambda each: nodes[each].kind == EVENT):
            if nodes[index].kind != TRIGGER or nodes[index].inputs:
                listed = [
                    names[each] for each in (*nodes[index].inputs, *dependants.get(index, ()))
                ]
                yield " ".join([names[index], self._keyword(index), *listed]) + ";"

    def _keyword(self, index: int) -> str:
        nodes = self.named.net.nodes
        kind, own, count, slot, causes, _ = nodes[index]
        if kind == EVENT:
            return self._event(nodes[causes[0]].slot if slot == NONE else slot)
        if kind == TRIGGER:
            return "fdep" if slot == NONE else f"pdep={self._probability(slot)}"
        if kind == VOTE and not own:
            return "lambda=0 dorm=1" if count else "prob=1 dorm=1"
        if kind == VOTE and count:
            return "or" if count == 1 else "and" if count == len(own) else f"{count}of{len(own)}"
        if kind not in _KEYWORDS:
            gate = self.named.text(index)
            raise mistake("galileo.not-exported.gate", self.named.span(index), name=gate)
        return _KEYWORDS[kind]

    def _event(self, slot: int) -> str:
        law = self.named.laws[slot]
        if law is None or law.name == "weibull":
            return f"prob={self._probability(slot)} dorm=1"
        numbers = {
            n: self.calculator.value(x) for n, x in zip(law.names, law.arguments, strict=True)
        }
        given = {name: number_as_written(value) for name, value in numbers.items()}
        if law.name == "at_start":
            return f"prob={given['probability']} dorm=1"
        self.times.setdefault(compared(numbers["time"]), self.named.events[slot])
        stages = f" phases={given['stages']}" if "stages" in given else ""
        return f"lambda={given['rate']}{stages} dorm={given.get('dormancy', 1)}"

    def _probability(self, slot: int) -> str:
        event = self.model.events[self.named.events[slot]]
        if event.probability is None or event.name in self.timed:
            raise mistake("galileo.not-exported.law", event.span, name=event.group or event.name)
        return number_as_written(event.probability)

    def loses_details(self) -> bool:
        model = self.model
        told: list[Gate | Event] = [*model.gates.values(), *model.events.values()]
        statements = (model.requirements, model.claims, model.cases, model.notes, model.assessments)
        return bool(
            any(each.because or (each.label and type(each.label) is str) for each in told)
            or any(statements)
            or any(event.derivation for event in model.events.values())
            or resting_on_laws(model, is_distribution)
        )
