"""Splitting a tree into sheets that each fit A4.

Gates are taken from the bottom up. One that no longer fits gives its largest branches sheets of
their own, so small branches stay where they are used. One with too many inputs for that is
continued from sheet to sheet.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator
from dataclasses import replace

from fdsl.base.monitor import checkpoint
from fdsl.base.wording import Language, say_in
from fdsl.report.drawing.boxes import Boxes
from fdsl.report.drawing.nodes import DEPENDENCIES_HEAD, Node
from fdsl.report.drawing.rows import ROOMY_TO_DENSE, plan

_MORE_THAN_A_SHEET_HOLDS = 200
_WORTH_A_SHEET = 8
_MOST_SMALL_SHEETS = 2


def split(nodes: list[Node], boxes: Boxes, language: Language) -> list[Node]:
    """Put transfers into the tree, and give the head of each sheet, in reading order."""
    splitter = _Splitter(boxes, language)
    for node in reversed(nodes):
        if node.inputs:
            checkpoint()
            splitter.fit(node)
    heads, pending = [], [*(each for each in nodes if each.kind == DEPENDENCIES_HEAD), nodes[0]]
    while pending:
        heads.append(pending.pop())
        opened = [node.target for node in on_sheet(heads[-1]) if node.opens and node.target]
        pending += reversed(opened)
    return heads


def on_sheet(head: Node) -> Iterator[Node]:
    """The nodes of a sheet, depth first."""
    pending = [head]
    while pending:
        node = pending.pop()
        yield node
        pending += reversed(node.inputs)
        if node.condition:
            pending.append(node.condition)


class _Splitter:
    def __init__(self, boxes: Boxes, language: Language) -> None:
        self.boxes, self.language = boxes, language
        self.sizes: dict[Node, int] = {}

    def size(self, node: Node) -> int:
        return self.sizes.get(node, 1)

    def holds(self, gate: Node, inputs: list[Node]) -> bool:
        """Give `gate` these inputs, and say whether it then fits a sheet."""
        gate.inputs = inputs
        if len(inputs) > _MORE_THAN_A_SHEET_HOLDS:
            return False
        self.sizes[gate] = 1 + sum(map(self.size, inputs))
        if self.sizes[gate] > _MORE_THAN_A_SHEET_HOLDS:
            return False
        return plan(gate, self.boxes, ROOMY_TO_DENSE[-1]).fits

    def fit(self, gate: Node) -> None:
        inputs = gate.inputs
        if self.holds(gate, inputs):
            return
        inputs = [
            each if not each.inputs or self.holds(gate, [each]) else _transfer(each)
            for each in inputs
        ]
        if not self.cut_branches(gate, inputs):
            large = [_transfer(x) if self.size(x) >= _WORTH_A_SHEET else x for x in inputs]
            self.continue_over_sheets(gate, large)

    def cut_branches(self, gate: Node, inputs: list[Node]) -> bool:
        """Cut all branches, then take back what fits. False if too many small sheets remain."""
        kept = [_transfer(each) if each.inputs else each for each in inputs]
        if not self.holds(gate, kept):
            return False
        branches = [index for index, each in enumerate(inputs) if each.inputs]
        small_sheets = 0
        for index in sorted(branches, key=lambda index: self.size(inputs[index])):
            trial = [*kept[:index], inputs[index], *kept[index + 1 :]]
            if self.holds(gate, trial):
                kept = trial
            else:
                small_sheets += self.size(inputs[index]) < _WORTH_A_SHEET
        return small_sheets <= _MOST_SMALL_SHEETS and self.holds(gate, kept)

    def continue_over_sheets(self, gate: Node, inputs: list[Node]) -> None:
        continued = say_in(self.language, "diagram.continued")
        start = 0
        while not self.holds(gate, inputs[start : start + _MORE_THAN_A_SHEET_HOLDS + 1]):
            checkpoint()
            if start == len(inputs) - 1:
                self.holds(gate, [_transfer(inputs[start])])
                return
            following = replace(gate, note=continued, repeated=False)
            start += self.fill(gate, inputs, start, following)
            gate = following

    def fill(self, gate: Node, inputs: list[Node], start: int, following: Node) -> int:
        """Give `gate` as many inputs from `start` as fit beside a transfer to the rest."""

        def overflows(count: int) -> bool:
            label = say_in(self.language, "diagram.more", count=len(inputs) - start - count)
            more = Node("more", label=label, share=None, target=following, opens=True)
            return not self.holds(gate, [*inputs[start : start + count], more])

        counts = range(1, min(len(inputs) - start, _MORE_THAN_A_SHEET_HOLDS))
        count = bisect_left(counts, True, key=overflows)
        if not count:
            inputs[start], count = _transfer(inputs[start]), 1
        overflows(count)
        return count


def _transfer(gate: Node) -> Node:
    bare = replace(gate, mark="", counts=(), rule="", inputs=[], condition=None)
    return replace(bare, kind="transfer", target=gate, opens=True)
