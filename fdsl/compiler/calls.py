"""Matches the arguments of a call to the parameters of what it calls."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from fdsl.base.diagnostics import nearest
from fdsl.base.signatures import Signature
from fdsl.compiler.symbols import Symbols
from fdsl.syntax import nodes


def bind(
    call: nodes.Call,
    symbols: Symbols,
    accepted: Collection[str],
    *,
    required: Sequence[str] = (),
    positional: Sequence[str] = (),
    usage: str,
) -> dict[str, nodes.Expression] | None:
    """Each argument by its parameter's name; or errors, and None."""
    bound: dict[str, nodes.Expression] = {}
    function, errors_before = call.function.dotted, len(symbols.diagnostics)
    for index, argument in enumerate(call.arguments):
        by_position = index < len(positional) and len(bound) == index
        if argument.name is None and not by_position:
            hint = _comma_hint(call, index) or f"the form is: {usage}"
            symbols.error("bad-argument", "this argument needs a name", argument.span, hint)
            continue
        name = argument.name.dotted if argument.name else positional[index]
        if argument.name and name not in accepted:
            message = f"`{function}` has no argument `{name}`"
            meant = nearest(name, set(accepted) - _names(call))
            form = f"the form is: {usage}"
            symbols.misspelt("unknown-argument", message, argument.name, meant, form)
        elif name in bound:
            symbols.error("bad-argument", f"`{name}` is given twice", argument.span, "remove one")
        else:
            bound[name] = argument.value
    missing = [f"`{name}`" for name in required if name not in bound]
    if missing and len(symbols.diagnostics) == errors_before:
        message = f"`{function}` needs {' and '.join(missing)}"
        symbols.error("missing-argument", message, call.function.span, f"the form is: {usage}")
    return bound if len(symbols.diagnostics) == errors_before else None


def bind_signature(
    call: nodes.Call, symbols: Symbols, signature: Signature
) -> dict[str, nodes.Expression] | None:
    parameters = signature.parameters.values()
    return bind(
        call,
        symbols,
        signature.parameters,
        required=[each.name for each in parameters if each.required],
        positional=[each.name for each in parameters if each.positional],
        usage=str(signature),
    )


def unnamed_arguments(call: nodes.Call, symbols: Symbols) -> list[nodes.Expression]:
    for argument in call.arguments:
        if argument.name:
            message = f"`{call.function.dotted}` takes its arguments without names"
            hint = f"remove `{argument.name.dotted} =`"
            symbols.error("bad-argument", message, argument.name.span, hint)
    return [argument.value for argument in call.arguments]


def bare_word(expression: nodes.Expression) -> str | None:
    """A choice such as `normal` or `loaded`; in quotes it means the same."""
    if isinstance(expression, nodes.Text):
        return expression.value
    return expression.dotted if isinstance(expression, nodes.Name) else None


def _names(call: nodes.Call) -> set[str]:
    return {argument.name.dotted for argument in call.arguments if argument.name}


def _comma_hint(call: nodes.Call, index: int) -> str | None:
    before, here = call.arguments[index - 1].value, call.arguments[index].value
    if index and isinstance(before, nodes.Number) and isinstance(here, nodes.Number):
        touching = (before.span.end_line, before.span.end_column + 1) == here.span[1:3]
        if touching:
            return f"a number takes a decimal point: write `{before.spelling}.{here.spelling}`"
    return None
