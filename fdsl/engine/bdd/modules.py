"""Modules: gates that share nothing below them with the rest (Dutuit and Rauzy, 1996)."""

from __future__ import annotations

from typing import NamedTuple

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.graph import Graph


class Module(NamedTuple):
    """Gates to solve together, operands first. Any other operand is an independent input."""

    gates: list[int]
    tops: list[int]
    """The literals that the rest of the graph sees."""


def split_into_modules(graph: Graph, tops: list[int]) -> list[Module]:
    """Every module under `tops`, the inner ones first. The last holds `tops` themselves."""
    independent = _find_independent_gates(graph, tops)
    outermost = Module(graph.gates_under(tops, independent), tops)
    modules = []
    for gate in independent:
        inside = graph.gates_under(graph.operands[gate], independent)
        modules.append(Module([*inside, gate], [2 * gate]))
    return [*modules, outermost]


def _find_independent_gates(graph: Graph, tops: list[int]) -> dict[int, None]:
    """A gate is independent if a walk meets all below it only while it is inside that gate."""
    first, last, left = _visit_dates(graph, tops)
    independent: dict[int, None] = {}
    for gate, leaving in left.items():
        checkpoint()
        entering = first[gate]
        spans = sorted([(first[x >> 1], last[x >> 1], x) for x in graph.operands[gate]])
        earliest = spans[0][0] if spans else leaving
        latest = max([span[1] for span in spans], default=entering)
        if len(spans) > 2 and gate not in graph.thresholds:
            independent.update(_set_apart(graph, gate, spans, entering, leaving))
        if entering < earliest and latest < leaving:
            independent[gate] = None
        # From here on, a gate's dates cover everything below it.
        first[gate] = min(entering, earliest)
        last[gate] = max(last[gate], latest)
    return independent


def _visit_dates(
    graph: Graph, tops: list[int]
) -> tuple[dict[int, int], dict[int, int], dict[int, int]]:
    """When a depth-first walk first and last meets each number, and when it leaves each gate."""
    operands = graph.operands
    first: dict[int, int] = {}
    last: dict[int, int] = {}
    left: dict[int, int] = {}
    date = 0
    stack = [(0, iter(tops))]
    while stack:
        for literal in stack[-1][1]:
            number = literal >> 1
            last[number] = date = date + 1
            if number not in first:
                first[number] = date
                if number in operands:
                    stack.append((number, iter(operands[number])))
                    break
        else:
            gate = stack.pop()[0]
            if stack:
                last[gate] = left[gate] = date = date + 1
    return first, last, left


def _set_apart(
    graph: Graph, gate: int, spans: list[tuple[int, int, int]], entering: int, leaving: int
) -> dict[int, None]:
    """Move the operands of an AND that share nothing with the others into new modules."""
    clusters: list[list[int]] = []
    starts, ends = [], [-1]
    for start, end, literal in spans:
        if start > ends[-1]:
            clusters.append([])
            starts.append(start)
            ends.append(end)
        clusters[-1].append(literal)
        ends[-1] = max(ends[-1], end)
    made, private, moved = [], [], set()
    for cluster, start, end in zip(clusters, starts, ends[1:], strict=True):
        if entering < start and end < leaving and len(clusters) > 1:
            moved.update(cluster)
            if len(cluster) > 1:
                made.append(graph.add(cluster))
            private.append(made[-1] if len(cluster) > 1 else cluster[0])
    shared = [literal for literal in graph.operands[gate] if literal not in moved]
    if shared and len(private) > 1:
        made.append(graph.add(private))
        private = made[-1:]
    graph.operands[gate] = private + shared
    return dict.fromkeys(literal >> 1 for literal in made)
