"""A model as the rows of one table, with a warning for each thing that a table cannot hold."""

from __future__ import annotations

import csv
import io
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from fdsl.base.diagnostics import Diagnostic, mistake, warning
from fdsl.base.wording import Language, say_in, translate
from fdsl.formats.openpsa.mef_names import unused_name
from fdsl.formats.openpsa.write.losses import comment_spans
from fdsl.formats.openpsa.write.own_attributes import Defined
from fdsl.formats.tables import as_text
from fdsl.formats.tables.event_records import RECORD_LAW
from fdsl.formats.tables.name_lists import name_in_cell
from fdsl.formats.tables.node_types import GATE_WORDS
from fdsl.model import terms
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Event, Formula, Gate, Group, Let, Model, Operation, inputs
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.spelling import name_as_written, number_as_written

_MOST_IN_A_CELL = 1000
"""Past this many characters, each input of a gate has a row of its own."""

_OPTIONAL = ("kind", "phase", "because")
_WRITTEN_KINDS = frozenset(
    (
        "tree",
        "gate",
        "event",
        "undeveloped",
        "normal",
        "condition",
        "house",
        "let",
        "common_cause",
        "event_tree",
        "sequence",
    )
)


class Row(NamedTuple):
    name: str
    label: str
    kind: str = ""
    type: str = ""
    inputs: str = ""
    value: str = ""
    phase: str = ""
    because: str = ""


class ModelRows:
    """`columns` are the fields of `Row` that the table has."""

    def __init__(self, model: Model, language: Language) -> None:
        self._model, self._language = model, language
        self._taken = {*model.definitions, *model.gates, *model.events}
        self._used = {name for gate in model.gates.values() for name in inputs(gate.formula)}
        self._tops = model.tops
        for each in model.dependencies.values():
            raise mistake("dynamic.not-exported", each.span, name=each.name)
        self.losses: list[Diagnostic] = [*self._left_out()]
        events = (each for each in model.events.values() if each.kind != "common_cause")
        self.rows = [
            *(row for gate in model.gates.values() for row in self._gate(gate)),
            *map(self._event, (*events, *model.members.values())),
            *(self._row(h, "house", value=str(h.state).lower()) for h in model.houses.values()),
            *map(self._group, model.groups.values()),
            *(self._row(n, "let", value=self._value(n, n.value)) for n in model.lets.values()),
        ]
        if not model.gates:
            raise mistake("tree_tables.not-exported.no_gates")
        self.columns = [
            field
            for field in Row._fields
            if field not in _OPTIONAL or any(getattr(row, field) for row in self.rows)
        ]

    def _word(self, kind: str) -> str:
        return type_word(kind, self._language)

    def _row(self, defined: Defined, kind: str, /, **cells: str) -> Row:
        label = translate(defined.label or "", self._language)
        row = Row(name_in_cell(defined.name), label, because=defined.because or "", **cells)
        return row._replace(type=self._word(kind))

    def _gate(self, gate: Gate) -> Iterator[Row]:
        """A table has one kind of gate to a row, so each inner part gets a name."""
        is_tree, is_used = gate.name in self._model.trees, gate.name in self._used
        if not (is_used or gate.name in self._tops):
            self._lose("unused_gate", gate)
        pending = [
            (self._row(gate, "or", kind=self._word("top") * (is_tree and is_used)), gate.formula)
        ]
        for row, formula in pending:
            parts = formula.operands if isinstance(formula, Operation) else (formula,)
            names, constants = [], []
            for part in parts:
                name = (
                    part if isinstance(part, str) else unused_name(f"{gate.name}_part", self._taken)
                )
                names.append(name_in_cell(name))
                if isinstance(part, Operation):
                    pending.append((Row(names[-1], ""), part))
                elif isinstance(part, bool):
                    constants.append(
                        Row(names[-1], "", "", self._word("house"), "", str(part).lower())
                    )
            listed = ", ".join(names)
            row = row._replace(type=self._gate_type(formula, gate))
            yield from (
                row._replace(inputs=each)
                for each in ([listed] if len(listed) <= _MOST_IN_A_CELL else names)
            )
            yield from constants

    def _gate_type(self, formula: Formula, gate: Gate) -> str:
        if not isinstance(formula, Operation):
            return self._word("or")
        kind, counts, size = formula.kind, formula.counts, len(formula.operands)
        if any(map(terms.names_used, formula.count_terms)):
            self._lose("count", gate)
        if kind == "atleast":
            return f"{counts[0]} of {size}"
        if kind == "cardinality":
            return f"{counts[0]} to {counts[1]} of {size}"
        if kind not in GATE_WORDS:
            kind = GATES[kind].written_as or kind
            raise mistake("tree_tables.not-exported.gate", formula.span, name=gate.name, kind=kind)
        return self._word(kind)

    def _event(self, event: Event) -> Row:
        laws = (part.name for part in terms.parts(event.term) if isinstance(part, terms.Law))
        if self._model.definitions[event.name].origin and RECORD_LAW in laws:
            raise mistake("tree_tables.not-exported.record", event.span, name=event.name)
        value = "" if event.written is None else self._value(event, event.pair[0])
        is_derived = event.derivation and self._is_self_contained(event.term)
        phase = event.derivation.mode.phase if event.derivation and is_derived else ""
        return self._row(event, event.kind, value=value, phase=phase)

    def _value(self, defined: Event | Let, number: float) -> str:
        if defined.written is None or not self._is_self_contained(defined.term):
            self._lose("number", defined)
            return number_as_written(number)
        return _in_a_cell(defined.written)

    def _is_self_contained(self, term: terms.Term) -> bool:
        return all(name in self._model.lets for name in terms.names_used(term))

    def _group(self, group: Group) -> Row:
        statement = self._model.definitions[group.name].statement
        assert isinstance(statement, nodes.Definition) and isinstance(statement.value, nodes.Call)
        parameter = "beta" if group.model == "beta_factor" else "factors"
        [written] = (
            n.value for n in statement.value.arguments if n.name and n.name.dotted == parameter
        )
        factors = format_expression(written)
        if not all(map(self._is_self_contained, group.factor_terms)):
            self._lose("number", group)
            factors = ", ".join(map(number_as_written, group.factors))
            factors = factors if parameter == "beta" else f"[{factors}]"
        factors += ", split = rate" * group.by_rate
        members = ", ".join(map(name_as_written, group.members))
        return self._row(
            group, "common_cause", value=f"{group.model}([{members}], {parameter} = {factors})"
        )

    def _lose(self, variant: str, defined: Defined) -> None:
        key, name = f"tree_tables.not-converted.{variant}", defined.name
        self.losses.append(warning(key, defined.span, subject=name, name=name))

    def _left_out(self) -> Iterator[Diagnostic]:
        """One warning for each kind of statement, at the first of them."""
        model = self._model
        others = [each for each in model.definitions.values() if each.kind not in _WRITTEN_KINDS]
        stated = [
            *(("require", each.span) for each in model.requirements),
            *(("claim", each.span) for each in model.claims),
            *(("show", each.span) for each in model.shown),
            *(("case", each.span) for each in model.cases.values()),
            *(("note", each.span) for each in model.notes),
            *(("accept", each.span) for each in model.acceptances),
            *((each.kind, each.span) for each in others),
        ]
        first = dict(reversed(stated))
        for keyword, count in Counter(keyword for keyword, _ in stated).items():
            key = "tree_tables.not-converted.statements"
            yield warning(key, first[keyword], keyword=keyword, count=count)
        for tree in model.event_trees.values():
            yield warning("tree_tables.not-converted.event_tree", tree.span, name=tree.name)
        if copies := [gate.span for gate in model.gates.values() if gate.copy_of]:
            yield warning("openpsa.not-converted.copies", copies[0], count=len(copies))
        if comments := comment_spans(model):
            yield warning("openpsa.not-converted.comments", comments[0], count=len(comments))


def _in_a_cell(value: nodes.Expression) -> str:
    """Outside brackets, a hyphen between two numbers would be refused as a range."""
    if isinstance(value, nodes.Call):
        arguments = (n._replace(value=_guarded(n.value)) for n in value.arguments)
        return format_expression(value._replace(arguments=tuple(arguments)))
    return format_expression(_guarded(value))


def _guarded(value: nodes.Expression) -> nodes.Expression:
    is_difference = isinstance(value, nodes.Arithmetic) and "-" in value.operators
    return nodes.Brackets(value, value.span) if is_difference else value


def type_word(kind: str, language: Language) -> str:
    if kind in GATE_WORDS:
        return kind.upper() if language == "en" else f"{GATE_WORDS[kind]}门"
    return say_in(language, f"tree_tables.type.{kind}")


def heading(column: str, language: Language) -> str:
    return say_in(language, f"tree_tables.heading.{column}")


def write_csv(model: Model, language: Language) -> tuple[bytes, list[Diagnostic]]:
    table, text = ModelRows(model, language), io.StringIO()
    writer = csv.writer(text)
    writer.writerow(heading(column, language) for column in table.columns)
    writer.writerows([as_text(getattr(row, n)) for n in table.columns] for row in table.rows)
    # Without the mark, Excel reads the file in the system's own code page.
    return text.getvalue().encode("utf-8-sig"), table.losses
