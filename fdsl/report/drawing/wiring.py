"""The right-angled connectors from a gate to its inputs, and the spot at which each one ends."""

from __future__ import annotations

from typing import NamedTuple

from fdsl.report.drawing.boxes import Boxes
from fdsl.report.drawing.nodes import Node
from fdsl.report.drawing.rows import BUS, OVAL_END, STUB, Slot, is_boxed, oval_start, tiers
from fdsl.report.drawing.symbols import GATE_HEIGHT, PLATE_HALF_WIDTH, STEM, SYMBOLS

_HEXAGON_SIDE = 15
_STUB_DOWN = 12
_CORNER = 0.5  # Half a line's width, which squares the corner where two lines end.


class Spot(NamedTuple):
    """Where a node stands: the middle of its box's top edge, and the box's height.

    `link` is the path from there up to its gate. A gate has the `slot` that holds its own inputs.
    """

    node: Node
    x: int
    y: int
    height: int
    link: str = ""
    slot: Slot | None = None
    boxed: bool = True
    oval: bool = False


class Fan:
    """The `wires` under one gate, as a path that covers no stretch twice, and its inputs' spots."""

    def __init__(self, gate: Spot, slot: Slot, boxes: Boxes) -> None:
        self._gate, self._boxes = gate, boxes
        symbol = SYMBOLS.get(gate.node.kind)
        self._inlet = gate.y + gate.height + (STEM + symbol.inlet if symbol else 0)
        self._top = gate.y + slot.below[0].top - slot.top
        self._bus = self._top - BUS
        self.spots: list[Spot] = []
        self.wires = f"M{gate.x} {self._inlet}V{self._bus}"
        drops = [self._stack(each) if each.abreast else self._lone(each) for each in slot.below]
        left, right = min(gate.x, *drops), max(gate.x, *drops)
        if left < right:
            self.wires += f"M{left - _CORNER} {self._bus}H{right + _CORNER}"
        if gate.node.condition:
            self._oval(gate.node.condition)

    def _from_bus(self, x: int, y: int) -> str:
        """The end of a link, for a node at this spot: up to the bus, and along it to the gate."""
        return f"V{self._bus - y}H{self._gate.x - x}V{self._inlet - y}"

    def _lone(self, slot: Slot) -> int:
        (node,) = slot.nodes
        x, y, boxed = self._gate.x + slot.offset, self._top, is_boxed(node)
        reach = 0 if boxed else slot.height + STEM
        if node.sideways:
            side = self._gate.x - PLATE_HALF_WIDTH
            middle = (self._gate.y + self._gate.height + STEM + self._inlet) // 2
            link = f"M0 0V{middle - y}H{side - x}"
            self.spots.append(Spot(node, x, y, slot.height, link, slot if slot.below else None))
            self.wires += f"M{x} {y}V{middle}H{side}"
            return self._gate.x
        link = f"M0 {reach}{self._from_bus(x, y)}"
        self.spots.append(Spot(node, x, y, slot.height, link, slot if slot.below else None, boxed))
        self.wires += f"M{x} {self._bus}V{y + reach}"
        return x

    def _stack(self, slot: Slot) -> int:
        half = self._boxes.width // 2
        spine = self._gate.x + slot.offset - (half + STUB if slot.abreast == 1 else 0)
        y = self._top
        for held, height, whole in tiers(slot.nodes, slot.abreast, self._boxes):
            for node, side in zip(held, (-1, 1) if slot.abreast == 2 else (1,), strict=False):
                x = spine + side * (half + STUB)
                link = f"M{-side * half} {_STUB_DOWN}H{spine - x}{self._from_bus(x, y)}"
                self.spots.append(Spot(node, x, y, height, link))
                self.wires += f"M{spine} {y + _STUB_DOWN}H{spine + side * STUB}"
            y += whole
        self.wires += f"M{spine} {self._bus}V{self.spots[-1].y + _STUB_DOWN + _CORNER}"
        return spine

    def _oval(self, condition: Node) -> None:
        gate, height = self._gate, self._boxes[condition].height
        start = gate.x + oval_start(self._boxes, gate.boxed)
        x = start + self._boxes.width // 2 + OVAL_END
        middle = gate.y + gate.height + STEM + GATE_HEIGHT // 2
        link = f"M{start - x} {height // 2}H{gate.x + _HEXAGON_SIDE - x}"
        self.spots.append(Spot(condition, x, middle - height // 2, height, link, oval=True))
        self.wires += f"M{gate.x + _HEXAGON_SIDE} {middle}H{start}"
