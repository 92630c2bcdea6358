"""Go to definition, references, and the outline."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from lsprotocol import types as lsp

from fdsl.base.diagnostics import Place, Span
from fdsl.lsp.documents import Document, Files, touches
from fdsl.lsp.project import Project, path_of, symbol_at, uses
from fdsl.model import Model
from fdsl.model.types import Symbol
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.parser import parse

_SYMBOL_KINDS = {
    "tree": lsp.SymbolKind.Class,
    "event_tree": lsp.SymbolKind.Class,
    "sequence": lsp.SymbolKind.Function,
    "gate": lsp.SymbolKind.Function,
    "house": lsp.SymbolKind.Boolean,
    "common_cause": lsp.SymbolKind.Struct,
    "dependency": lsp.SymbolKind.Interface,
    "let": lsp.SymbolKind.Constant,
    "data": lsp.SymbolKind.Array,
    "assess": lsp.SymbolKind.Method,
    "case": lsp.SymbolKind.Namespace,
    "require": lsp.SymbolKind.Operator,
    "claim": lsp.SymbolKind.Operator,
    "show": lsp.SymbolKind.Operator,
    "accept": lsp.SymbolKind.String,
    "note": lsp.SymbolKind.String,
}


class Target(NamedTuple):
    """The name under the cursor: what it means in `model`, and the `span` where it is written."""

    model: Model
    symbol: Symbol
    span: Span

    @property
    def definition(self) -> tuple[Path, Span]:
        span = self.symbol.span
        return path_of(self.model, span.file), span


def target_at(models: Iterable[Model], path: Path, place: Place) -> Target | None:
    for model in models:
        if found := symbol_at(model, path, place):
            return Target(model, *found)
    return None


def models_sharing(target: Target, project: Project, files: Files) -> list[Model]:
    """Every model that can use the target's definition."""
    return list(dict.fromkeys([target.model, *project.models(target.definition[0], files)]))


def location(files: Files, path: Path, span: Span) -> lsp.Location:
    """A table's cell is given as the start of its row."""
    if span.cell:
        row = lsp.Position(span.line - 1, 0)
        return lsp.Location(files.uri(path), lsp.Range(row, row))
    document = files.document(path)
    return lsp.Location(document.uri, document.range(span))


def definition(project: Project, files: Files, path: Path, place: Place) -> lsp.Location | None:
    if target := target_at(project.models(path, files), path, place):
        return location(files, *target.definition)
    for text in named_files(files.document(path)):
        if touches(text.span, place):
            top = lsp.Position(0, 0)
            return lsp.Location(files.uri(path_named(text, path)), lsp.Range(top, top))
    return None


def references(
    project: Project, files: Files, path: Path, place: Place, with_definition: bool
) -> list[lsp.Location]:
    target = target_at(project.models(path, files), path, place)
    if target is None:
        return []
    found = sorted(uses(models_sharing(target, project, files), target.definition))
    return [location(files, *each) for each in [target.definition] * with_definition + found]


def named_files(document: Document) -> Iterator[nodes.Text]:
    """The strings that name other files: imports, tables and notes."""
    for statement in parse(document.text, "").statements:
        match statement:
            case (
                nodes.Import(source=value)
                | nodes.Note(content=nodes.Call() as value)
                | nodes.Definition(kind="data", value=nodes.Call() as value)
            ):
                arguments = value.arguments if isinstance(value, nodes.Call) else ()
                first = arguments[0].value if arguments else value
                if isinstance(first, nodes.Text):
                    yield first


def path_named(text: nodes.Text, inside: Path) -> Path:
    return inside.parent / text.value.replace("\\", "/").replace("\0", "")


def outline(document: Document) -> list[lsp.DocumentSymbol]:
    return _symbols(parse(document.text, "").statements, document)


def _symbols(statements: Iterable[nodes.Statement], document: Document) -> list[lsp.DocumentSymbol]:
    found = []
    for statement in statements:
        if heading := _heading(statement):
            keyword, name, selection = heading
            label = getattr(statement, "label", None)
            body = getattr(statement, "body", ())
            spans = (statement.span, selection, *(inner.span for inner in body))
            found.append(
                lsp.DocumentSymbol(
                    name=name.strip() or keyword,
                    detail=label.value if label and label.value != name else keyword,
                    kind=_SYMBOL_KINDS.get(keyword, lsp.SymbolKind.Event),
                    range=document.between(min(s.start for s in spans), max(s.end for s in spans)),
                    selection_range=document.range(selection),
                    children=_symbols(body, document) or None,
                )
            )
    return found


def _heading(statement: nodes.Statement) -> tuple[str, str, Span] | None:
    match statement:
        case nodes.Definition() | nodes.Broken() if statement.name:
            return statement.kind or "event", statement.name.dotted, statement.name.span
        case nodes.Case():
            return "case", statement.name.dotted, statement.name.span
        case nodes.Accept():
            return "accept", statement.code.value, statement.code.span
        case nodes.Show(label, subject):
            return "show", label.value if label else format_expression(subject), subject.span
        case nodes.Note():
            return "note", statement.title.value, statement.title.span
        case (
            nodes.Requirement(label=label, left=subject) | nodes.Claim(label=label, subject=subject)
        ):
            keyword = "claim" if isinstance(statement, nodes.Claim) else "require"
            return keyword, label.value if label else format_expression(subject), subject.span
    return None
