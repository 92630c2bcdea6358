"""Which tree a definition belongs to, and which trees are only there to be copied."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import replace

from fdsl.model.dependency_order import gate_order
from fdsl.model.terms import figures_in
from fdsl.model.types import Model, inputs


def enclosing_tree(model: Model, scope: str | None) -> str | None:
    """The tree that `scope` is, or whose braces hold it, through any copies between them."""
    while scope is not None and scope not in model.trees:
        scope = model.gates[scope].scope
    return scope


def outermost(model: Model, gate: str) -> str:
    """The tree whose braces hold a gate, or the gate itself if it stands in none."""
    while (scope := model.gates[gate].scope) is not None:
        gate = scope
    return gate


def with_gate_as_tree(model: Model, gate: str) -> Model:
    """The gate takes the place of its own tree, whose other gates then belong to none."""
    home = outermost(model, gate)
    others = {name: tree for name, tree in model.trees.items() if name != home}
    return replace(model, trees=others | {gate: model.gates[gate]})


def templates(model: Model, reported: Iterable[str]) -> set[str]:
    """The trees that are copied under a `reported` one, and of which nothing else is used.

    They stand for no hardware of their own: what they mean shows in the trees with the copies.
    """
    gates = model.gates
    if not any(gate.copy_of for gate in gates.values()):
        return set()
    under, _ = gate_order(gates, reported)
    copied = {original for name in under if (original := gates[name].copy_of)}
    return copied.difference(_trees_used(model))


def events_in_no_tree(model: Model) -> tuple[str, ...]:
    """Those that are defined, but that no tree reaches. An original stands for its copies."""
    under, _ = gate_order(model.gates, model.tops)
    reached = {name for gate in under for name in inputs(model.gates[gate].formula)}
    for each in model.dependencies.values():
        under, _ = gate_order(model.gates, model.gates.keys() & each.members)
        reached.update(each.members, *(inputs(model.gates[gate].formula) for gate in under))
        reached.update([each.chance] if each.chance else ())
    used = {model.definitions[name].origin or name for name in reached}
    return tuple(
        name
        for name, symbol in model.definitions.items()
        if (name in model.events or name in model.members) and not (symbol.origin or name in used)
    )


def _trees_used(model: Model) -> Iterator[str | None]:
    """Each tree of which a part is named from outside it, other than by `copy`."""

    def home(name: str) -> str | None:
        return enclosing_tree(model, name if name in model.gates else model.definitions[name].scope)

    uses = [(gate.name, inputs(gate.formula)) for gate in model.gates.values()]
    uses += [(group.name, iter(group.members)) for group in model.groups.values()]
    uses += [(each.name, iter(each.members)) for each in model.dependencies.values()]
    for user, used in uses:
        yield from set(map(home, used)) - {home(user)}
    yield from (home(figure.gate) for figure in figures_in(*model.tested_terms()))
