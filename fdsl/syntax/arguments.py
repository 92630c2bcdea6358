"""Matches the arguments of a call to the parameters of what it calls."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from fdsl.base.diagnostics import (
    Diagnostic,
    ModelError,
    change_to,
    did_you_mean,
    error,
    mistake,
    nearest,
)
from fdsl.base.wording import say
from fdsl.syntax import nodes


def bind(
    call: nodes.Call,
    accepted: Collection[str],
    *,
    required: Sequence[str] = (),
    positional: Sequence[str] = (),
    usage: str | None = None,
) -> dict[str, nodes.Expression]:
    """Each argument by its parameter's name, or a `ModelError` with every mistake among them.

    `accepted` may be given by name, and `positional` by their place before any that is named.
    Hints show `usage`, an example of the call; without one they list what is accepted.
    """

    def form() -> str:
        if usage:
            return say("common.form", usage=usage)
        return say("arguments.takes", function=call.function.dotted, names=list(accepted))

    bound: dict[str, nodes.Expression] = {}
    faults: list[Diagnostic] = []
    for index, (written, value, span) in enumerate(call.arguments):
        if written is None and index == len(bound) < len(positional):
            bound[positional[index]] = value
        elif written is None:
            hint = _decimal_comma(call, index) or form()
            faults.append(error("arguments.bad-argument.unnamed", span, hint=hint))
        elif written.dotted not in accepted:
            faults.append(_unknown(call, written, accepted, form()))
        elif written.dotted in bound:
            faults.append(error("arguments.bad-argument.twice", span, name=written.dotted))
        else:
            bound[written.dotted] = value
    if faults:
        raise ModelError(faults)
    if missing := [name for name in required if name not in bound]:
        name, span = call.function.dotted, call.function.span
        raise mistake("arguments.missing-argument", span, hint=form(), name=name, names=missing)
    return bound


def needless_names(call: nodes.Call) -> list[Diagnostic]:
    """An error for each named argument of a call that takes its arguments by position only."""
    function = call.function.dotted
    return [
        error("arguments.bad-argument.named", name.span, function=function, name=name.dotted)
        for name, _, _ in call.arguments
        if name
    ]


def bare_word(expression: nodes.Expression) -> str | None:
    """A choice such as `normal` or `loaded`; in quotes it means the same."""
    if isinstance(expression, nodes.Text):
        return expression.value
    return expression.dotted if isinstance(expression, nodes.Name) else None


def text_of(value: nodes.Expression, argument: str) -> str:
    """A string, or a bare word or number that stands for one."""
    text = value.spelling if isinstance(value, nodes.Number) else bare_word(value)
    if text is None:
        raise mistake("arguments.bad-argument.text", value.span, name=argument)
    return text


def _unknown(
    call: nodes.Call, name: nodes.Name, accepted: Collection[str], form: str
) -> Diagnostic:
    given = {argument.name.dotted for argument in call.arguments if argument.name}
    meant = nearest(name.dotted, accepted)
    meant = None if meant in given else meant
    return error(
        "arguments.unknown-argument",
        name.span,
        hint=did_you_mean(meant) or form,
        fixes=[change_to(meant, name.span)] if meant and name.part_spans else [],
        function=call.function.dotted,
        name=name.dotted,
    )


def _decimal_comma(call: nodes.Call, index: int) -> str | None:
    before, here = call.arguments[index - 1].value, call.arguments[index].value
    if index and isinstance(before, nodes.Number) and isinstance(here, nodes.Number):
        touching = (before.span.end_line, before.span.end_column + 1) == here.span.start
        if touching and (before.spelling + here.spelling[0]).isdigit() and "." not in here.spelling:
            return say("arguments.decimal_point", whole=before.spelling, fraction=here.spelling)
    return None
