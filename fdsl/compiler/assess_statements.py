"""Resolves `data` and `assess`, and runs an assessment once its numbers are known."""

from __future__ import annotations

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from fdsl.base.diagnostics import mistake, nearest
from fdsl.base.signatures import Parameter, Refusal, Signature
from fdsl.compiler.number_expressions import Numbers
from fdsl.formats.registry import read_data
from fdsl.model.calculator import Calculator, Unknown
from fdsl.model.terms import Term
from fdsl.model.types import Assessment, Data, Given, Model
from fdsl.syntax import nodes
from fdsl.syntax.arguments import bare_word
from fdsl.syntax.format_line import format_expression


def resolve_data(call: nodes.Call, numbers: Numbers) -> dict[nodes.Expression, Term]:
    """The expressions in the call that are numbers. A bare word may be a group's label instead."""
    found: dict[nodes.Expression, Term] = {}
    for argument in call.arguments:
        value, name = argument.value, argument.name and argument.name.dotted
        if name == "unit" or (name != "group" and call.function.dotted != "counts"):
            continue  # A bare word there is a heading or a sheet, whatever else has that name.
        for item in value.items if isinstance(value, nodes.ListOf) else (value,):
            is_word = isinstance(item, nodes.Name) and not numbers.symbols.find(item.parts[0], None)
            if not is_word and not isinstance(item, nodes.Text):
                found[item] = numbers.term(item)
    return found


def read_record(data: Data, model: Model, calculator: Calculator) -> Data:
    def number(expression: nodes.Expression) -> float:
        if expression in data.numbers:
            return float(calculator.value(data.numbers[expression]))
        if word := bare_word(expression):
            raise mistake("values.unknown-name.word", expression.span, name=word)
        raise mistake("values.unknown-name.other", expression.span)

    fits = (each for each in model.assessments.values() if each.method == "life")
    is_fitted = any(given.word == data.name for fit in fits for given in fit.given.values())
    return data._replace(record=read_data(data.call, model.sources, number, is_fitted))


def resolve_assessment(
    call: nodes.Call, numbers: Numbers
) -> tuple[dict[str, Given], dict[str, str]] | None:
    """The arguments, and their source text."""
    from fdsl.assess.methods import METHODS

    symbols, name = numbers.symbols, call.function.dotted
    if name not in METHODS:
        meant, methods = nearest(name, METHODS), list(METHODS)
        symbols.misspelt("values.unknown-method", call.function, meant, name=name, methods=methods)
        return None
    signature = METHODS[name]
    bound = symbols.bind_signature(call, signature)
    if bound is None:
        return None
    given = {name: _given(signature.parameters[name], v, numbers) for name, v in bound.items()}
    sound = {name: each for name, each in given.items() if each is not None}
    written = {name: format_expression(value) for name, value in bound.items()}
    return (sound, written) if len(sound) == len(given) else None


def _given(parameter: Parameter, value: nodes.Expression, numbers: Numbers) -> Given | None:
    symbols, name = numbers.symbols, parameter.name
    if parameter.kind == "number":
        return Given("number", (numbers.term(value),), "", value.span)
    if parameter.kind == "numbers":
        return Given("numbers", numbers.listed(value, name), "", value.span)
    if parameter.kind == "choice":
        word = numbers.choice(value, name, parameter.choices)
        return Given("choice", (), word, value.span) if word else None
    if not isinstance(value, nodes.Name):
        symbols.error("values.wrong-kind.evidence", value.span, name=name)
        return None
    symbol = symbols.use(value, None, {"data", "assess"}, "evidence")
    return Given("object", (), symbol.name, value.span) if symbol else None


def run_assessment(
    assessment: Assessment, objects: Mapping[str, Any], calculator: Calculator, seed: int
) -> Assessment:
    from fdsl.assess.methods import METHODS

    signature = METHODS[assessment.method]
    arguments = {n: _argument(given, objects, calculator) for n, given in assessment.given.items()}
    seeded = {"seed": seed} if "seed" in signature.parameters else {}
    try:
        outcome = _remembered(signature, tuple((seeded | arguments).items()))
    except Refusal as refusal:
        culprit = assessment.given.get(refusal.argument or "")
        span = culprit.span if culprit else assessment.span
        hint, cause, name = refusal.hint, refusal.message, assessment.name
        raise mistake("values.refused", span, hint=hint, subject=name, cause=cause) from refusal
    return assessment._replace(arguments=arguments, outcome=outcome)


@lru_cache(maxsize=128)
def _remembered(signature: Signature, arguments: tuple[tuple[str, Any], ...]) -> Any:
    """A calibrated bound takes seconds, and an editor or `--watch` asks for it again and again."""
    return signature.call(dict(arguments))


def _argument(given: Given, objects: Mapping[str, Any], calculator: Calculator) -> Any:
    if given.kind == "object":
        if objects.get(given.word) is None:
            raise Unknown
        return objects[given.word]
    if given.kind == "choice":
        return given.word
    values = tuple(calculator.value(term) for term in given.terms)
    return values if given.kind == "numbers" else values[0]
