"""Whether an expression brings a unit of its own, so that its column's unit does not apply."""

from __future__ import annotations

from fdsl.base.units import unit_named
from fdsl.compiler.symbol_table import Symbols
from fdsl.syntax import nodes


def has_unit(expression: nodes.Expression, symbols: Symbols) -> bool:
    """In its own text, or in that of a `let` which it uses. Tables stand outside all trees."""
    waiting, seen = [expression], set()
    while waiting:
        match waiting.pop():
            case nodes.Quantity():
                return True
            case nodes.Name() as name if name.dotted not in seen:
                seen.add(name.dotted)
                symbol = symbols.table.get(name.dotted)
                if symbol is None and unit_named(name.dotted):
                    return True
                node = symbol.statement if symbol and symbol.kind == "let" else None
                if isinstance(node, nodes.Definition) and node.value is not None:
                    waiting.append(node.value)
            case nodes.Brackets(inner) | nodes.Unary(_, inner):
                waiting.append(inner)
            case nodes.Arithmetic(operands):
                waiting += operands
            case nodes.Call() as call:
                waiting += [argument.value for argument in call.arguments]
    return False
