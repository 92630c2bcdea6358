"""The MEF element that defines each gate, event, house, parameter and group."""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial
from xml.etree.ElementTree import Element

from fdsl.base.diagnostics import Diagnostic, mistake
from fdsl.base.units import Unit
from fdsl.formats.openpsa.mef_words import GROUP_MODELS, OURS, TIME_UNITS, UNITS, member_prefix
from fdsl.formats.openpsa.write import own_attributes
from fdsl.formats.openpsa.write.bounded_values import Numbers, Value, combined, constant
from fdsl.formats.openpsa.write.gate_formulas import Logic, gates_used, truth
from fdsl.formats.openpsa.write.losses import loss
from fdsl.formats.openpsa.write.own_attributes import Attributes, Defined
from fdsl.formats.openpsa.write.public_names import Names
from fdsl.formats.openpsa.write.value_ranges import Reach, Unfit
from fdsl.formats.openpsa.write.xml_building import description, element, make_shallow
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.gate_kinds import GATES
from fdsl.model.terms import Constant, Term, parts
from fdsl.model.types import Event, Gate, Group, House, Let, Model, Operation

# A label is only words, so it must not become a unit that a reader would convert.
_UNCONVERTED = [each for each in UNITS if each not in TIME_UNITS or TIME_UNITS[each].is_hourly]
_LABEL_WITH_UNIT = re.compile(rf"(?:(.+) )?\[({'|'.join(_UNCONVERTED)})\]", re.DOTALL)
_HOURLY = {unit.dimension: name for name, unit in TIME_UNITS.items() if unit.is_hourly}
_MODELS = {ours: theirs for theirs, ours in GROUP_MODELS.items()}
_ESSENTIAL = ("value", "name", "names", "operators", "function", "assessment", "field")
_FLAVORS = {"undeveloped": "undeveloped", "condition": "conditional"}


def prefixed(attributes: Attributes, prefix: str = OURS) -> Attributes:
    return {prefix + name: value for name, value in attributes.items()}


class Definitions:
    """`parameters` gathers those that rewriting needs besides the model's own."""

    def __init__(self, model: Model, names: Names) -> None:
        self.model = model
        self.names = names
        self.parameters: list[Element] = []
        self.diagnostics: list[Diagnostic] = []
        self._reaches: dict[str, Reach] = {}

    def _opening(
        self, defined: Defined, ours: Attributes, others: Attributes | None = None
    ) -> list[Element]:
        ours = own_attributes.common(defined, self.names[defined.name]) | ours
        return description(defined.label, prefixed(ours) | (others or {}))

    def formula(self, gate: Gate) -> tuple[Element, list[Element]]:
        """The gate's formula, and the further gates that it needs."""
        made: dict[str, Element] = {}

        def named(part: Element) -> Element:
            name = self.names.new(f"{self.names[gate.name]}-part")
            made[name] = part
            return element("gate", name=name)

        formula = Logic(self.model, self.names, named).formula(gate.formula)
        needed, pending = [], [formula]
        while pending:
            for name in gates_used(pending.pop()):
                if name in made:
                    pending.append(made.pop(name))
                    needed.append(element("define-gate", pending[-1:], name=name))
        return formula, needed

    def gate(self, gate: Gate, formula: Element, stated_kind: str | None) -> Element:
        """`stated_kind` corrects what a reader would infer."""
        kind = gate.formula.kind if isinstance(gate.formula, Operation) else None
        is_whole = (formula.tag, len(formula)) == ("and", 2)
        form = kind if kind and GATES[kind].has_condition and is_whole else None
        opening = self._opening(gate, {"kind": stated_kind, "form": form})
        return element("define-gate", [*opening, formula], name=self.names[gate.name])

    def house(self, house: House) -> Element:
        content = [*self._opening(house, {}), truth(house.state)]
        return element("define-house-event", content, name=self.names[house.name])

    def parameter(self, let: Let, form: str | None = None) -> Element:
        name = self.names[let.name]
        term = Constant(let.value) if isinstance(let.term, Constant) else let.term
        value, _ = self._value(let, lambda numbers: numbers.convert(term), let.value)
        self._reaches[let.name] = value.reach
        unit = _in_hours(let.unit)
        if not let.unit and (found := _LABEL_WITH_UNIT.fullmatch(let.label or "")):
            let, unit = let._replace(label=found[1]), {"unit": found[2]}
        content = [*self._opening(let, {"form": form} | _bounds(value)), value.element]
        return element("define-parameter", content, name=name, **unit)

    def event(self, event: Event) -> Element:
        values, whole = [], False
        if event.probability is not None:
            value, whole = self._event_value(event)
            values.append(value)
        ours = own_attributes.of_event(event, with_handbook=whole) | _bounds(*values)
        opening = self._opening(event, ours, {"flavor": _FLAVORS.get(event.kind)})
        content = [*opening, *(each.element for each in values)]
        return element("define-basic-event", content, name=self.names[event.name])

    def rate(self, initiator: Event, rate: Term) -> Element:
        assert initiator.written
        unit = rate.unit if isinstance(rate, Constant) else None
        said = initiator.name, initiator.label, initiator.because, initiator.span
        let = Let(*said, rate, initiator.written, self._point_value(rate), unit=unit)
        return self.parameter(let, form="initiator")

    def hourly_event(self, initiator: Event, rate: Term) -> Element:
        """Its probability within one hour, which is as near as a gate can come to a frequency."""
        value, _ = self._value(
            initiator, lambda numbers: numbers.convert(rate), self._point_value(rate)
        )
        value = combined("exponential", [value, constant(1)])
        self.diagnostics.append(loss("rate", initiator.span, name=initiator.name))
        opening = self._opening(initiator, {"form": "initiator"} | _bounds(value))
        return element(
            "define-basic-event", [*opening, value.element], name=self.names[initiator.name]
        )

    def _point_value(self, term: Term) -> float:
        return float(Calculator(point_values(self.model), outcomes_of(self.model)).value(term))

    def group(self, group: Group) -> Element:
        if group.by_rate:
            raise mistake("openpsa.unsupported.no_form", group.span, written="split = rate")
        members = [self.model.members[name] for name in group.members]
        first = members[0]
        if first.probability is None:
            raise mistake("unnumbered.not-exported", group.span, name=group.name)
        shared, whole = self._event_value(first)
        factors = [
            self._value(group, partial(Numbers.probability, factors=[term]), number)[0]
            for term, number in zip(group.factor_terms, group.factors, strict=True)
        ]
        of_members: Attributes = {}
        for member in members:
            alike = member is first or _essence(member) == _essence(first)
            if not alike:
                unlike = loss("member", member.span, name=member.name, first=first.name)
                self.diagnostics.append(unlike)
            name = self.names[member.name]
            ours = own_attributes.common(member, name) | {"label": member.label}
            ours |= own_attributes.of_event(member, with_handbook=whole and alike)
            of_members |= prefixed(ours, member_prefix(name))
        lowest = {"beta_factor": len(members), "mgl": 2}.get(group.model, 1)
        levels = enumerate((factor.element for factor in factors), lowest)
        content = [
            *self._opening(group, _bounds(shared, *factors), of_members),
            element("members", [element("basic-event", name=self.names[m]) for m in group.members]),
            element("distribution", [shared.element]),
            element("factors", [element("factor", [each], level=str(n)) for n, each in levels]),
        ]
        name = self.names[group.name]
        return element("define-CCF-group", content, name=name, model=_MODELS[group.model])

    def _event_value(self, event: Event) -> tuple[Value, bool]:
        convert = partial(Numbers.probability, factors=_multiplied(event))
        return self._value(event, convert, event.pair[0])

    def _value(
        self, defined: Defined, convert: Callable[[Numbers], Value], number: float
    ) -> tuple[Value, bool]:
        """The expression and True, or just its number and False where SCRAM would refuse it."""
        parameters, losses = [], []

        def named(value: Value, law: str | None) -> Value:
            name = self.names.new(f"{self.names[defined.name]}-part")
            # Read back, the copies of one record would pass for so many independent ones.
            form = None if law == "observed" else law
            content = [*description(None, prefixed({"form": form} | _bounds(value))), value.element]
            unit = _in_hours(value.unit)
            parameters.append(element("define-parameter", content, name=name, **unit))
            if law:
                losses.append(loss(law, defined.span, name=defined.name))
            return Value(element("parameter", name=name), value.reach)

        try:
            value = convert(Numbers(self.model, self.names, self._reaches, named))
        except Unfit:
            self.diagnostics.append(loss("expression", defined.span, name=defined.name))
            return constant(number), False
        for root in (value.element, *(each[-1] for each in parameters)):
            make_shallow(root, lambda part: named(value._replace(element=part), None).element)
        self.parameters += parameters
        self.diagnostics += losses
        return value, True


def _in_hours(unit: Unit | None) -> dict[str, str]:
    """Other tools convert no unit, so every number is written in hours."""
    return {"unit": _HOURLY[unit.dimension]} if unit and unit.dimension in _HOURLY else {}


def _bounds(*values: Value) -> Attributes:
    return {"bounds": "added" if any(value.bounded for value in values) else None}


def _multiplied(event: Event) -> list[Term]:
    if event.derivation is None:
        return [event.term]
    return [event.derivation.p1_term, *(factor.term for factor in event.derivation.factors)]


def _essence(event: Event) -> list[object]:
    """What its value is made of, apart from where that was written."""
    return [
        [field for name, field in part._asdict().items() if name in _ESSENTIAL]
        for term in _multiplied(event)
        for part in parts(term)
    ]
