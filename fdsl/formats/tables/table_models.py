"""A table of gates as a model by itself, and as the text of one."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from fdsl import handbook
from fdsl.base.diagnostics import Diagnostic, ModelError, Span, has_errors, mistake, warning
from fdsl.base.receipts import Receipt
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.formats.openpsa.read.nesting import nested
from fdsl.formats.tables.node_sheets import NodeSheets
from fdsl.formats.tables.tree_tables import read_nodes
from fdsl.formats.top_gates import with_tops
from fdsl.syntax import nodes
from fdsl.syntax.formatter import format_statements
from fdsl.syntax.nodes import Argument, Call, Definition, Expression, Name, Statement


def read(files: Sequence[str], sources: Sources) -> tuple[list[Statement], list[Diagnostic]]:
    [file] = files
    at = Span(file)
    function = "xlsx" if file.lower().endswith((".xlsx", ".xlsm")) else "csv"
    path = nodes.Text(sources.path(file).name, at)
    try:
        sources.read(file)
        sheets = NodeSheets(Call(Name((function,), at), (Argument(None, path, at),), at), sources)
        if not sheets.hold_gates:
            raise mistake("tree_tables.missing-column.gates", at, file=file)
        rows, found = read_nodes(sheets.tables(is_imported=False), sources)
    except ModelError as fault:
        rows, found = [], list(fault.diagnostics)
    return with_tops(rows), [_with_import(each, function, path.value) for each in found]


def _with_import(found: Diagnostic, function: str, file: str) -> Diagnostic:
    """A hint may offer an argument, which only an `import` can take."""
    if not found.hint or " = " not in found.hint:
        return found
    hint = say("tree_tables.by_import", hint=found.hint, function=function, file=file)
    return found._replace(hint=hint)


def as_text(files: Sequence[str], sources: Sources) -> tuple[str, list[Diagnostic]]:
    """The text, and a warning for what of the table it lacks. Raises ModelError."""
    receipts = sources.receipts[:]
    statements, diagnostics = read(files, sources)
    sources.receipts[:] = receipts
    if has_errors(diagnostics):
        raise ModelError(diagnostics)
    definitions = [each for each in statements if isinstance(each, Definition)]
    lets = {each.name.dotted: each.value for each in definitions if each.kind == "let"}
    text = format_statements(nested([_standing_alone(each, lets) for each in definitions]))
    return text, [loss for each in receipts for loss in _left_out(each)]


def _standing_alone(definition: Definition, lets: Mapping[str, Expression | None]) -> Definition:
    """With its phase and its columns' units as the language writes them."""
    value, phase = definition.value, definition.phase
    if not isinstance(value, Call):
        return definition
    arguments = [each._replace(value=_with_own_unit(each.value, lets)) for each in value.arguments]
    is_given = any(each.name and each.name.dotted == "phase" for each in arguments)
    if phase and not is_given and value.function.dotted in handbook.modes():
        arguments.insert(0, Argument(Name(("phase",), phase.span), phase, phase.span))
    return definition._replace(value=value._replace(arguments=tuple(arguments)), phase=None)


def _with_own_unit(value: Expression, lets: Mapping[str, Expression | None]) -> Expression:
    """A column's unit gives way to one that the cell's value has, which text cannot say."""
    if not (isinstance(value, nodes.Quantity) and isinstance(value.amount, nodes.Brackets)):
        return value
    inner = value.amount.inner
    meant = lets.get(inner.dotted) if isinstance(inner, Name) else None
    if not value.of_column or isinstance(meant, nodes.Number):
        return value
    if isinstance(meant, nodes.Quantity):
        return inner
    raise mistake("tree_tables.not-exported.column_unit", value.span, unit=value.unit.text)


def _left_out(receipt: Receipt) -> Iterator[Diagnostic]:
    parts = {
        "columns": [each.header or each.letter for each in receipt.columns if not each.meaning],
        "rows": [each.cells for each in receipt.left_out if each.reason != "header"],
        "sheets": [*receipt.other_sheets],
    }
    for part, names in parts.items():
        if names:
            yield warning(f"tree_tables.not-converted.{part}", receipt.at, names=names)
