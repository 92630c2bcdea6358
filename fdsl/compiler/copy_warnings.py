"""Warnings of a house, group, dependency or table's event that misses the copies it is for."""

from __future__ import annotations

from collections.abc import Container, Iterator, Sequence

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.compiler.symbol_table import GATE_KINDS
from fdsl.model.dependency_order import dependency_order
from fdsl.model.tree_scopes import enclosing_tree, templates
from fdsl.model.types import Model, inputs


def copies_not_set(model: Model) -> Iterator[Diagnostic]:
    """Setting a house or an event changes none of its copies, even if it is a copy itself."""
    names = [name for name in model.overrides if name not in model.lets]
    made_from = _made_from(model) if names else {}
    for name in names:
        copies = _all_copies(name, made_from)
        if copies and model.overrides.keys().isdisjoint(copies):
            span, first = model.definitions[name].span, made_from[name][0]
            yield warning("model.copies-not-set", span, subject=name, name=name, copy=first)


def groups_left_behind(model: Model) -> Iterator[Diagnostic]:
    """A group or a dependency outside a tree's braces is not copied with its members."""
    made_from = _made_from(model) if model.groups or model.dependencies else {}
    for name, group in model.groups.items():
        if first := _left_out(group.members, model.members, made_from):
            yield warning("model.group-not-copied", group.span, subject=name, group=name, **first)
    listed = {member for each in model.dependencies.values() for member in each.members}
    for name, each in model.dependencies.items():
        if first := _left_out(each.members, listed, made_from):
            yield warning(
                "model.dependency-not-copied", each.span, subject=name, name=name, **first
            )


def _left_out(
    members: Sequence[str], covered: Container[str], made_from: dict[str, list[str]]
) -> dict[str, str] | None:
    """A list that joins an event to one of its own copies has chosen among them."""
    found = (
        {"member": member, "copy": copy}
        for member in members
        if set(members).isdisjoint(_all_copies(member, made_from))
        for copy in made_from.get(member, ())
        if copy not in covered
    )
    return next(found, None)


def rows_shared(model: Model) -> Iterator[Diagnostic]:
    """A table's events stand outside all trees, so the copies of a tree have them in common."""
    events = {**model.events, **model.members} if model.copies else {}
    rows = {name: each for name, each in events.items() if each.span.cell and each.is_failure}
    for name, users in _users(model, set(rows)).items():
        for original, gates in users.items():
            # A tree that holds the copies and names the event too shares it on purpose.
            holders = {enclosing_tree(model, gate) for gate in gates} - {original}
            if len(gates) > 1 and holders.isdisjoint(users):
                values = {"name": name, "tree": original, "count": len(gates)}
                yield warning("model.shared-row", rows[name].span, subject=name, **values)


def _users(model: Model, rows: set[str]) -> dict[str, dict[str, set[str]]]:
    """For each row, by the tree in whose text it is named: that tree, or its copies, in use."""
    users: dict[str, dict[str, set[str]]] = {}
    if not rows:
        return users
    only_copied = templates(model, model.trees)
    # A copy with no event of its own has a warning already.
    kinds = {name: symbol.kind for name, symbol in model.definitions.items()}
    empty = {c.tree for c in model.copies if all(kinds[name] in GATE_KINDS for name in c.names)}
    for gate in model.gates.values():
        named = rows.intersection(inputs(gate.formula))
        unit = gate.name if gate.copy_of or gate.name in model.trees else gate.scope
        if not named or unit is None or enclosing_tree(model, unit) in only_copied:
            continue
        original = unit
        while copied := model.gates[original].copy_of:
            original = copied
        for name in sorted(named) if original not in empty else ():
            users.setdefault(name, {}).setdefault(original, set()).add(unit)
    return users


def _made_from(model: Model) -> dict[str, list[str]]:
    made: dict[str, list[str]] = {}
    for copy in model.copies:
        for old, new in copy.names.items():
            made.setdefault(old, []).append(new)
    return made


def _all_copies(name: str, made_from: dict[str, list[str]]) -> list[str]:
    return dependency_order([name], lambda each: made_from.get(each, ()))[0][:-1]
