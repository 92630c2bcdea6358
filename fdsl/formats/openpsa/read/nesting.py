"""Flat statements put inside their trees' braces, where that leaves every full name as it is."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Sequence
from functools import partial

from fdsl.syntax import nodes
from fdsl.syntax.nodes import Call, Definition, Expression, Name, Phase, Statement

_OUTERMOST = ("tree", "event_tree", "let")


def nested(definitions: Sequence[Definition]) -> list[Definition]:
    """`T.x` becomes `x` in the tree `T`, unless it would hide a name that stays outside."""
    places = _places(definitions)
    bodies: dict[str, list[Definition]] = {}
    outside: list[Definition] = []
    trees = {each.name.dotted for each in definitions if each.kind == "tree"}
    every = (each for outer in definitions for each in (outer, *outer.body))
    defined = {
        each.name.dotted.rpartition(".")[2] for each in every if isinstance(each, Definition)
    }
    for definition in definitions:
        place = None if definition.body else places.get(definition.name.dotted)
        tree, local = place or (None, definition.name.dotted)
        holds_names = definition.kind == "tree" or (definition.body and local not in trees)
        scope = local if holds_names else tree

        def rename(name: Name, scope: str | None = scope) -> Name:
            if (place := places.get(name.dotted)) is None:
                return name
            return name._replace(parts=place[1:] if place[0] == scope else place)

        def within(each: Definition, rename: Callable[[Name], Name] = rename) -> Definition:
            return each._replace(value=each.value and renamed(each.value, rename, defined))

        body = tuple(within(each) for each in definition.body if isinstance(each, Definition))
        name = definition.name._replace(parts=(local,))
        moved = within(definition)._replace(name=name, body=body)
        (outside if tree is None else bodies.setdefault(tree, [])).append(moved)

    def filled(each: Definition) -> Definition:
        inside = bodies.get(each.name.dotted, [])
        if each.kind == "event_tree" and each.name.dotted not in trees:
            return each._replace(body=(*each.body, *inside))
        return each._replace(body=_with_phase(inside)) if each.kind == "tree" else each

    return list(map(filled, outside))


def _places(definitions: Sequence[Definition]) -> dict[str, tuple[str, str]]:
    trees = {each.name.dotted for each in definitions if each.kind in ("tree", "event_tree")}
    reserved = {"", "pi", *(each.name.dotted for each in definitions)}
    places = {}
    for each in definitions:
        tree, _, local = each.name.dotted.partition(".")
        if tree in trees and local not in reserved and each.kind not in _OUTERMOST:
            places[each.name.dotted] = (tree, local)
    return places


def renamed(
    node: Expression, rename: Callable[[Name], Expression], defined: Container[str] = ()
) -> Expression:
    """Where `h` is among the `defined`, `2/h` would read as a division by it, so is `2 / (1 h)`."""
    inner = partial(renamed, rename=rename, defined=defined)
    match node:
        case Name():
            return rename(node)
        case nodes.Connective() | nodes.Arithmetic():
            return node._replace(operands=tuple(map(inner, node.operands)))
        case nodes.Unary():
            return node._replace(operand=inner(node.operand))
        case nodes.Brackets():
            return node._replace(inner=inner(node.inner))
        case nodes.ListOf():
            return node._replace(items=tuple(map(inner, node.items)))
        case Call():
            arguments = (each._replace(value=inner(each.value)) for each in node.arguments)
            return node._replace(arguments=tuple(arguments))
        case nodes.Quantity(amount, unit, span):
            if not (unit.text.startswith("/") and unit.text[1:] in defined and unit.inverse):
                return node._replace(amount=inner(amount))
            one = nodes.Quantity(nodes.Number(1.0, "1", span), unit.inverse, span)
            return nodes.Arithmetic((inner(amount), nodes.Brackets(one, span)), ("/",), span)
    return node


def names_in(expression: Expression | None) -> list[str]:
    found: list[str] = []

    def noted(name: Name) -> Name:
        found.append(name.dotted)
        return name

    if expression:
        renamed(expression, noted)
    return found


def _phase_of(definition: Definition) -> Name | None:
    match definition.value:
        case Call(arguments=((Name(("phase",)), Name() as phase, _), *_)):
            return phase
    return None


def _with_phase(body: list[Definition]) -> tuple[Statement, ...]:
    """The phase that most of a tree's handbook events give is said once, for the tree."""
    phases = [phase for phase in map(_phase_of, body) if phase]
    if not phases:
        return tuple(body)
    [(usual, _)] = Counter(phase.dotted for phase in phases).most_common(1)
    statements: list[Statement] = [Phase(Name((usual,), phases[0].span), phases[0].span)]
    for each in body:
        phase = _phase_of(each)
        if phase and phase.dotted == usual and isinstance(each.value, Call):
            each = each._replace(value=each.value._replace(arguments=each.value.arguments[1:]))
        statements.append(each)
    return tuple(statements)
