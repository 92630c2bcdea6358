"""What export put into attributes, put back.

Another tool may have edited the file since. So every number comes from the MEF expression, as it
does for that tool, and an attribute only says what the number is.
"""

from __future__ import annotations

from collections.abc import Mapping

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.formats.openpsa.mef_words import LEAST_POSITIVE
from fdsl.formats.openpsa.read.connectives import call, initiator_at, named
from fdsl.formats.openpsa.read.declarations import Declaration
from fdsl.formats.openpsa.read.xml_elements import Element
from fdsl.handbook import Mode, modes
from fdsl.model.gate_kinds import GATES
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression
from fdsl.syntax.nodes import Argument, Arithmetic, Call, Expression, Name, Number, Text

_ADDED_BOUNDS = {
    ("min", "int", "1"),
    ("max", "int", "0"),
    ("max", "int", "-1"),
    ("max", "float", repr(LEAST_POSITIVE)),
}


def event_kind(event: Declaration, value: Expression | None) -> nodes.DefinitionKind:
    stated = event.description.ours.get("kind")
    match stated and stated.value:
        case "normal" if isinstance(value, Number) and value.value == 1:
            return "normal"
        case "normal" | "condition":
            return "condition"
        case "undeveloped":
            return "undeveloped"
    return "undeveloped" if ("flavor", "undeveloped") in event.description.others else "event"


def remove_added_bounds(elements: list[Element]) -> None:
    """Export clamps a value for SCRAM's sake, with bounds that it writes like no other number."""
    for place, element in enumerate(elements):
        remove_added_bounds(element.children)
        if element.tag in ("min", "max") and len(element.children) == 2:
            bound, value = element.children
            if (element.tag, bound.tag, bound.attributes.get("value")) in _ADDED_BOUNDS:
                elements[place] = value


def restored_value(
    declaration: Declaration, value: Expression, diagnostics: list[Diagnostic]
) -> Expression:
    ours = declaration.description.ours
    if "handbook" in ours and declaration.kind in ("basic-event", "member"):
        stated, restored = ours["handbook"], _handbook_call(ours, value)
    elif "form" in ours:
        stated, restored = ours["form"], _in_form(ours["form"].value, value)
    else:
        return value
    if restored is None:
        name, form = declaration.flat, stated.value
        diagnostics.append(
            warning("openpsa.stale-attribute", stated.span, subject=name, name=name, form=form)
        )
    return restored or value


def _in_form(form: str, value: Expression) -> Call | None:
    match form, value:
        case _, nodes.Connective("and", (_, _) as operands) if (
            form in GATES and GATES[form].has_condition and not GATES[form].stated
        ):
            return call(form, operands, value.span)
        case "initiator", Call(Name(("exponential",)), (rate, Argument(value=Number(1)))):
            return initiator_at(rate.value)
        case "loguniform", Arithmetic(
            (
                Arithmetic((high, low), ("-",)),
                Call(Name(("ln",)), (Argument(value=Arithmetic((over, under), ("/",))),)),
            ),
            ("/",),
        ):
            if [*map(format_expression, (high, low))] == [*map(format_expression, (over, under))]:
                arguments = (named("low", low), named("high", high))
                return Call(Name((form,), value.span), arguments, value.span)
    return None


def _handbook_call(ours: Mapping[str, Text], value: Expression) -> Call | None:
    stated, phase = ours["handbook"], ours.get("phase")
    mode = modes().get(stated.value, {}).get(phase.value) if phase else None
    factors = _factors(mode, value) if mode else None
    if not (phase and mode and factors):
        return None
    assumed = ours["assumed"].value.split() if "assumed" in ours else []
    ends = {"low": mode.low, "high": mode.high}
    end = ours["P1"].value if "P1" in ours else ""
    words = {"P1": {end: ends[end]} if end in ends else {}}
    defaults = {"P1": mode.high} if "P1" in assumed else {}
    for each in mode.coefficients:
        words[each.name] = each.answers
        if each.name in assumed or not mode.asks(each):
            defaults[each.name] = each.worst_value if mode.asks(each) else 1.0
    arguments = [named("phase", Name((mode.phase,), phase.span))]
    for name, factor in zip(words, factors, strict=True):
        if not (isinstance(factor, Number) and factor.value == defaults.get(name)):
            arguments.append(named(name, _in_words(factor, words[name])))
    return Call(Name((mode.category, mode.mode), stated.span), tuple(arguments), value.span)


def _factors(mode: Mode, value: Expression) -> tuple[Expression, ...] | None:
    if not mode.coefficients:
        return (value,)
    if isinstance(value, Arithmetic) and value.operators == ("*",) * len(mode.coefficients):
        return value.operands
    return None


def _in_words(factor: Expression, words: Mapping[str, float]) -> Expression:
    for word, value in words.items():
        if isinstance(factor, Number) and factor.value == value:
            return Name((word,), factor.span)
    is_like_a_word = isinstance(factor, Name) and factor.dotted in (*words, "low", "high")
    return nodes.Brackets(factor, factor.span) if is_like_a_word else factor
