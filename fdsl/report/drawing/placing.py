"""Where the nodes of one sheet go: Graphviz places them, and each gate is then centred."""

from __future__ import annotations

from itertools import pairwise, product

from fdsl.report.drawing.boxes import Boxes
from fdsl.report.drawing.nodes import Node
from fdsl.report.drawing.rows import GAP, LONG_RUN, ROOMY_TO_DENSE, Plan, Slot, plan, spread

_POINTS_PER_INCH = 72
_RIGID = 100
_SMALL_JOG = 36


def place(head: Node, boxes: Boxes) -> Plan:
    """Where the spacing of Graphviz would be too wide for the sheet, it is closed up."""
    chosen = _roomiest(head, boxes)
    for wanted, widen in product((_graphviz_positions(chosen), {}), (True, False)):
        for slot in reversed(chosen.slots):
            spread(slot, wanted.get(slot, ()))
            _straighten(slot, widen)
        if chosen.fits:
            return chosen
    for slot in reversed(chosen.slots):
        spread(slot)
    return chosen


def _roomiest(head: Node, boxes: Boxes) -> Plan:
    """The plan with the least stacking that fits. Paging has seen to it that the densest does."""
    plans = ((density, plan(head, boxes, density)) for density in ROOMY_TO_DENSE)
    density, chosen = next(each for each in plans if each[1].fits)
    stacked = {
        slot.nodes[0]: sum(len(each.nodes) for each in slot.below if each.abreast)
        for slot in chosen.slots
    }
    for gate in sorted(stacked, key=stacked.__getitem__):
        if 0 < stacked[gate] < LONG_RUN:
            looser = density._replace(spared=density.spared | {gate})
            if (trial := plan(head, boxes, looser)).fits:
                density, chosen = looser, trial
    return chosen


def _graphviz_positions(rows: Plan) -> dict[Slot, list[int]]:
    """Where `dot` puts each input of each gate, measured from the first."""
    from pygraphviz import AGraph

    graph = AGraph(directed=True, ordering="out", splines="none", nodesep=GAP / _POINTS_PER_INCH)
    graph.node_attr.update(shape="box", fixedsize="true", label="")
    names = {slot: str(index) for index, slot in enumerate(rows.slots)}
    for slot, name in names.items():
        # A stack keeps its place in each row that it reaches, as a rigid chain of nodes.
        chain = [name, *(f"{name}_{row}" for row in range(1, slot.depth))]
        graph.add_nodes_from(chain, width=(slot.left + slot.right) / _POINTS_PER_INCH)
        graph.add_edges_from(pairwise(chain), weight=_RIGID)
    for slot, name in names.items():
        graph.add_edges_from((name, names[each]) for each in slot.below)
    graph.layout("dot")
    centres = {
        slot: float(graph.get_node(name).attr["pos"].split(",")[0]) + (slot.left - slot.right) / 2
        for slot, name in names.items()
    }
    graph.close()
    return {
        slot: [round(centres[each] - centres[slot.below[0]]) for each in slot.below]
        for slot in rows.slots
    }


def _straighten(slot: Slot, widen: bool) -> None:
    """Bring an input that is nearly under its gate right under it.

    Where it cannot move, the short side of the gate may `widen` instead.
    """
    near = (each for each in slot.below[1:-1] if 0 < abs(each.offset) <= _SMALL_JOG)
    if not (bent := next(near, None)):
        return
    index, first = slot.below.index(bent), slot.below[0]
    wanted = [(0 if each is bent else each.offset) - first.offset for each in slot.below]
    spread(slot, wanted)
    if widen and bent.offset:
        wanted = [each.offset - first.offset for each in slot.below]
        for later in range(index + (bent.offset > 0), len(wanted)):
            wanted[later] += 2 * abs(bent.offset)
        spread(slot, wanted)
