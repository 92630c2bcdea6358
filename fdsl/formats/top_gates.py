"""A table does not say which gates are trees: they are those that no gate of the model uses."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from fdsl.syntax import nodes
from fdsl.syntax.nodes import Definition, Statement


def with_tops(statements: Sequence[Statement]) -> list[Statement]:
    def is_of_table(each: Statement) -> bool:
        return isinstance(each, Definition) and each.kind == "gate" and bool(each.span.cell)

    if not any(map(is_of_table, statements)):
        return [*statements]
    used = set(_inputs(statements))
    return [
        each._replace(kind="tree")
        if isinstance(each, Definition) and is_of_table(each) and each.name.dotted not in used
        else each
        for each in statements
    ]


def _inputs(statements: Sequence[Statement]) -> Iterator[str]:
    pending: list[object] = [*statements]
    while pending:
        match pending.pop():
            case Definition(kind="tree" | "gate") as gate:
                pending += (gate.value, *gate.body)
            case nodes.Name() as name:
                yield name.dotted
            case nodes.Connective(operands=operands):
                pending += operands
            case nodes.Unary(operand=inner) | nodes.Brackets(inner=inner):
                pending.append(inner)
            case nodes.Call() as call if call.function.dotted != "copy":
                pending += (each.value for each in call.arguments)
