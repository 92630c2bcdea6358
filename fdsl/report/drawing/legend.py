"""The foot of a sheet: what the symbols on it mean, and which sheet it is."""

from __future__ import annotations

from collections.abc import Iterable
from math import ceil
from typing import NamedTuple

from fdsl.base.wording import Language, catalogue_section, say_in
from fdsl.model.gate_kinds import GATES
from fdsl.report.drawing import faces, markup
from fdsl.report.drawing.markup import END, GREY, MUTED, SHADES, START
from fdsl.report.drawing.nodes import Node
from fdsl.report.drawing.rows import FOOT_HEIGHT, MARGIN, ROOM_ACROSS
from fdsl.report.drawing.symbols import DEPENDENCY_MARKS, EVENT_HEIGHT, GATE_HEIGHT, SYMBOLS
from fdsl.report.drawing.text import shortened, width

LEAST_WIDTH = 440
_PITCH = 17
_ICON = 18
_ABOVE = 10
_SWATCH = 10


class _Entry(NamedTuple):
    icon: str
    indent: int
    words: str


class Legend:
    """It is `width` wide: as the drawing is, or more if it would otherwise be too tall."""

    def __init__(self, nodes: Iterable[Node], drawing_width: int, language: Language) -> None:
        entries = _entries(list(nodes), language)
        self.width = max(drawing_width, LEAST_WIDTH)
        self.lines = _flowed(entries, self.width)
        if self.height > FOOT_HEIGHT:
            self.width = ROOM_ACROSS
            self.lines = _flowed(entries, self.width)

    @property
    def height(self) -> int:
        return _ABOVE + (len(self.lines) + 1) * _PITCH

    def svg(self, top: int, title: str, page: str) -> str:
        icons = [f'<path d="M0 {_ABOVE - 2}h{self.width}" stroke="#c5cad3"/>']
        texts = []
        for row, line in enumerate(self.lines):
            y = _ABOVE + row * _PITCH + 13
            for x, entry in line:
                icons.append(f'<g transform="translate({x} {y})">{entry.icon}</g>')
                texts.append(markup.text("key", x + entry.indent, y, entry.words, START + MUTED))
        y = self.height - 3
        title = shortened(title, self.width - width(page) - 12)
        texts.append(markup.text("title", 0, y, title, START))
        texts.append(markup.text("page", self.width, y, page, END))
        body = "".join(icons) + markup.words(texts)
        return f'<g class="legend" transform="translate({MARGIN} {top})" stroke="{GREY}">{body}</g>'


def _entries(nodes: list[Node], language: Language) -> list[_Entry]:
    kinds = {node.kind for node in nodes}
    kinds |= {"condition" for node in nodes if node.condition}
    kinds |= {"transfer"} if "more" in kinds else set()
    entries = [
        _Entry("", 0, _meaning(kind, language))
        if kind in DEPENDENCY_MARKS
        else _Entry(_icon(kind), _ICON, _meaning(kind, language))
        for kind in SYMBOLS
        if kind in kinds and kind != "more"
    ]
    if any(node.repeated for node in nodes):
        entries.append(_Entry("", 0, say_in(language, "diagram.repeated_key")))
    if any(map(faces.shade, nodes)):
        swatches = "".join(
            f'<path d="M{index * _SWATCH} 1h{_SWATCH}v-{_SWATCH}h-{_SWATCH}z" fill="{shade}"/>'
            for index, shade in enumerate(SHADES)
        )
        indent = len(SHADES) * _SWATCH + 4
        entries.append(_Entry(swatches, indent, say_in(language, "diagram.share_key")))
        if any(node.share is None and not node.inputs for node in nodes):
            entries.append(_Entry("", 0, say_in(language, "diagram.no_share_key")))
    return entries


def _meaning(kind: str, language: Language) -> str:
    is_explained = kind in catalogue_section(language, "diagram")["keys"]
    return say_in(language, f"diagram.{'keys' if is_explained else 'kinds'}.{kind}")


def _icon(kind: str) -> str:
    is_gate = kind in GATES
    scale = 0.38 if is_gate else 0.44
    top = -4.5 / scale - (GATE_HEIGHT if is_gate else EVENT_HEIGHT) / 2
    path = f"M{7 / scale:.0f} {top:.0f}{SYMBOLS[kind].path}"
    return f'<path transform="scale({scale})" stroke-width="2.4" d="{path}"/>'


def _flowed(entries: list[_Entry], room: int) -> list[list[tuple[int, _Entry]]]:
    lines: list[list[tuple[int, _Entry]]] = []
    x = room
    for entry in entries:
        size = entry.indent + ceil(width(entry.words))
        if x + size > room:
            lines.append([])
            x = 0
        lines[-1].append((x, entry))
        x += size + 10
    return lines
