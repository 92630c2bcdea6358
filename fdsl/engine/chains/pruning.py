"""Cuts the links that carry a failure only once the top has failed, so that parts fall apart."""

from __future__ import annotations

from fdsl.base.dynamic_net import NONE, RESTRICTIONS, TRIGGER, VOTE, Net, reached


def pruned(net: Net, top: int) -> Net:
    """The top has the same history in it. Every other node has until the top fails.

    A node that leads to the top through ORs alone is fatal: it keeps one such path, and no other
    vote or trigger need read it. What can forbid a step, or contest a spare in it, stays whole.
    """
    nodes = net.nodes
    parents, fatal = {top: NONE}, [top]
    for index in fatal:
        kind, inputs, needed, *_ = nodes[index]
        for each in inputs if (kind, needed) == (VOTE, 1) else ():
            if parents.setdefault(each, index) == index:
                fatal.append(each)
    readers = [
        index
        for index in (net.under([top]) if fatal[1:] else ())
        if nodes[index].kind in (VOTE, TRIGGER)
        and any(parents.get(each, index) != index for each in nodes[index].inputs)
    ]
    if not readers:
        return net
    contested = [gate for gates in net.claimants.values() if gates[1:] for gate in gates]
    restrictions = [index for index, node in enumerate(nodes) if node.kind in RESTRICTIONS]
    whole = reached([*contested, *restrictions], lambda index: nodes[index].inputs)
    made, idle = list(nodes), set()
    for index in readers:
        node = nodes[index]
        if node.kind == VOTE and index not in whole:
            kept = [each for each in node.inputs if parents.get(each, index) == index]
            made[index] = node._replace(inputs=tuple(kept))
        elif node.kind == TRIGGER and node.slot == NONE:
            idle.add(index)
    for index, node in enumerate(nodes):
        if not idle.isdisjoint(node.causes):
            made[index] = node._replace(causes=tuple(c for c in node.causes if c not in idle))
    return Net(made, net.modules)
