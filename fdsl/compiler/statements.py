"""Resolves the statements that define no name for others: requirements, claims, cases, notes."""

from __future__ import annotations

from inspect import cleandoc
from typing import NamedTuple

from fdsl.base.diagnostics import ModelError, Related, mistake
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.compiler.numbers import Numbers
from fdsl.compiler.symbols import Symbols
from fdsl.model.terms import Term
from fdsl.model.types import Case, Claim, Note, Requirement
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression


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
    symbols.error("model.wrong-kind.house", value.span)
    return False


def _requirement(statement: nodes.Requirement, symbols: Symbols) -> Requirement:
    numbers = Numbers(symbols, "", results=True)
    left, right = format_expression(statement.left), format_expression(statement.right)
    return Requirement(
        text_of(statement.label),
        text_of(statement.because),
        statement.span,
        f"{left} {statement.comparison} {right}",
        numbers.term(statement.left),
        statement.comparison,
        numbers.term(statement.right),
    )


def _claim(statement: nodes.Claim, symbols: Symbols) -> Claim:
    return Claim(
        text_of(statement.label),
        text_of(statement.because),
        statement.span,
        format_expression(statement.subject),
        Numbers(symbols, "", results=True).term(statement.subject),
        statement.stated,
    )


def _add_case(statement: nodes.Case, symbols: Symbols, cases: dict[str, Case]) -> None:
    name, span = statement.name.dotted, statement.name.span
    if name in cases:
        first = Related(cases[name].span, say("model.place.first_defined"))
        symbols.error("model.duplicate-name.case", span, related=[first], name=name)
    overrides: dict[str, Term | bool] = {}
    for target, value, _ in statement.overrides:
        assert target is not None
        symbol = symbols.use(target, None, {"let", "house"}, "setting")
        if symbol is None:
            continue
        if symbol.name in overrides:
            symbols.error("model.bad-argument.set_twice", target.span, name=symbol.name)
        if symbol.kind == "house":
            overrides[symbol.name] = state(value, symbols)
        else:
            overrides[symbol.name] = Numbers(symbols, f"{symbol.name}@{name}").term(value)
    cases[name] = Case(name, text_of(statement.label), text_of(statement.because), span, overrides)


def _markdown(content: nodes.Text | nodes.Call, sources: Sources) -> str:
    if isinstance(content, nodes.Text):
        return cleandoc(content.value)
    match content:
        case nodes.Call(nodes.Name(("file",)), (nodes.Argument(None, nodes.Text() as path),)):
            return sources.text(sources.locate(path.value, path.span.file), path.span).strip("\n")
    raise mistake("model.bad-argument.note", content.span)
