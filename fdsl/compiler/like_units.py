"""Many like units: `copy(T, 12)` among a gate's inputs, and `copies(T.x)` in a group."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from fdsl.base import limits, monitor
from fdsl.compiler.symbol_table import GATE_KINDS, Symbols
from fdsl.model.dependency_order import dependency_order
from fdsl.model.types import Symbol
from fdsl.syntax import nodes


def is_several_copies(node: nodes.Expression) -> bool:
    is_copy = isinstance(node, nodes.Call) and node.function.dotted == "copy"
    return isinstance(node, nodes.Call) and is_copy and len(node.arguments) == 2


def declare_units(symbols: Symbols) -> None:
    """Each is like `gate Pump_1 = copy(Pump)`, and is named under the gate that asks for it."""
    room = limits.COPIED_DEFINITIONS
    for holder in list(symbols.table.values()):
        statement = holder.statement
        if holder.kind not in GATE_KINDS or not isinstance(statement, nodes.Definition):
            continue
        made: Counter[str] = Counter()
        for call in _calls_for_units(statement.value):
            tree, count = _tree_and_count(call, holder, symbols)
            room -= count * (1 + len(symbols.contents.get(tree, ())))
            if count and room < 0:
                symbols.error("model.limit.copies", call.span, most=limits.COPIED_DEFINITIONS)
            numbers = range(made[tree] + 1, made[tree] + count + 1) if room >= 0 else ()
            names = [_declare(f"{tree}_{each}", call, holder, symbols) for each in numbers]
            symbols.units[call] = names if all(names) else []
            symbols.whole = symbols.whole and bool(symbols.units[call])
            made[tree] += count


def _calls_for_units(node: nodes.Expression | None) -> Iterator[nodes.Call]:
    inner: tuple[nodes.Expression, ...] = ()
    match node:
        case nodes.Brackets(only) | nodes.Unary(operand=only):
            inner = (only,)
        case nodes.Connective():
            inner = node.operands
        case nodes.Call():
            inner = tuple(each.value for each in node.arguments)
    for each in inner:
        if (
            isinstance(node, nodes.Call)
            and isinstance(each, nodes.Call)
            and is_several_copies(each)
        ):
            yield each
        else:
            yield from _calls_for_units(each)


def _tree_and_count(call: nodes.Call, holder: Symbol, symbols: Symbols) -> tuple[str, int]:
    """The count is a plain number, since names are made before any value is worked out."""
    match symbols.unnamed(call):
        case [nodes.Name() as name, nodes.Number(count)] if count >= 1 and count % 1 == 0:
            tree = symbols.use(name, holder.scope, {"tree"}, "tree")
            return (tree.name, int(count)) if tree else ("", 0)
    symbols.error("model.bad-argument.units", call.span)
    return "", 0


def _declare(own_name: str, call: nodes.Call, holder: Symbol, symbols: Symbols) -> str:
    """Its full name, or nothing if that is taken. The name stands nowhere, so it has no width."""
    monitor.checkpoint()
    name, at = f"{holder.name}.{own_name}", call.span
    nowhere = at._replace(end_line=at.line, end_column=at.column)
    tree = call.arguments[0]
    unplaced = nodes.Name((own_name.rpartition("_")[0],), nowhere)
    one_copy = call._replace(arguments=(nodes.Argument(None, unplaced, tree.span),))
    statement = nodes.Definition("gate", nodes.Name((own_name,), nowhere), None, one_copy, None, at)
    scope = holder.name if holder.kind == "tree" else holder.scope
    symbols.references.append((nowhere, name))
    return name if symbols.add(Symbol(name, "gate", statement, scope), at) else ""


def lists_copies(item: nodes.Expression) -> bool:
    return isinstance(item, nodes.Call) and item.function.dotted == "copies"


def copies_named(call: nodes.Call, tree: str | None, symbols: Symbols) -> list[str] | None:
    """What `copies(T.x)` lists: those of the event in the braces of `tree`, or else anywhere."""
    match symbols.unnamed(call):
        case [nodes.Name() as name]:
            original = symbols.use(name, tree, {"event", "undeveloped"}, "member")
        case _:
            symbols.error("model.bad-common-cause.members", call.span)
            return None
    if original is None or not symbols.whole:
        return None
    made_from = symbols.made_from
    reached = set(dependency_order([original.name], lambda each: made_from.get(each, ()))[0])
    found = [each for each in symbols.table if each in reached and each != original.name]
    if tree is not None:
        found = [each for each in found if each.startswith(f"{tree}.")]
    elif twice := next((each for each in found if each in made_from), None):
        symbols.error("model.bad-common-cause.nested", call.span, name=original.name, copy=twice)
        return None
    if len(found) < 2:
        key = f"model.bad-common-cause.{'few_copies_inside' if tree else 'few_copies'}"
        symbols.error(key, call.span, name=original.name, count=len(found))
        return None
    return found
