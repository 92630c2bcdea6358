"""The size of each box, and the lines of text in it."""

from __future__ import annotations

from collections.abc import Sequence
from math import ceil
from typing import NamedTuple

from fdsl.report.drawing.nodes import Node
from fdsl.report.drawing.text import LINE, width, wrapped

PADDING = 4
_WIDTHS = (96, 128, 160, 200)
_MOST_LINES = 14
_MOST_SMALL_LINES = 4
_COMFORTABLE_LINES = 4
_USUAL_FILL = 0.8


class Box(NamedTuple):
    """Over the rule: `label` and `note`. Under it: `name` at the left, `figures` at the right.

    Where there is no label the name stands in its place, as `heading`.
    """

    heading: tuple[str, ...]
    label: tuple[str, ...]
    note: tuple[str, ...]
    name: tuple[str, ...]
    figures: tuple[str, ...]
    foot_lines: int

    @property
    def head_lines(self) -> int:
        return len(self.heading) + len(self.label) + len(self.note)

    @property
    def foot_height(self) -> int:
        return self.foot_lines * LINE + 4 if self.foot_lines else 0

    @property
    def height(self) -> int:
        return self.head_lines * LINE + 10 + self.foot_height


class Boxes:
    """The boxes of one tree. All have one width: the least in which its text reads well."""

    def __init__(self, nodes: Sequence[Node]) -> None:
        self.width = _box_width(nodes)
        self._made: dict[Node, Box] = {}

    def __getitem__(self, node: Node) -> Box:
        if node not in self._made:
            self._made[node] = _box(node, self.width - 2 * PADDING)
        return self._made[node]


def _box(node: Node, room: int) -> Box:
    note = wrapped(node.note, room, _MOST_SMALL_LINES)
    if not node.label:
        heading = wrapped(node.short, room, _MOST_LINES, bold=True)
        return Box(heading, (), note, (), node.figures, len(node.figures))
    foot_room = room - PADDING
    name = wrapped(node.short, foot_room, _MOST_SMALL_LINES, bold=True)
    foot_lines = len(name) + len(node.figures)
    if name and node.figures and width(name[-1], True) + width(node.figures[0]) + 4 <= foot_room:
        foot_lines -= 1
    return Box((), wrapped(node.label, room, _MOST_LINES), note, name, node.figures, foot_lines)


def _box_width(nodes: Sequence[Node]) -> int:
    named = {node.name: node for node in nodes if node.name}.values()
    labels = sorted(width(node.label) for node in named)
    names = sorted(width(node.short, bold=True) for node in named)
    usual = len(labels) * 9 // 10
    needs = (
        labels[usual] / _USUAL_FILL / _COMFORTABLE_LINES,
        labels[-1] / _USUAL_FILL / _MOST_LINES,
        names[usual] / 2,
        names[-1] / _USUAL_FILL / _MOST_SMALL_LINES,
    )
    plain = not labels[-1] and not any(node.note for node in named)
    widths = _WIDTHS if plain and names[usual] <= _WIDTHS[0] - 2 * PADDING else _WIDTHS[1:]
    chosen = next((each for each in widths if each - 2 * PADDING >= max(needs)), widths[-1])
    widest_figure = max((width(each) for node in named for each in node.figures), default=0)
    return max(chosen, 4 * ceil((widest_figure + 3 * PADDING) / 4))
