"""An expression on one line. It needs no parser, so it is cheap to import."""

from __future__ import annotations

from fdsl.syntax.nodes import (
    Argument,
    Arithmetic,
    Boolean,
    Brackets,
    Call,
    Connective,
    Expression,
    ListOf,
    Name,
    Number,
    Text,
    Unary,
)
from fdsl.syntax.spelling import name_as_written, text_as_written

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _SIGN, _POWER, _ATOM = range(9)
_BINDING = {"+": _SUM, "-": _SUM, "*": _PRODUCT, "/": _PRODUCT, "^": _POWER}


def format_expression(expression: Expression) -> str:
    """The text of an expression, with brackets added where precedence needs them."""
    return on_one_line(bracketed(expression))


def on_one_line(node: Expression | Argument) -> str:
    """The node just as it stands: no bracket is added."""
    match node:
        case Name():
            return ".".join(map(name_as_written, node.parts))
        case Number():
            return node.spelling
        case Argument():
            return argument_head(node) + on_one_line(node.value)
        case Call():
            return f"{on_one_line(node.function)}({', '.join(map(on_one_line, node.arguments))})"
        case Connective() | Arithmetic():
            first, *rest = map(on_one_line, node.operands)
            joints = ("^" if sign == "^" else f" {sign} " for sign in operators(node))
            return first + "".join(joint + text for joint, text in zip(joints, rest, strict=True))
        case Unary():
            return unary_head(node) + on_one_line(node.operand)
        case Brackets():
            return f"({on_one_line(node.inner)})"
        case ListOf():
            return f"[{', '.join(map(on_one_line, node.items))}]"
        case Text():
            return text_as_written(node.value)
        case Boolean():
            return "true" if node.value else "false"


def argument_head(argument: Argument) -> str:
    return f"{on_one_line(argument.name)} = " if argument.name else ""


def unary_head(unary: Unary) -> str:
    if unary.operator != "not":
        return unary.operator
    return "非 " if unary.in_chinese else "not "


def operators(run: Connective | Arithmetic) -> tuple[str, ...]:
    """Those between the operands. A formula's `·`, `+`, 与 and 或 stay as they were typed."""
    if isinstance(run, Arithmetic):
        return run.operators
    return run.spellings or (run.kind,) * (len(run.operands) - 1)


def bracketed(node: Expression) -> Expression:
    """The node with the brackets that make its text read back as the same structure."""
    match node:
        case Arithmetic(operators=("^",)):
            base, exponent = node.operands
            return node._replace(operands=(_held(base, _ATOM), _held(exponent, _SIGN)))
        case Connective() | Arithmetic():
            tighter = _binding(node) + 1
            return node._replace(operands=tuple([_held(each, tighter) for each in node.operands]))
        case Unary():
            return node._replace(operand=_held(node.operand, _binding(node)))
        case Call():
            arguments = [each._replace(value=bracketed(each.value)) for each in node.arguments]
            return node._replace(arguments=tuple(arguments))
        case Brackets():
            return node._replace(inner=bracketed(node.inner))
        case ListOf():
            return node._replace(items=tuple(map(bracketed, node.items)))
    return node


def _held(node: Expression, loosest: int) -> Expression:
    inner = bracketed(node)
    return inner if _binding(node) >= loosest else Brackets(inner, node.span)


def _binding(node: Expression) -> int:
    match node:
        case Connective():
            return _OR if node.kind == "or" else _AND
        case Arithmetic():
            return _BINDING.get(node.operators[0], _COMPARISON)
        case Unary():
            return _NOT if node.operator == "not" else _SIGN
        case Number() if node.spelling.startswith(("-", "+")):
            return _SIGN
    return _ATOM
