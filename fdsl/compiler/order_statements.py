"""Resolves dependencies, and declares the chances that gates and dependencies state."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.base.diagnostics import nearest
from fdsl.base.wording import say
from fdsl.compiler.like_units import copies_named, lists_copies
from fdsl.compiler.symbol_table import EVENT_KINDS, GATE_KINDS, Symbols
from fdsl.model.gate_kinds import DEPENDENCIES, GATES
from fdsl.model.types import Symbol
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression

_STATED = {kind.written_as: kind.stated for kind in GATES.values() if kind.stated}


def declare_stated_chances(symbols: Symbols) -> None:
    """Each `order_factor`, and each `probability` of a dependency, becomes a condition.

    So it is copied, sampled, checked and listed like any other event.
    """
    for symbol in list(symbols.table.values()):
        written = symbol.statement
        if symbol.kind in (*GATE_KINDS, "dependency") and isinstance(written, nodes.Definition):
            for count, (call, argument) in enumerate(_stated(written.value), 1):
                _declare(symbol, written, call, argument, count, symbols)


def _stated(value: nodes.Expression | None) -> Iterator[tuple[nodes.Call, nodes.Argument]]:
    waiting = [value]
    while waiting:
        node = waiting.pop()
        match node:
            case nodes.Name():
                continue
            case nodes.Connective():
                waiting += reversed(node.operands)
            case nodes.Brackets(inner) | nodes.Unary(_, inner):
                waiting.append(inner)
            case nodes.Call(function, arguments):
                name = "probability" if function.dotted == "triggers" else None
                name = _STATED.get(function.dotted, name)
                stated = [each for each in arguments if each.name and each.name.dotted == name]
                yield from ((node, each) for each in stated[:1])
                waiting += [each.value for each in reversed(arguments) if each not in stated]


def _declare(
    owner: Symbol,
    written: nodes.Definition,
    call: nodes.Call,
    argument: nodes.Argument,
    count: int,
    symbols: Symbols,
) -> None:
    assert argument.name
    scope = owner.name if owner.kind == "tree" else owner.scope
    local = f"{argument.name.dotted}[{written.name.dotted}{f',{count}' * (count > 1)}]"
    if owner.kind == "dependency":
        label = say("dynamic.label.acts", name=written.name.dotted)
    else:
        inputs = [format_expression(each.value) for each in call.arguments if not each.name]
        label = say("dynamic.label.order", order=" → ".join(inputs))
    if owner.kind != "dependency" and _has_connective(argument.value):
        symbols.error("dynamic.bad-argument.factor", argument.value.span)
    name, span = nodes.Name((local,), argument.name.span), argument.span
    text = nodes.Text(label, span)
    made = nodes.Definition("condition", name, text, argument.value, written.because, span)
    holder = scope or owner.event_tree
    full = f"{holder}.{local}" if holder else local
    symbols.add(Symbol(full, "condition", made, scope, None, owner.name, owner.event_tree), span)
    symbols.stated[id(argument.value)] = full


def _has_connective(node: nodes.Expression) -> bool:
    """Inside a gate, `*` and `+` are read as AND and OR."""
    match node:
        case nodes.Brackets(inner) | nodes.Unary(_, inner):
            return _has_connective(inner)
        case nodes.Call():
            return any(_has_connective(each.value) for each in node.arguments)
    return isinstance(node, nodes.Connective)


def resolve_dependency(
    value: nodes.Expression, tree: str | None, symbols: Symbols
) -> tuple[str, tuple[str, ...], str | None] | None:
    """Its kind, its members, and the condition that holds its probability."""
    if not isinstance(value, nodes.Call) or value.function.dotted not in DEPENDENCIES:
        name = value.function if isinstance(value, nodes.Call) else nodes.Name((), value.span)
        known = (k for k, each in DEPENDENCIES.items() if name.dotted.lower() in each.mistaken_as)
        meant = next(known, None) or nearest(name.dotted, DEPENDENCIES)
        symbols.misspelt("dynamic.unknown-function", name, meant, kinds=list(DEPENDENCIES))
        return None
    kind, symbols.has_lifetimes = value.function.dotted, True
    needed, optional, usage, _ = DEPENDENCIES[kind]
    form = {"required": needed, "positional": needed, "usage": usage}
    if (bound := symbols.bind(value, [*needed, *optional], **form)) is None:
        return None
    listed = bound[needed[-1]]
    items = listed.items if isinstance(listed, nodes.ListOf) else (listed,) * (kind == "triggers")
    written = [*(bound[name] for name in needed[:-1]), *items]
    is_target = [kind == "triggers" and place > 0 for place in range(len(written))]
    if not items or not all(
        isinstance(each, nodes.Name) or (target and lists_copies(each))
        for each, target in zip(written, is_target, strict=True)
    ):
        symbols.error("dynamic.bad-argument.members", value.span, usage=usage)
        return None
    members: list[str] = []
    is_sound = True
    for item, target in zip(written, is_target, strict=True):
        named = _members_in(item, target, tree, symbols)
        for twice in sorted(set(named).intersection(members[kind == "triggers" :]))[:1]:
            shown = item.dotted if isinstance(item, nodes.Name) else twice
            symbols.error("dynamic.bad-argument.twice", item.span, name=shown)
            named = []
        members += named
        is_sound = is_sound and bool(named)
    chance = symbols.stated.get(id(bound.get("probability")))
    return (kind, tuple(members), chance) if is_sound else None


def _members_in(
    item: nodes.Expression, is_target: bool, tree: str | None, symbols: Symbols
) -> list[str]:
    """Those that one item names; none after a mistake."""
    if isinstance(item, nodes.Call):
        return copies_named(item, tree, symbols) or []
    assert isinstance(item, nodes.Name)
    if is_target:
        symbol = symbols.use(item, tree, EVENT_KINDS, "member")
    else:
        symbol = symbols.use(item, tree, EVENT_KINDS | GATE_KINDS | {"house"}, "input")
    return [symbol.name] if symbol else []
