"""`copy(T)`: the same design as separate hardware."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from fdsl.base import limits, monitor
from fdsl.base.diagnostics import old_warning
from fdsl.base.wording import say
from fdsl.compiler.calls import unnamed_arguments
from fdsl.compiler.symbols import GATE_KINDS, Symbols
from fdsl.model.ordering import circle_error, dependency_order
from fdsl.model.terms import Law, Term, substitute
from fdsl.model.types import Event, Formula, Gate, Group, House, Operation, Symbol
from fdsl.syntax import nodes

Copyable = Gate | Event | House | Group


class Copy(NamedTuple):
    """`names` maps each name inside `tree`, and the tree itself, to its name under `gate`."""

    gate: str
    tree: str
    names: Mapping[str, str]


def copy_call(symbol: Symbol) -> nodes.Call | None:
    statement = symbol.statement
    if symbol.kind not in GATE_KINDS or not isinstance(statement, nodes.Definition):
        return None
    value = statement.value
    while isinstance(value, nodes.Brackets):
        value = value.inner
    return value if isinstance(value, nodes.Call) and value.function.dotted == "copy" else None


def declare_copies(symbols: Symbols) -> list[Copy]:
    """Add the names that copies make, so that others can use them. Inner copies come first."""
    wanted: dict[str, list[tuple[str, str]]] = {}
    for symbol in list(symbols.table.values()):
        if (call := copy_call(symbol)) and (tree := _copied_tree(call, symbol, symbols)):
            wanted.setdefault(symbol.scope or symbol.name, []).append((symbol.name, tree))
    order, circles = dependency_order(wanted, lambda name: [t for _, t in wanted.get(name, ())])
    if circles:
        symbols.diagnostics += [circle_error(circle, symbols.place) for circle in circles]
        symbols.whole = False
        return []
    plan = [(holder, gate, tree) for holder in order for gate, tree in wanted.get(holder, ())]
    if not _within_limit(plan, symbols):
        symbols.whole = False
        return []
    copies: list[Copy] = []
    inside = {tree: list(names) for tree, names in symbols.contents.items()}
    for holder, gate, tree in plan:
        names = {name: gate + name[len(tree) :] for name in inside.get(tree, ())}
        copies.append(Copy(gate, tree, {tree: gate} | names))
        _declare(copies[-1], symbols)
        inside.setdefault(holder, []).extend(names.values())
    return copies


def _within_limit(plan: list[tuple[str, str, str]], symbols: Symbols) -> bool:
    """Counts before anything is made: copies of copies double at each level."""
    sizes = Counter({tree: len(names) for tree, names in symbols.contents.items()})
    made = 0
    for holder, gate, tree in plan:
        made += sizes[tree]
        sizes[holder] += sizes[tree]
        if made > limits.COPIED_DEFINITIONS:
            message = f"copies may make at most {limits.COPIED_DEFINITIONS:,} definitions"
            symbols.error("limit", message, symbols.place(gate), "use fewer nested copies")
            return False
    return True


def _copied_tree(call: nodes.Call, symbol: Symbol, symbols: Symbols) -> str | None:
    arguments = unnamed_arguments(call, symbols)
    tree = None
    if len(arguments) == 1 and isinstance(arguments[0], nodes.Name):
        tree = symbols.use(arguments[0], symbol.scope, {"tree"}, "tree")
    else:
        message = "`copy` takes the name of one tree"
        symbols.error("bad-argument", message, call.span, "write copy(TREE)")
    symbols.whole = symbols.whole and tree is not None
    return tree.name if tree else None


def _declare(copy: Copy, symbols: Symbols) -> None:
    monitor.checkpoint()
    if all(symbols.table[name].kind in GATE_KINDS for name in copy.names):
        message = say("model.copy.empty", gate=copy.gate, tree=copy.tree)
        span, hint = symbols.place(copy.gate), say("model.copy.empty_hint")
        symbols.diagnostics.append(
            old_warning("empty-copy", message, span, hint, subject=copy.gate)
        )
    for old, new in copy.names.items():
        if old != copy.tree:
            original = symbols.table[old]
            scope = copy.names[original.scope or copy.tree]
            made = original._replace(name=new, scope=scope, origin=original.origin or old)
            symbols.add(made, symbols.place(copy.gate))


def make_copy(copy: Copy, defined: dict[str, Copyable]) -> None:
    """Add the copy's definitions to `defined`, and give its gate the tree's formula."""
    monitor.checkpoint()
    for old, new in copy.names.items():
        original, gate = defined.get(old), defined.get(new)
        if isinstance(original, Gate) and isinstance(gate, Gate) and old == copy.tree:
            formula = _renamed(original.formula, copy)
            label = original.label if gate.label is None else gate.label
            defined[new] = gate._replace(formula=formula, label=label, copy_of=copy.tree)
        elif original is not None and gate is None:
            defined[new] = _copied(original, copy)


def _copied(original: Copyable, copy: Copy) -> Copyable:
    name = copy.names[original.name]
    made = original._replace(name=name, scope=copy.names[original.scope or copy.tree])
    if isinstance(made, Gate):
        return made._replace(formula=_renamed(made.formula, copy))
    if isinstance(made, Group):
        members = tuple(copy.names.get(member, member) for member in made.members)
        factors = tuple(_drawn_anew(term, name) for term in made.factor_terms)
        return made._replace(members=members, factor_terms=factors)
    if isinstance(made, Event):
        derivation = made.derivation
        if derivation:
            derivation = derivation._replace(
                p1_term=_drawn_anew(derivation.p1_term, name),
                factors=tuple(
                    f._replace(term=_drawn_anew(f.term, name)) for f in derivation.factors
                ),
            )
        return made._replace(term=_drawn_anew(made.term, name), derivation=derivation)
    return made


def _renamed(formula: Formula, copy: Copy) -> Formula:
    if isinstance(formula, Operation):
        return formula._replace(operands=tuple([_renamed(o, copy) for o in formula.operands]))
    return copy.names.get(formula, formula) if isinstance(formula, str) else formula


def _drawn_anew(term: Term, owner: str) -> Term:
    """An uncertain number written inside the braces is the copy's own; a `let` stays shared."""

    def own(part: Term) -> Term:
        if not isinstance(part, Law):
            return part
        return part._replace(key=f"{owner}#{part.key.rpartition('#')[2]}")

    return substitute(term, own)
