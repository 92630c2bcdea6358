"""Puts a graph back in its plainest form after a rewrite."""

from __future__ import annotations

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.graph import FALSE, TRUE, Graph


def tidy(graph: Graph) -> None:
    _fold(graph)
    _merge(graph)


def _fold(graph: Graph) -> None:
    """Put a literal in the place of each AND that is a constant or has only one operand."""
    folded: dict[int, list[int]] = {}
    aliases: dict[int, int] = {}
    for gate in graph.gates_under(graph.roots):
        operands = graph.operands[gate]
        if aliases:
            operands = [aliases.get(literal, literal) for literal in operands]
        if gate not in graph.thresholds:
            if TRUE in operands:
                operands = [literal for literal in operands if literal != TRUE]
            if len(operands) < 2 or FALSE in operands:
                alias = min(operands, default=TRUE)
                aliases[2 * gate], aliases[2 * gate + 1] = alias, alias ^ 1
                continue
        folded[gate] = operands
    graph.operands = folded
    graph.roots = [aliases.get(root, root) for root in graph.roots]


def _merge(graph: Graph) -> None:
    """Turn `a and (b and c)` into one gate, and forget the gates that no root reaches."""
    old, thresholds, uses = graph.operands, graph.thresholds, graph.uses()
    mergeable = {2 * gate for gate in old if uses[gate] == 1 and gate not in thresholds}
    merged: dict[int, list[int]] = {}
    waiting = [root >> 1 for root in graph.roots]
    while waiting:
        gate = waiting.pop()
        if gate in merged or gate not in old:
            continue
        checkpoint()
        operands = old[gate]
        if gate not in thresholds:
            if not mergeable.isdisjoint(operands):
                operands, unread = [], operands[::-1]
                while unread:
                    literal = unread.pop()
                    if literal in mergeable:
                        unread += old[literal >> 1][::-1]
                    else:
                        operands.append(literal)
            operands = list(dict.fromkeys(operands))
        merged[gate] = operands
        waiting += [literal >> 1 for literal in operands]
    graph.operands = merged
