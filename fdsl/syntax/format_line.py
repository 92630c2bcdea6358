"""An expression on one line. It needs no parser, so it is cheap to import."""

from __future__ import annotations

from fdsl.syntax import nodes
from fdsl.syntax.spelling import name_as_written, text_as_written

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(9)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}


def format_expression(expression: nodes.Expression) -> str:
    """The text of an expression, with brackets added where precedence needs them."""
    return on_one_line(bracketed(expression))


def on_one_line(node: nodes.Expression | nodes.Argument) -> str:
    """The node just as it stands: no bracket is added."""
    match node:
        case nodes.Name():
            return ".".join(map(name_as_written, node.parts))
        case nodes.Number():
            return node.spelling
        case nodes.Quantity():
            return node.unit.after(on_one_line(node.amount))
        case nodes.Argument():
            return argument_head(node) + on_one_line(node.value)
        case nodes.Call():
            arguments = ", ".join(map(on_one_line, node.arguments))
            return f"{on_one_line(node.function)}({arguments}{call_tail(node)}"
        case nodes.Connective() | nodes.Arithmetic():
            first, *rest = map(on_one_line, node.operands)
            joints = ("^" if sign == "^" else f" {sign} " for sign in operators(node))
            return first + "".join(joint + text for joint, text in zip(joints, rest, strict=True))
        case nodes.Unary():
            return unary_head(node) + on_one_line(node.operand)
        case nodes.Brackets():
            return f"({on_one_line(node.inner)})"
        case nodes.ListOf():
            return f"[{', '.join(map(on_one_line, node.items))}]"
        case nodes.Text():
            return text_as_written(node.value)
        case nodes.Boolean():
            return "true" if node.value else "false"


def call_tail(call: nodes.Call) -> str:
    return f").{on_one_line(call.field)}" if call.field else ")"


def argument_head(argument: nodes.Argument) -> str:
    return f"{on_one_line(argument.name)} = " if argument.name else ""


def unary_head(unary: nodes.Unary) -> str:
    if unary.operator != "not":
        return unary.operator
    return "非 " if unary.in_chinese else "not "


def operators(run: nodes.Connective | nodes.Arithmetic) -> tuple[str, ...]:
    """Those between the operands. A formula's `·`, `+`, 与 and 或 stay as they were typed."""
    if isinstance(run, nodes.Arithmetic):
        return run.operators
    return run.spellings or (run.kind,) * (len(run.operands) - 1)


def bracketed(node: nodes.Expression) -> nodes.Expression:
    """The node with the brackets that make its text read back as the same structure."""
    match node:
        case nodes.Arithmetic(operators=("^",)):
            base, exponent = node.operands
            return node._replace(operands=(_held(base, _ATOM), _held(exponent, _SIGN)))
        case nodes.Quantity(amount=nodes.Number() | nodes.Brackets()):
            return node._replace(amount=bracketed(node.amount))
        case nodes.Quantity():
            return node._replace(amount=nodes.Brackets(bracketed(node.amount), node.span))
        case nodes.Connective() | nodes.Arithmetic():
            tighter = _binding(node) + 1
            return node._replace(operands=tuple([_held(each, tighter) for each in node.operands]))
        case nodes.Unary():
            return node._replace(operand=_held(node.operand, _binding(node)))
        case nodes.Call():
            arguments = [each._replace(value=bracketed(each.value)) for each in node.arguments]
            return node._replace(arguments=tuple(arguments))
        case nodes.Brackets():
            return node._replace(inner=bracketed(node.inner))
        case nodes.ListOf():
            return node._replace(items=tuple(map(bracketed, node.items)))
    return node


def _held(node: nodes.Expression, loosest: int) -> nodes.Expression:
    inner = bracketed(node)
    return inner if _binding(node) >= loosest else nodes.Brackets(inner, node.span)


def _binding(node: nodes.Expression) -> int:
    match node:
        case nodes.Connective():
            return _OR if node.kind == "or" else _AND
        case nodes.Arithmetic():
            return _BINDING.get(node.operators[0], _COMPARISON)
        case nodes.Unary():
            return _NOT if node.operator == "not" else _SIGN
        case nodes.Quantity():
            is_division = node.unit.text.startswith("/") and not isinstance(
                node.amount, nodes.Number
            )
            return _PRODUCT if is_division else _SIGN
        case nodes.Number() if node.spelling.startswith(("-", "+")):
            return _SIGN
    return _ATOM
