"""The rows of a tree's tables, in any layout, to one definition for each name."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, cast

from fdsl.base.diagnostics import Diagnostic, ModelError, Related, Span, error, warning
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.formats.openpsa.read.connectives import call
from fdsl.formats.tables.cells import Cell
from fdsl.formats.tables.name_lists import names_in
from fdsl.formats.tables.node_rows import NodeRows, Row
from fdsl.formats.tables.node_types import NodeType
from fdsl.formats.tables.shared_nodes import events_of_two_names, gates_of_one_name
from fdsl.formats.tables.table import Mistakes, Table
from fdsl.formats.top_gates import with_tops
from fdsl.model.gate_kinds import GATES
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.nodes import Broken, Definition, Expression, Name, Statement

_NO_PARENT = ("none", "无")


def read_nodes(
    tables: Sequence[Table], sources: Sources
) -> tuple[list[Definition | Broken], list[Diagnostic]]:
    """A gate is a `tree` only where its row says so: `with_tops` finds the others."""
    sheets = [NodeRows(table) for table in tables]
    names = {name for sheet in sheets for name in sheet.names}
    for sheet in sheets:
        sheet.check_other_columns(names)
    rows = [row for sheet in sheets for row in sheet.read()]
    found = [each for table in tables for each in table.mistakes.shortened()]
    if found:  # A row that is lost may be an input, so the rest would only give false errors.
        raise ModelError(found)
    tree = _Nodes(rows)
    statements = tree.statements()
    found = tree.mistakes.shortened() or [*gates_of_one_name(rows)]
    found += [*events_of_two_names(rows), *(w for each in sheets for w in each.warnings)]
    read = {table.sheet.name for table in tables}
    for sheet in sheets:
        receipt = sheet.table.receipt(sheet.lines)
        unread = tuple(name for name in receipt.other_sheets if name not in read)
        sources.receipts.append(receipt._replace(other_sheets=unread))
    return statements, [*found, *_loose_gates(rows, statements)]


def _loose_gates(rows: list[Row], statements: Sequence[Statement]) -> Iterator[Diagnostic]:
    """Where the top is marked, an intermediate event that no gate uses has lost its parent."""
    if any("top" in row.remarks for row in rows):
        inner = {row.name.dotted for row in rows if "intermediate" in row.remarks}
        for before, after in zip(statements, with_tops(statements), strict=True):
            if isinstance(after, Definition) and after is not before and after.name.dotted in inner:
                name = after.name.dotted
                yield warning("tree_tables.unused.gate", after.name.span, subject=name, name=name)


class _Nodes:
    def __init__(self, rows: list[Row]) -> None:
        self.mistakes = Mistakes()
        self._rows: dict[str, list[Row]] = {}
        for row in rows:
            self._rows.setdefault(row.name.dotted, []).append(row)
        self._children: dict[str, list[Name]] = {}
        for row in rows:
            with self.mistakes:
                self._attach(row)
        self.mistakes.raise_any()

    def statements(self) -> list[Definition | Broken]:
        statements: list[Definition | Broken] = []
        for name, rows in self._rows.items():
            is_elsewhere = all("transfer" in row.remarks and not row.type for row in rows)
            if is_elsewhere and name not in self._children and not any(n.inputs for n in rows):
                continue
            statements.append(Broken("event", rows[0].name, rows[0].name.span))
            with self.mistakes:
                statements[-1] = self._definition(rows)
        return statements

    def _attach(self, row: Row) -> None:
        """Make the row an input of its parents. There it has the place of its `parent` cell."""
        if (cell := row.parent) is None:
            return
        for parent in names_in(cell, self._rows):
            if (name := parent.dotted) in self._rows:
                self._children.setdefault(name, []).append(row.name._replace(span=cell.span))
            elif name.casefold() not in _NO_PARENT:
                raise cell.mistake("tree_tables.bad-cell.no_parent", name=name)

    def _definition(self, rows: list[Row]) -> Definition:
        name = rows[0].name
        own: NodeType | None = _agreed(rows, "type")
        label, because = _agreed(rows, "label"), _agreed(rows, "because")
        inputs, remarks = self._inputs(rows), {each for row in rows for each in row.remarks}
        if own and own.is_gate:
            cell = next(row.cells["type"] for row in rows if row.type)
            formula = _formula(own, self._condition_last(own, inputs), cell, name.dotted)
            kind: nodes.DefinitionKind = "tree" if "top" in remarks else "gate"
            return Definition(kind, name, label, formula, because, name.span)
        if own and inputs:
            raise _mistake("event_with_inputs", inputs[0].span, name=name.dotted)
        if inputs or (not own and remarks - {"transfer"}):
            raise _mistake("no_type", name.span, name=name.dotted)
        kind = cast(nodes.DefinitionKind, own.kind if own else "event")
        value = _agreed(rows, "value")
        if value is None and kind in ("house", "let", "common_cause"):
            raise _mistake("no_value", name.span, name=name.dotted)
        if kind == "normal" and value is not None:
            if not (isinstance(value, nodes.Number) and value.value == 1):
                cell = next(row.cells["value"] for row in rows if row.value)
                raise cell.mistake("tables.bad-cell.normal", cell=cell.quoted)
            value = None
        return Definition(
            kind, name, label, value, because, name.span, phase=_agreed(rows, "phase")
        )

    def _inputs(self, rows: list[Row]) -> list[Name]:
        name = rows[0].name.dotted
        lists = [
            [each for cell in row.inputs for each in names_in(cell, self._rows)]
            for row in rows
            if row.inputs
        ]
        children = self._children.get(name, [])
        if not lists:
            return _once_each(children, name, len(rows))
        if all(len(each) == 1 for each in lists):
            inputs = [each for [each] in lists]
            inputs = inputs[:1] if _is_repeated_use(rows, inputs) else inputs
        else:
            inputs = lists[0]
            for other in lists[1:]:
                if Counter(n.dotted for n in other) != Counter(n.dotted for n in inputs):
                    cells = [row.inputs[0] for row in rows if row.inputs]
                    raise _disagreement(name, cells[0], cells[lists.index(other)])
        listed = {each.dotted for each in inputs}
        for child in children:
            if child.dotted not in listed:
                raise _mistake("not_listed", child.span, name=child.dotted, gate=name)
        return inputs

    def _condition_last(self, own: NodeType, inputs: list[Name]) -> list[Name]:
        def is_condition(name: Name) -> bool:
            return any(row.type == NodeType("condition") for row in self._rows.get(name.dotted, ()))

        return sorted(inputs, key=is_condition) if GATES[own.kind].has_condition else inputs


def _is_repeated_use(rows: list[Row], inputs: list[Name]) -> bool:
    """Whether the rows are those of one gate with one input, once for each of its parents."""
    return all(row.parent for row in rows) and len({each.dotted for each in inputs}) == 1


def _once_each(children: list[Name], gate: str, uses: int) -> list[Name]:
    """A shared gate may have its inputs' rows once, or all of them again at each use."""
    counts = Counter(child.dotted for child in children)
    if uses == 1 or max(counts.values(), default=1) == 1:
        return children
    for child in children:
        if counts[child.dotted] != max(counts.values()):
            raise _mistake("unlike_uses", child.span, name=child.dotted, gate=gate)
    return [*{child.dotted: child for child in children}.values()]


def _formula(own: NodeType, inputs: list[Name], cell: Cell, name: str) -> Expression:
    kind, span, count = GATES[own.kind], cell.span, len(inputs)
    if not inputs:
        raise cell.mistake("tree_tables.bad-tree.no_inputs", name=name)
    if own.inputs not in (None, count) or not kind.fewest <= count <= kind.most:
        raise cell.mistake("tree_tables.bad-tree.count", cell=cell.quoted, name=name, count=count)
    if kind.notation == "prefix":
        return nodes.Unary("not", inputs[0], span)
    if kind.notation == "infix":
        word: Any = own.kind
        return nodes.Connective(word, tuple(inputs), span) if inputs[1:] else inputs[0]
    counts = (nodes.Number(float(each), str(each), span) for each in own.counts)
    return call(own.kind, (*counts, *inputs), span)


def _agreed(rows: list[Row], field: str) -> Any:
    """What the rows of one name say. A blank leaves it to the others."""
    given = [row for row in rows if getattr(row, field) is not None]
    for row in given[1:]:
        if _meaning(getattr(row, field)) != _meaning(getattr(given[0], field)):
            raise _disagreement(row.name.dotted, given[0].cells[field], row.cells[field])
    return getattr(given[0], field) if given else None


def _meaning(said: NodeType | Expression) -> object:
    if isinstance(said, NodeType):
        return said
    if isinstance(said, nodes.Text):
        return said.value.split()
    return said.value if isinstance(said, nodes.Number) else format_expression(said)


def _disagreement(name: str, first: Cell, second: Cell) -> ModelError:
    return second.mistake(
        "tree_tables.bad-tree.disagree",
        related=[Related(first.span, say("tree_tables.other_row"))],
        name=name,
        cell=second.quoted,
        first=first.quoted,
        at=first.span.cell,
    )


def _mistake(variant: str, span: Span, **values: Any) -> ModelError:
    return ModelError(error(f"tree_tables.bad-tree.{variant}", span, **values))
