"""The rows of one sheet, the columns of events in them, and how much room they take."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from math import ceil
from typing import NamedTuple

from fdsl.model.gate_kinds import GATES
from fdsl.report.drawing.boxes import Boxes
from fdsl.report.drawing.nodes import Node
from fdsl.report.drawing.symbols import EVENT_HEIGHT, GATE_HEIGHT, HALF_WIDTH, STEM, fits_inside
from fdsl.report.drawing.text import LINE, width

# Fitted to the 180 x 240 mm that A4 leaves, a sheet of this size has 7 pt text.
SHEET_WIDTH, SHEET_HEIGHT = 874, 1166
MARGIN = 10
HEAD_HEIGHT = 26
FOOT_HEIGHT = 112
ROOM_ACROSS = SHEET_WIDTH - 2 * MARGIN
ROOM_DOWN = SHEET_HEIGHT - 2 * MARGIN - HEAD_HEIGHT - FOOT_HEIGHT
GAP = 12
BUS = 12
STUB = 8
OVAL_END = 12
LONG_RUN = 6
_CLEAR_OF_A_SPINE = 6
_AIR = 8
_ORDERED = {name for name, kind in GATES.items() if kind.ordered} | {"in_order"}
_Tier = tuple[Sequence[Node], int, int]


class Density(NamedTuple):
    """A gate with `run` or more undeveloped inputs has them in columns up to `height` tall.

    The gates that are `spared` keep theirs in a row.
    """

    run: int
    height: int
    spared: frozenset[Node] = frozenset()


ROOMY_TO_DENSE = (
    Density(LONG_RUN, 400),
    Density(5, 400),
    Density(4, 300),
    Density(4, 450),
    Density(3, 450),
    Density(3, 700),
    Density(2, 450),
    Density(2, ROOM_DOWN),
)


@dataclass(slots=True, eq=False)
class Slot:
    """A place in a row: for one node, or for a stack of them, one or two `abreast` on a spine.

    It reaches `left` and `right` of its centre, through `depth` rows. `offset` is from the centre
    of the slot above, and `outline` holds the edges of all that hangs from it, row by row.
    """

    nodes: Sequence[Node]
    left: int
    right: int
    abreast: int = 0
    top: int = 0
    height: int = 0
    depth: int = 1
    below: list[Slot] = field(default_factory=list)
    offset: int = 0
    outline: list[tuple[int, int]] = field(default_factory=list)


class Plan(NamedTuple):
    """`slots` run row by row from the head. The `height` of a lone node's slot is its box's."""

    slots: list[Slot]
    height: int

    @property
    def edges(self) -> tuple[int, int]:
        outline = self.slots[0].outline
        return min(left for left, _ in outline), max(right for _, right in outline)

    @property
    def fits(self) -> bool:
        left, right = self.edges
        return self.height <= ROOM_DOWN and right - left <= ROOM_ACROSS


def plan(head: Node, boxes: Boxes, density: Density) -> Plan:
    """Everything under `head`, packed as closely as it goes with each gate over its inputs."""
    slots: list[Slot] = []
    row = [_lone(head, boxes, boxed=True)]
    tops: list[int] = []
    top = bottom = 0
    while row:
        slots += row
        tops.append(top)
        lone = [slot for slot in row if not slot.abreast]
        height = max((slot.height for slot in lone), default=0)
        for slot in row:
            slot.top, slot.height = top, slot.height if slot.abreast else height
            bottom = max(bottom, top + slot.height)
        top += height + max((_hang(slot.nodes[0], boxes) for slot in lone), default=0)
        bottom = max(bottom, top)
        top += BUS + _AIR
        for slot in lone:
            slot.below = _inputs(slot.nodes[0], boxes, density, ROOM_DOWN - top)
        row = [each for slot in lone for each in slot.below]
    for slot in reversed(slots):
        if slot.abreast:
            slot.depth = sum(slot.top <= each < slot.top + slot.height + 2 * BUS for each in tops)
        spread(slot)
    return Plan(slots, bottom)


def spread(slot: Slot, wanted: Sequence[int] = ()) -> None:
    """Centre `slot` over those below it, each `wanted` from the first, or more to clear."""
    outline: list[tuple[int, int]] = []
    at = 0
    for index, each in enumerate(slot.below):
        if index:
            pairs = zip(outline, each.outline, strict=False)
            clear = GAP + max(right - left for (_, right), (left, _) in pairs)
            at = max(clear, wanted[index]) if wanted else clear
            at += at % 2 if each is slot.below[-1] else 0
        each.offset = at
        for row, (left, right) in enumerate(each.outline):
            if row < len(outline):
                outline[row] = (outline[row][0], at + right)
            else:
                outline.append((at + left, at + right))
    middle = at // 2
    for each in slot.below:
        each.offset -= middle
    slot.outline = [(-slot.left, slot.right)] * slot.depth
    if slot.below and slot.below[0].nodes[0].sideways:  # Its wire climbs into this row.
        slot.outline[0] = (min(-slot.left, slot.below[0].offset), slot.right)
    slot.outline += [(left - middle, right - middle) for left, right in outline]


def tiers(nodes: Sequence[Node], abreast: int, boxes: Boxes) -> Iterator[_Tier]:
    """For each level of a stack: its nodes, their boxes' height, and its whole height."""
    for start in range(0, len(nodes), abreast):
        held = nodes[start : start + abreast]
        height = max(boxes[node].height for node in held)
        yield held, height, height + max(_hang(node, boxes) for node in held) + _AIR


def is_boxed(node: Node) -> bool:
    """An unnamed operation is only a symbol, unless it heads a sheet."""
    return node.name is not None or not node.inputs


def oval_start(boxes: Boxes, boxed: bool) -> int:
    """How far right of an inhibit gate's centre its oval begins."""
    return (boxes.width // 2 if boxed else HALF_WIDTH) + GAP


def _hang(node: Node, boxes: Boxes) -> int:
    """How far below its box a node reaches."""
    if node.condition:
        return STEM + GATE_HEIGHT // 2 + boxes[node.condition].height // 2 + LINE + 2
    if node.inputs:
        return 0 if node.kind == "pass" and not node.repeated else STEM + GATE_HEIGHT
    return STEM + EVENT_HEIGHT + (LINE if node.kind in ("transfer", "more") else 0)


def _lone(node: Node, boxes: Boxes, boxed: bool) -> Slot:
    left = right = boxes.width // 2 if boxed else HALF_WIDTH
    height = boxes[node].height if boxed else 0
    if node.condition:
        right = oval_start(boxes, boxed) + boxes.width + 2 * OVAL_END
        height = max(height, boxes[node.condition].height // 2 - STEM - GATE_HEIGHT // 2)
    elif node.mark and not fits_inside(node.kind, node.mark):
        right = max(right, HALF_WIDTH + 2 + ceil(width(node.mark)))
    return Slot((node,), left, right, height=height)


def _inputs(gate: Node, boxes: Boxes, density: Density, room: int) -> list[Slot]:
    """The slots under a gate. Stacks stand where the first of their nodes would."""
    leaves = [*filter(_is_stackable, gate.inputs)]
    stacks = []
    if len(leaves) >= density.run and gate.kind not in _ORDERED and gate not in density.spared:
        stacks = _stacks(leaves, boxes, min(density.height, room))
    slots = []
    for node in gate.inputs:
        if not (stacks and _is_stackable(node)):
            slots.append(_lone(node, boxes, is_boxed(node)))
        elif node is leaves[0]:
            slots += stacks
    return slots


def _is_stackable(node: Node) -> bool:
    return not (node.inputs or node.sideways or node.kind == "more")


def _stacks(leaves: list[Node], boxes: Boxes, room: int) -> list[Slot]:
    """The fewest even columns that are no taller than `room`; none if no two nodes fit in one."""
    total = sum(whole for _, _, whole in tiers(leaves, 1, boxes))
    for columns in range(max(1, total // max(room, 1)), len(leaves)):
        tall = ceil(len(leaves) / columns)
        if tall == 1:
            break
        parts = [leaves[start : start + 2 * tall] for start in range(0, len(leaves), 2 * tall)]
        stacks = [_stack(part, 2 if len(part) > tall else 1, boxes) for part in parts]
        if all(stack.height <= room for stack in stacks):
            return stacks
    return []


def _stack(nodes: list[Node], abreast: int, boxes: Boxes) -> Slot:
    height = sum(whole for _, _, whole in tiers(nodes, abreast, boxes)) - _AIR
    if abreast == 1:
        half = boxes.width // 2
        return Slot(nodes, half + STUB + _CLEAR_OF_A_SPINE, half, abreast, height=height)
    return Slot(nodes, boxes.width + STUB, boxes.width + STUB, abreast, height=height)
