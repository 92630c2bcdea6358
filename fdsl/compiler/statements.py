"""Resolves the statements that define no name for others: requirements, claims, cases, notes."""

from __future__ import annotations

from typing import NamedTuple

from fdsl.base.diagnostics import ModelError, Related, old_error
from fdsl.base.sources import Sources
from fdsl.compiler.numbers import Numbers
from fdsl.compiler.symbols import Symbols
from fdsl.model.terms import Term
from fdsl.model.types import Case, Claim, Note, Requirement
from fdsl.syntax import nodes


class Others(NamedTuple):
    requirements: list[Requirement]
    claims: list[Claim]
    cases: dict[str, Case]
    notes: list[Note]


def resolve_others(symbols: Symbols, sources: Sources) -> Others:
    others = Others([], [], {}, [])
    for statement in symbols.others:
        if isinstance(statement, nodes.Requirement):
            others.requirements.append(_requirement(statement, symbols))
        elif isinstance(statement, nodes.Claim):
            others.claims.append(_claim(statement, symbols))
        elif isinstance(statement, nodes.Case):
            _add_case(statement, symbols, others.cases)
        elif isinstance(statement, nodes.Note):
            try:
                text = _markdown(statement.content, sources)
                others.notes.append(Note(statement.title.value, text, statement.span))
            except ModelError as fault:
                symbols.diagnostics += fault.diagnostics
    return others


def text_of(text: nodes.Text | None) -> str | None:
    return text.value if text else None


def state(value: nodes.Expression, symbols: Symbols) -> bool:
    if isinstance(value, nodes.Boolean):
        return value.value
    hint = "write `true` or `false`, in small letters"
    symbols.error("wrong-kind", "a house is either true or false", value.span, hint)
    return False


def _written(expression: nodes.Expression) -> str:
    from fdsl.syntax.format_line import format_expression

    return format_expression(expression)


def _requirement(statement: nodes.Requirement, symbols: Symbols) -> Requirement:
    numbers = Numbers(symbols, "", results=True)
    return Requirement(
        text_of(statement.label),
        text_of(statement.because),
        statement.span,
        f"{_written(statement.left)} {statement.comparison} {_written(statement.right)}",
        numbers.term(statement.left),
        statement.comparison,
        numbers.term(statement.right),
    )


def _claim(statement: nodes.Claim, symbols: Symbols) -> Claim:
    return Claim(
        text_of(statement.label),
        text_of(statement.because),
        statement.span,
        _written(statement.subject),
        Numbers(symbols, "", results=True).term(statement.subject),
        statement.stated,
    )


def _add_case(statement: nodes.Case, symbols: Symbols, cases: dict[str, Case]) -> None:
    name, span = statement.name.dotted, statement.name.span
    if name in cases:
        first = [Related(cases[name].span, "first defined here")]
        message, hint = f"the case `{name}` is defined twice", "rename or remove one of them"
        symbols.diagnostics.append(old_error("duplicate-name", message, span, hint, related=first))
    overrides: dict[str, Term | bool] = {}
    for target, value, _ in statement.overrides:
        assert target is not None
        symbol = symbols.use(target, None, {"let", "house"}, "`let` or house")
        if symbol is None:
            continue
        if symbol.name in overrides:
            symbols.error("bad-argument", f"`{symbol.name}` is set twice", target.span, "keep one")
        if symbol.kind == "house":
            overrides[symbol.name] = state(value, symbols)
        else:
            overrides[symbol.name] = Numbers(symbols, f"{symbol.name}@{name}").term(value)
    cases[name] = Case(name, text_of(statement.label), text_of(statement.because), span, overrides)


def _markdown(content: nodes.Text | nodes.Call, sources: Sources) -> str:
    if isinstance(content, nodes.Text):
        from inspect import cleandoc

        return cleandoc(content.value)
    match content:
        case nodes.Call(nodes.Name(("file",)), (nodes.Argument(None, nodes.Text() as path),)):
            return sources.text(sources.locate(path.value, path.span.file), path.span).strip("\n")
    message = "a note is a string, or the name of a file"
    raise ModelError(old_error("bad-argument", message, content.span, 'write file("scope.md")'))
