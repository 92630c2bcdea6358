"""Turns each grammar rule, as the parser reduces it, into a node."""

from __future__ import annotations

from typing import Any, Literal

from lark import Token

from fdsl.base.diagnostics import Span
from fdsl.base.units import Unit, read_unit
from fdsl.syntax import nodes
from fdsl.syntax.spelling import name_from, number_from, text_from

Parts = list[Any]
_PLAIN_OPERATORS = {"·": "*", "×": "*", "≤": "<=", "≥": ">=", "≠": "!=", "=": "=="}


class Word(Token):
    """A token that knows its span, and whether it is the first on its line."""

    span: Span
    starts_line: bool = False


class Skipped(Word):
    """Stands for a statement with a syntax error."""

    statement: nodes.Broken


class _Because:
    def __init__(self, text: nodes.Text) -> None:
        self.text, self.span = text, text.span


class _Body:
    def __init__(self, statements: tuple[nodes.Statement, ...], span: Span) -> None:
        self.statements, self.span = statements, span


def _extent(parts: Parts) -> Span:
    span: Span = parts[0].span.through(parts[-1].span)
    return span


def _text(word: Word) -> nodes.Text:
    return nodes.Text(text_from(word), word.span)


def _unit(word: Word) -> Unit:
    unit = read_unit(word)
    assert unit is not None
    return unit._replace(text=word.value)


def _label(parts: Parts) -> nodes.Text | None:
    return next((_text(p) for p in parts if isinstance(p, Word) and p.type == "STRING"), None)


def _reason(parts: Parts) -> nodes.Text | None:
    reasons = [part.text for part in parts if isinstance(part, _Because)]
    if len(reasons) == 2:  # A tree may give one before its braces and one after; lose neither.
        return reasons[0]._replace(value=" ".join(each.value for each in reasons))
    return reasons[0] if reasons else None


def _nodes(parts: Parts) -> tuple[Any, ...]:
    return tuple(part for part in parts if isinstance(part, tuple))


def _body(parts: Parts) -> tuple[nodes.Statement, ...]:
    return next((part.statements for part in parts if isinstance(part, _Body)), ())


def _with_rates(run: Parts) -> Parts:
    """`2e-6/h`, typed with no space, is one operand. `3/1000/h` is read from left to right."""
    joined = run[:1]
    for sign, operand in zip(run[1::2], run[2::2], strict=True):
        number, unit = joined[-1], None
        if isinstance(number, nodes.Number) and isinstance(operand, nodes.Name):
            divides = len(joined) > 1 and _is_tight_division(*joined[-3:])
            if _is_tight_division(number, sign, operand) and not divides:
                is_bare = operand.span.end_column - operand.span.column == len(operand.dotted)
                unit = read_unit(f"/{operand.dotted}") if is_bare else None
        if unit and unit.text == f"/{operand.dotted}":
            joined[-1] = nodes.Quantity(number, unit, _extent([number, operand]), operand)
        else:
            joined += [sign, operand]
    return joined


def _is_tight_division(left: Any, sign: Word, right: Any) -> bool:
    return sign == "/" and (sign.span.start, sign.span.end) == (left.span.end, right.span.start)


# It is no `lark.Transformer`, since a parser with one of those cannot be pickled.
class NodeBuilder:
    def start(self, parts: Parts) -> Parts:
        return parts

    def cell(self, parts: Parts) -> Any:
        return parts[0]

    def definition(self, parts: Parts) -> nodes.Definition:
        name, *values = _nodes(parts)
        kind, value = parts[0].value, values[0] if values else None
        return nodes.Definition(
            kind, name, _label(parts), value, _reason(parts), _extent(parts), _body(parts)
        )

    tree = event_tree = gate = normal = definition

    def body(self, parts: Parts) -> _Body:
        return _Body(_nodes(parts), _extent(parts))

    def because(self, parts: Parts) -> _Because:
        return _Because(_text(parts[1]))

    def import_(self, parts: Parts) -> nodes.Import:
        return nodes.Import(parts[1], _extent(parts))

    def phase(self, parts: Parts) -> nodes.Phase:
        return nodes.Phase(parts[1], _extent(parts))

    def require(self, parts: Parts) -> nodes.Requirement:
        left, right = _nodes(parts)
        sign = next(p.value for p in parts[2:] if isinstance(p, Word))
        comparison = _PLAIN_OPERATORS.get(sign, sign)
        return nodes.Requirement(
            _label(parts), left, comparison, right, _reason(parts), _extent(parts)
        )

    def claim(self, parts: Parts) -> nodes.Claim:
        figure = [p for p in parts if isinstance(p, Word) and p.type in ("PLUS", "MINUS", "NUMBER")]
        spelling = "".join(figure)
        stated = nodes.Number(number_from(spelling), spelling, _extent(figure))
        unit = next((_unit(p) for p in parts if isinstance(p, Word) and p.type == "UNIT"), None)
        subject = _nodes(parts)[0]
        return nodes.Claim(_label(parts), subject, stated, _reason(parts), _extent(parts), unit)

    def show(self, parts: Parts) -> nodes.Show:
        return nodes.Show(_label(parts), _nodes(parts)[0], _reason(parts), _extent(parts))

    def case(self, parts: Parts) -> nodes.Case:
        name, *overrides = _nodes(parts)
        return nodes.Case(name, _label(parts), tuple(overrides), _reason(parts), _extent(parts))

    def note(self, parts: Parts) -> nodes.Note:
        *trees, content = _nodes(parts)
        said = {part.type for part in parts if isinstance(part, Word)}
        tree, span = next(iter(trees), None), _extent(parts)
        return nodes.Note(_text(parts[1]), content, span, tree, "LAST" in said, "WITH" in said)

    def accept(self, parts: Parts) -> nodes.Accept:
        target = next(iter(_nodes(parts)), None)
        return nodes.Accept(_text(parts[1]), target, _reason(parts), _extent(parts))

    def broken(self, parts: Parts) -> nodes.Broken:
        statement: nodes.Broken = parts[0].statement
        return statement._replace(span=_extent(parts), body=_body(parts))

    def connective(self, parts: Parts) -> nodes.Connective:
        spellings = tuple(word.value for word in parts[1::2])
        kind: Literal["and", "or"] = "or" if parts[1].type in ("OR", "PLUS") else "and"
        return nodes.Connective(kind, tuple(parts[::2]), _extent(parts), spellings)

    def quantity(self, parts: Parts) -> nodes.Quantity:
        return nodes.Quantity(parts[0], _unit(parts[1]), _extent(parts))

    def arithmetic(self, parts: Parts) -> Any:
        parts = _with_rates(parts)
        if len(parts) == 1:
            return parts[0]
        operators = tuple(_PLAIN_OPERATORS.get(word.value, word.value) for word in parts[1::2])
        return nodes.Arithmetic(tuple(parts[::2]), operators, _extent(parts))

    def unary(self, parts: Parts) -> nodes.Unary:
        sign, operand = parts
        operator: Any = "not" if sign.type == "NOT" else sign.value
        return nodes.Unary(operator, operand, _extent(parts), in_chinese=sign == "非")

    def brackets(self, parts: Parts) -> nodes.Brackets:
        return nodes.Brackets(parts[1], _extent(parts))

    def list_of(self, parts: Parts) -> nodes.ListOf:
        return nodes.ListOf(_nodes(parts), _extent(parts))

    def call(self, parts: Parts) -> nodes.Call:
        return nodes.Call(parts[0], _nodes(parts[1:]), _extent(parts))

    def call_with_field(self, parts: Parts) -> nodes.Call:
        call: nodes.Call = parts[0]
        return call._replace(span=_extent(parts), field=parts[-1])

    def argument(self, parts: Parts) -> nodes.Argument:
        return nodes.Argument(parts[0] if len(parts) > 1 else None, parts[-1], _extent(parts))

    override = argument

    def path(self, parts: Parts) -> nodes.Name:
        if len(parts) == 1:
            return nodes.Name((name_from(parts[0].value),), parts[0].span, (parts[0].span,))
        names = tuple(name_from(word.value) for word in parts[::2])
        return nodes.Name(names, _extent(parts), tuple(word.span for word in parts[::2]))

    name = path

    def number(self, parts: Parts) -> nodes.Number:
        return nodes.Number(number_from(parts[0].value), parts[0].value, parts[0].span)

    def boolean(self, parts: Parts) -> nodes.Boolean:
        return nodes.Boolean(parts[0].type == "TRUE", parts[0].span)

    def text(self, parts: Parts) -> nodes.Text:
        return _text(parts[0])
