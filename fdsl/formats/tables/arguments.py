"""The arguments of `csv(…)`, `xlsx(…)` and `counts(…)`."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.base.diagnostics import Diagnostic, Fix, ModelError, nearest, old_error
from fdsl.syntax.nodes import Argument, Call, Expression, Name, Number, Text


def named_arguments(
    call: Call, arguments: Sequence[Argument], allowed: Sequence[str]
) -> dict[str, Expression]:
    found: dict[str, Expression] = {}
    mistakes: list[Diagnostic] = []
    function = call.function.dotted
    choices = f"`{function}` takes {', '.join(allowed)}"
    for argument in arguments:
        name = argument.name
        if name is None:
            message = "this argument needs its name"
            mistakes.append(old_error("bad-argument", message, argument.span, choices))
        elif name.dotted in found:
            mistakes.append(old_error("bad-argument", f"`{name.dotted}` is given twice", name.span))
        elif name.dotted in allowed:
            found[name.dotted] = argument.value
        else:
            message = f"`{function}` has no argument `{name.dotted}`"
            guess = nearest(name.dotted, allowed)
            hint = f"did you mean `{guess}`?" if guess else choices
            fixes = [Fix(f"Change to `{guess}`", name.span, guess)] if guess else []
            mistakes.append(old_error("unknown-argument", message, name.span, hint, fixes=fixes))
    if mistakes:
        raise ModelError(mistakes)
    return found


def text_of(value: Expression, argument: str) -> str:
    """A string, or a bare word or number that stands for one."""
    if isinstance(value, Text):
        return value.value
    if isinstance(value, Name):
        return value.dotted
    if isinstance(value, Number):
        return value.spelling
    raise ModelError(old_error("bad-argument", f"`{argument}` takes text in quotes", value.span))
