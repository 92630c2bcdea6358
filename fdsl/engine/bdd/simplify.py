"""Rewrites that keep a formula's meaning and make its decision diagram cheaper to build."""

from __future__ import annotations

from collections import Counter, defaultdict

from fdsl.base.monitor import checkpoint
from fdsl.engine.bdd.graph import FALSE, TRUE, Graph

_MOST_ROUNDS = 3


def simplify(graph: Graph) -> None:
    _tidy(graph)
    for _ in range(_MOST_ROUNDS):
        changed = False
        for rewrite in (_use_context, _factor, _share_twins, _group_companions):
            if rewrite(graph):
                _tidy(graph)
                changed = True
        if not changed:
            break


def _use_context(graph: Graph) -> bool:
    """Below an AND, in gates that nothing else uses, its other operands may be taken as true.

    So `a and (not a or b)` becomes `a and b`, and `a and (a or b)` becomes `a`.
    """
    operands, uses = graph.operands, graph.uses()
    private = {x >> 1 for each in operands.values() for x in each if uses[x >> 1] == 1}
    waiting: list[int | list[int]] = [gate for gate in operands if gate not in private]
    known: set[int] = set()
    changed = False
    while waiting:
        gate = waiting.pop()
        if isinstance(gate, list):
            known.difference_update(gate)
            continue
        checkpoint()
        if gate not in graph.thresholds:
            before = operands[gate]
            if not known.isdisjoint([literal ^ 1 for literal in before]):
                operands[gate] = [FALSE]
            elif not known.isdisjoint(before):
                operands[gate] = [literal for literal in before if literal not in known]
            changed = changed or operands[gate] is not before
            known.update(operands[gate])
            waiting.append(operands[gate])
        waiting += [x >> 1 for x in operands[gate] if x >> 1 in private and x >> 1 in operands]
    return changed


def _share_twins(graph: Graph) -> bool:
    """Let one gate stand for all the ANDs of the same operands."""
    firsts: dict[frozenset[int], int] = {}
    changed = False
    for gate, operands in graph.operands.items():
        if gate not in graph.thresholds:
            first = firsts.setdefault(frozenset(operands), gate)
            if first != gate:
                operands[:] = [2 * first]
                changed = True
    return changed


def _factor(graph: Graph) -> bool:
    """Turn `(a or b) and (a or c)` into `a or (b and c)`."""
    uses = graph.uses()
    changed = False
    waiting = [gate for gate in graph.operands if gate not in graph.thresholds]
    while waiting:
        checkpoint()
        gate = waiting.pop()
        clauses = [
            literal >> 1
            for literal in graph.operands[gate]
            if literal & 1 and uses[literal >> 1] <= 1 and graph.is_and(literal >> 1)
        ]
        if len(clauses) > 1 and (remainders := _pull_out_common(graph, gate, clauses, uses)):
            waiting += remainders
            changed = True
    return changed


def _pull_out_common(graph: Graph, gate: int, clauses: list[int], uses: Counter[int]) -> list[int]:
    """Join the clauses that share operands. Returns the gates of what is left of them."""
    operands = graph.operands
    holders: dict[int, list[int]] = defaultdict(list)
    for clause in clauses:
        for literal in operands[clause]:
            if uses[literal >> 1] > 1:
                holders[literal].append(clause)
    taken: set[int] = set()
    joined, remainders = [], []
    for sharing in sorted(holders.values(), key=len, reverse=True):
        group = [clause for clause in sharing if clause not in taken]
        if len(group) < 2:
            continue
        taken.update(group)
        common = set(operands[group[0]]).intersection(*(operands[clause] for clause in group))
        rests = [[x for x in operands[clause] if x not in common] for clause in group]
        remainder = graph.add([graph.add(rest) ^ 1 for rest in rests])
        joined.append(graph.add([*sorted(common), remainder ^ 1]) ^ 1)
        remainders.append(remainder >> 1)
    if taken:
        operands[gate] = [x for x in operands[gate] if x >> 1 not in taken] + joined
    return remainders


def _group_companions(graph: Graph) -> bool:
    """Give a gate of their own to operands that occur only together, under several ANDs."""
    parents: dict[int, list[int]] = defaultdict(list)
    for gate, operands in graph.operands.items():
        for literal in operands:
            parents[literal].append(gate)
    companions: dict[tuple[int, ...], list[int]] = defaultdict(list)
    for literal, gates in parents.items():
        if len(gates) > 1 and literal ^ 1 not in parents:
            companions[tuple(gates)].append(literal)
    replacement: dict[int, int] = {}
    touched: set[int] = set()
    for shared_parents, group in companions.items():
        if len(group) > 1 and graph.thresholds.keys().isdisjoint(shared_parents):
            replacement.update(dict.fromkeys(group, graph.add(group)))
            touched.update(shared_parents)
    for gate in touched:
        renamed = (replacement.get(literal, literal) for literal in graph.operands[gate])
        graph.operands[gate] = list(dict.fromkeys(renamed))
    return bool(touched)


def _tidy(graph: Graph) -> None:
    """Put the graph back in its plainest form after a rewrite."""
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
