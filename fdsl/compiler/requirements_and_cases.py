"""Resolves the statements that define no name for others: requirements, claims and cases."""

from __future__ import annotations

from fdsl.base.diagnostics import ModelError, Related, Span, has_errors
from fdsl.base.wording import say
from fdsl.compiler.number_expressions import UNKNOWN, Numbers
from fdsl.compiler.symbol_table import EVENT_KINDS, Symbols
from fdsl.model.safety_integrity import LEVELS, has_bands, upper_end
from fdsl.model.terms import Constant, Figure, Term
from fdsl.model.types import Case, Claim, Model, Requirement, Shown
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression


def text_of(text: nodes.Text | None) -> str | None:
    return text.value if text else None


def state(value: nodes.Expression, symbols: Symbols) -> bool:
    if isinstance(value, nodes.Boolean):
        return value.value
    symbols.error("model.wrong-kind.house", value.span)
    return False


def resolve_requirement(written: nodes.Requirement, symbols: Symbols) -> Requirement:
    term = Numbers(symbols, "", results=True).term
    label, left, comparison, right, because, span = written
    text = f"{format_expression(left)} {comparison} {format_expression(right)}"
    stated = Requirement(
        text_of(label), text_of(because), span, text, term(left), comparison, UNKNOWN
    )
    if isinstance(right, nodes.Call) and right.function.dotted == "sil":
        return _held_to_a_level(stated, right, symbols)
    return stated._replace(right=term(right))


def _held_to_a_level(stated: Requirement, limit: nodes.Call, symbols: Symbols) -> Requirement:
    figure = stated.left
    match limit, figure, stated.comparison:
        case (
            nodes.Call(arguments=(nodes.Argument(None, nodes.Number(level)),), field=None),
            Figure(field=field),
            "<",
        ) if level in LEVELS and has_bands(field):
            return stated._replace(right=Constant(upper_end(field, int(level))), sil=int(level))
    if figure is not UNKNOWN:
        symbols.error("values.bad-argument.sil", limit.span)
    return stated


def resolve_claim(written: nodes.Claim, symbols: Symbols) -> Claim:
    label, subject, stated, because, span, unit = written
    term = Numbers(symbols, "", results=True).term(subject)
    return Claim(
        text_of(label), text_of(because), span, format_expression(subject), term, stated, unit
    )


def resolve_show(written: nodes.Show, symbols: Symbols) -> Shown:
    label, subject, because, span = written
    term = Numbers(symbols, "", results=True).term(subject)
    return Shown(text_of(label), text_of(because), span, format_expression(subject), term)


def shown_from_text(model: Model, text: str) -> Shown:
    """A figure that is given from outside the model, as it would stand in a `show`."""
    from fdsl.syntax.parser import parse_value

    symbols, nowhere = Symbols([], whole=True), Span("")
    symbols.table = dict(model.definitions)
    try:
        shown = resolve_show(nodes.Show(None, parse_value(text, nowhere), None, nowhere), symbols)
    except ModelError as fault:
        symbols.diagnostics += fault.diagnostics
    if has_errors(symbols.diagnostics):
        raise ModelError(each._replace(span=None, fixes=()) for each in symbols.diagnostics)
    return shown


def resolve_cases(written: list[nodes.Case], symbols: Symbols) -> dict[str, Case]:
    found: dict[str, Case] = {}
    for case in written:
        name, span = case.name.dotted, case.name.span
        if name in found:
            first = Related(found[name].span, say("model.place.first_defined"))
            symbols.error("model.duplicate-name.case", span, related=[first], name=name)
        overrides = _overrides(case, symbols)
        found[name] = Case(name, text_of(case.label), text_of(case.because), span, overrides)
    return found


def _overrides(case: nodes.Case, symbols: Symbols) -> dict[str, Term | bool]:
    overrides: dict[str, Term | bool] = {}
    for target, value, _ in case.overrides:
        assert target is not None
        symbol = symbols.use(target, None, {"let", "house", *EVENT_KINDS}, "setting")
        if symbol is None:
            continue
        if symbol.name in overrides:
            symbols.error("model.bad-argument.set_twice", target.span, name=symbol.name)
        numbers = Numbers(symbols, f"{symbol.name}@{case.name.dotted}", overriding=symbol.name)
        is_logical = symbol.kind != "let" and isinstance(value, nodes.Boolean)
        is_state = symbol.kind == "house" or is_logical
        overrides[symbol.name] = state(value, symbols) if is_state else numbers.term(value)
    return overrides
