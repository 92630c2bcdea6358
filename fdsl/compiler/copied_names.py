"""Declares the names that each `copy(T)` makes, so that the rest of the model can use them."""

from __future__ import annotations

from collections import Counter

from fdsl.base import limits, monitor
from fdsl.base.diagnostics import Span
from fdsl.compiler.like_units import declare_units, is_several_copies
from fdsl.compiler.symbol_table import GATE_KINDS, Symbols
from fdsl.model.dependency_order import circle_error, dependency_order
from fdsl.model.types import Copy, Symbol
from fdsl.syntax import nodes


def copy_call(symbol: Symbol) -> nodes.Call | None:
    statement = symbol.statement
    if symbol.kind not in ("tree", "gate") or not isinstance(statement, nodes.Definition):
        return None
    value = statement.value
    while isinstance(value, nodes.Brackets):
        value = value.inner
    if isinstance(value, nodes.Call) and value.function.dotted == "copy":
        counts = is_several_copies(value) and isinstance(value.arguments[1].value, nodes.Number)
        return None if counts else value
    return None


def declare_copies(symbols: Symbols) -> list[Copy]:
    """Inner copies come first."""
    declare_units(symbols)
    wanted: dict[str, list[tuple[str, str]]] = {}
    for symbol in list(symbols.table.values()):
        if (call := copy_call(symbol)) and (tree := _copied_tree(call, symbol, symbols)):
            wanted.setdefault(symbol.scope or symbol.name, []).append((symbol.name, tree))
    order, circles = dependency_order(wanted, lambda name: [t for _, t in wanted.get(name, ())])
    symbols.diagnostics += [circle_error(circle, symbols.table) for circle in circles]
    plan = [(holder, gate, tree) for holder in order for gate, tree in wanted.get(holder, ())]
    if circles or not _within_limit(plan, symbols):
        symbols.whole = False
        return []
    copies: list[Copy] = []
    empty: dict[Span, Copy] = {}
    inside = {tree: list(names) for tree, names in symbols.contents.items()}
    for holder, gate, tree in plan:
        names = {name: gate + name[len(tree) :] for name in inside.get(tree, ())}
        copies.append(Copy(gate, tree, {tree: gate} | names))
        # The units of `copy(T, 12)` stand at one place, and get one warning.
        if all(symbols.table[name].kind in GATE_KINDS for name in copies[-1].names):
            empty.setdefault(symbols.place(gate), copies[-1])
        _declare(copies[-1], symbols)
        inside.setdefault(holder, []).extend(names.values())
    for at, copy in empty.items():
        symbols.warn("model.empty-copy", at, subject=copy.gate, gate=copy.gate, tree=copy.tree)
    return copies


def _within_limit(plan: list[tuple[str, str, str]], symbols: Symbols) -> bool:
    """Counts before anything is made: copies of copies double at each level."""
    sizes = Counter({tree: len(names) for tree, names in symbols.contents.items()})
    made = 0
    for holder, gate, tree in plan:
        made += sizes[tree]
        sizes[holder] += sizes[tree]
        if made > limits.COPIED_DEFINITIONS:
            symbols.error("model.limit.copies", symbols.place(gate), most=limits.COPIED_DEFINITIONS)
            return False
    return True


def _copied_tree(call: nodes.Call, symbol: Symbol, symbols: Symbols) -> str | None:
    arguments = symbols.unnamed(call)
    tree = None
    if len(arguments) == 1 and isinstance(arguments[0], nodes.Name):
        name = arguments[0]
        # The units of `copy(T, 12)` have one use of the name between them, which is noted already.
        is_unit = name.span.start == name.span.end
        tree = (
            symbols.table[name.dotted]
            if is_unit
            else symbols.use(name, symbol.scope, {"tree"}, "tree")
        )
    else:
        symbols.error("model.bad-argument.copy", call.span)
    symbols.whole = symbols.whole and tree is not None
    return tree.name if tree else None


def _declare(copy: Copy, symbols: Symbols) -> None:
    monitor.checkpoint()
    at = symbols.place(copy.gate)
    for old, new in copy.names.items():
        if old != copy.tree:
            original = symbols.table[old]
            scope = copy.names[original.scope or copy.tree]
            made = original._replace(name=new, scope=scope, origin=original.origin or old)
            symbols.add(made, at)
            symbols.made_from.setdefault(old, []).append(new)
