"""Resolves what an `event_tree` statement says beside its sequences, which are gates."""

from __future__ import annotations

from fdsl.compiler.requirements_and_cases import text_of
from fdsl.compiler.symbol_table import EVENT_KINDS, GATE_KINDS, Symbols
from fdsl.model.types import EventTree
from fdsl.syntax import nodes


def resolve_event_trees(symbols: Symbols) -> dict[str, EventTree]:
    sequences: dict[str | None, dict[str, str]] = {}
    for full, symbol in symbols.table.items():
        written = symbol.statement
        if symbol.kind == "sequence" and isinstance(written, nodes.Definition):
            sequences.setdefault(symbol.event_tree, {})[written.name.dotted] = full
    return {
        name: _event_tree(statement, sequences.get(name, {}), symbols)
        for name, statement in symbols.event_trees.items()
        if isinstance(statement, nodes.Definition)
    }


def _event_tree(
    statement: nodes.Definition, sequences: dict[str, str], symbols: Symbols
) -> EventTree:
    name, span, initiator = statement.name.dotted, statement.name.span, None
    if isinstance(statement.value, nodes.Name):
        found = symbols.use(statement.value, name, EVENT_KINDS | GATE_KINDS, "input")
        initiator = found.name if found else None
    if not sequences and not any(isinstance(each, nodes.Broken) for each in statement.body):
        symbols.error("event_trees.no-sequence", span, subject=name, name=name)
    label, because = text_of(statement.label), text_of(statement.because)
    return EventTree(name, label, because, span, initiator, sequences)
