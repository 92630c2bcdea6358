"""Open-PSA files to statements, all outside any tree and each with a flat, unique name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from fdsl.base.diagnostics import Diagnostic, ModelError, Span, mistake
from fdsl.base.monitor import checkpoint
from fdsl.base.sources import Sources
from fdsl.base.units import HOURS, RATE, Unit
from fdsl.base.wording import say
from fdsl.formats.openpsa.mef_words import MISSION_HOURS, TIME_UNITS, UNITS
from fdsl.formats.openpsa.read import literals
from fdsl.formats.openpsa.read.ccf_groups import group_model, group_parts
from fdsl.formats.openpsa.read.connectives import Formulas, initiator_at
from fdsl.formats.openpsa.read.declarations import Container, Declaration, Declarations
from fdsl.formats.openpsa.read.mef_expressions import Expressions, is_uncertain
from fdsl.formats.openpsa.read.mef_scopes import Scopes
from fdsl.formats.openpsa.read.restoring import event_kind, remove_added_bounds, restored_value
from fdsl.formats.openpsa.read.schema import check, choice, unexpected
from fdsl.formats.openpsa.read.xml_elements import Element, parse_xml
from fdsl.syntax import nodes
from fdsl.syntax.nodes import Boolean, Definition, Expression, Name, Number, Statement, Text

_KINDS: dict[str, nodes.DefinitionKind] = {
    "gate": "gate",
    "basic-event": "event",
    "member": "event",
    "house-event": "house",
    "parameter": "let",
    "CCF-group": "common_cause",
}


class Document(NamedTuple):
    """The statements, and what each came from, for those who want more than the model."""

    statements: list[Statement]
    diagnostics: list[Diagnostic]
    outline: Sequence[Declaration | Container] = ()
    event_tree_layer: Sequence[Element] = ()


def read(files: Sequence[str], sources: Sources) -> tuple[list[Statement], list[Diagnostic]]:
    """The one model that the files make together. If a file is not XML, there are no statements."""
    return read_document(files, sources)[:2]


def read_document(files: Sequence[str], sources: Sources) -> Document:
    declarations = Declarations()
    unreadable: list[Diagnostic] = []
    for file in dict.fromkeys(files):
        try:
            declarations.add_file(parse_xml(sources.read(file), file))
        except ModelError as fault:
            unreadable += fault.diagnostics
    if unreadable:
        return Document([], unreadable + declarations.diagnostics)
    statements = _Translation(declarations).statements()
    return Document(
        statements, declarations.diagnostics, declarations.in_order, declarations.event_tree_layer
    )


class _Translation:
    def __init__(self, found: Declarations) -> None:
        self.declarations = [each for each in found.in_order if isinstance(each, Declaration)]
        containers = [each for each in found.in_order if isinstance(each, Container)]
        self.labels = {each.path: each.description.label for each in containers}
        self.diagnostics = found.diagnostics
        self.event_tree_layer = found.event_tree_layer
        self.scopes = Scopes(self.declarations)
        self.formulas = Formulas(self.scopes)
        self.expressions = Expressions(self.scopes)
        self.units: dict[str, Unit] = {}

    def statements(self) -> list[Statement]:
        statements: list[Statement] = []
        gates = []
        for each in self.declarations:
            checkpoint()
            if each.kind == "gate":
                gates.append((len(statements), each))
            if each.kind != "member":
                statements += self._translated(each)
        self._mark_tops(statements, {place: gate for place, gate in gates if self._is_top(gate)})
        statements = [*self._event_trees(statements), *statements]
        if not any(each.kind in ("basic-event", "member") for each in self.declarations):
            names = self.scopes.undefined_events()
            statements += [Definition("event", name, None, None, None, name.span) for name in names]
        if used := self.expressions.mission_time_used:
            hours = Number(float(MISSION_HOURS), str(MISSION_HOURS), used)
            statements.append(_let(self.scopes.mission_time, hours, used))
        self.units |= {name: TIME_UNITS[unit] for name, unit in self.expressions.used_in.items()}
        if not self.units:
            return statements
        from fdsl.formats.openpsa.read.mef_units import with_units

        units = {self.scopes.mission_time: HOURS} if used else {}
        return with_units(statements, units | self.units, self.diagnostics)

    def _event_trees(self, others: list[Statement]) -> list[Definition]:
        if not self.event_tree_layer:
            return []
        # Few files have any, and the others must not wait for it.
        from fdsl.formats.openpsa.read.event_trees import EventTrees

        rates = {name for name, unit in self.units.items() if unit.dimension == RATE}
        readers = rates, self.formulas, self.expressions
        try:
            return EventTrees(
                self.event_tree_layer, others, *readers, self.diagnostics
            ).statements()
        except ModelError as fault:
            self.diagnostics += fault.diagnostics
            return []

    def _mark_tops(self, statements: list[Statement], tops: dict[int, Declaration]) -> None:
        """The only top of a fault tree takes its label, if it has none of its own."""
        sizes = Counter(gate.container.path[:1] for gate in tops.values())
        for place, gate in tops.items():
            statement, path = statements[place], gate.container.path[:1]
            if isinstance(statement, Definition):
                shared = self.labels[path] if sizes[path] == 1 else None
                statements[place] = statement._replace(kind="tree", label=statement.label or shared)

    def _is_top(self, gate: Declaration) -> bool:
        if stated := gate.description.ours.get("kind"):
            return stated.value == "tree"
        return gate.flat not in self.formulas.inner_gates

    def _translated(self, declaration: Declaration) -> Sequence[Statement]:
        if declaration.content is not None:
            if "bounds" in declaration.description.ours:
                remove_added_bounds(declaration.content)
            try:
                if declaration.kind == "CCF-group":
                    return self._group(declaration, declaration.content)
                return [self._single(declaration, declaration.content)]
            except ModelError as fault:
                self.diagnostics += fault.diagnostics
        return [
            nodes.Broken(_KINDS[each.kind], _name(each), each.element.span)
            for each in (declaration, *declaration.members)
        ]

    def _single(self, declaration: Declaration, content: list[Element]) -> Definition:
        values = [self._value(declaration, element) for element in content]
        if len(values) > 1:
            hint = say("openpsa.join_inputs") if declaration.kind == "gate" else None
            name, span, tag = declaration.name, content[1].span, content[1].tag
            raise mistake("openpsa.invalid-mef.second_value", span, hint=hint, name=name, tag=tag)
        return self._definition(declaration, values[0] if values else _default(declaration))

    def _value(self, declaration: Declaration, element: Element) -> Expression:
        if declaration.kind == "gate":
            return self.formulas.read(element, declaration)
        if declaration.kind != "house-event":
            return self.expressions.read(element, declaration.container.path)
        if element.tag != "constant":
            raise unexpected(element, "house")
        check(element)
        return literals.truth(element)

    def _group(self, group: Declaration, content: list[Element]) -> list[Definition]:
        """A `let` holds the members' probability, so an uncertain one is drawn once for all."""
        distribution, factors = group_parts(group, content)
        shared = self.expressions.read(distribution, group.container.path)
        lets, parts = [], distribution.children

        def bound(value: Expression, element: Element) -> Name:
            name = self.scopes.new_name(f"{group.flat}_probability")
            lets.append(_let(name, value, element.span))
            return lets[-1].name

        if not any("handbook" in member.description.ours for member in group.members):
            shared = shared if isinstance(shared, Name) else bound(shared, distribution)
        elif isinstance(shared, nodes.Arithmetic) and len(shared.operands) == len(
            distribution.children
        ):
            pairs = zip(shared.operands, parts, strict=True)
            operands = [bound(*pair) if is_uncertain(pair[1]) else pair[0] for pair in pairs]
            shared = shared._replace(operands=tuple(operands))
        elif is_uncertain(distribution):
            shared = bound(shared, distribution)
        model = group_model(group, factors, self.expressions, self.diagnostics)
        members = [self._definition(member, shared) for member in group.members]
        return [*members, *lets, self._definition(group, model)]

    def _definition(self, declaration: Declaration, value: Expression | None) -> Definition:
        kind, element = _KINDS[declaration.kind], declaration.element
        label, ours, others = declaration.description
        if kind == "let" and value and "form" in ours and ours["form"].value == "initiator":
            rate = _initiator(value, TIME_UNITS.get(choice(element, "unit", UNITS) or ""))
            return Definition(
                "event", _name(declaration), label, rate, ours.get("because"), element.span
            )
        if (unit := choice(element, "unit", UNITS)) in TIME_UNITS:
            self.units[declaration.flat] = TIME_UNITS[unit]
        elif unit:
            label = Text(f"{label.value} [{unit}]" if label else f"[{unit}]", element.span)
        if kind == "event" and isinstance(value, Boolean):
            value = Number(float(value.value), str(int(value.value)), value.span)
        if ours and value:
            value = restored_value(declaration, value, self.diagnostics)
        if kind == "event" and (ours or others):
            kind = event_kind(declaration, value)
        kept = None if kind == "normal" else value
        return Definition(kind, _name(declaration), label, kept, ours.get("because"), element.span)


def _default(declaration: Declaration) -> Expression | None:
    if declaration.kind == "basic-event":
        return None
    span = declaration.element.span_of("name")
    if declaration.kind == "house-event":
        return Boolean(False, span)
    key = f"openpsa.invalid-mef.empty-{declaration.kind}"
    raise mistake(key, span, name=declaration.name)


def _initiator(rate: Expression, unit: Unit | None) -> Expression:
    """Export keeps the rate of an initiating event as a parameter."""
    rate = nodes.Quantity(rate, unit, rate.span) if unit else rate
    return initiator_at(rate)


def _let(name: str, value: Expression, span: Span) -> Definition:
    return Definition("let", Name((name,), span), None, value, None, span)


def _name(declaration: Declaration) -> Name:
    return Name((declaration.flat,), declaration.element.span_of("name"))
