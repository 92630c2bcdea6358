"""The look of one node: its box, its symbol and its text, about the middle of its top edge."""

from __future__ import annotations

from bisect import bisect_right

from fdsl.base import numerals
from fdsl.report.drawing import markup
from fdsl.report.drawing.boxes import PADDING, Box
from fdsl.report.drawing.markup import ACCENT, BOLD, END, MUTED, SHADES, SHARE_STEPS, START
from fdsl.report.drawing.nodes import DEPENDENCIES_HEAD, Node
from fdsl.report.drawing.rows import OVAL_END
from fdsl.report.drawing.symbols import HALF_WIDTH, STEM, SYMBOLS, fits_inside
from fdsl.report.drawing.text import LINE
from fdsl.report.drawing.wiring import Spot

REPEATED = "R"
_GATE_FILL = "#f3f6fb"
_OUT = 34


def shade(node: Node) -> int:
    """0 for none, up to 4 for the darkest. A gate's share shows in its inputs, where it has any."""
    return 0 if node.inputs else bisect_right(SHARE_STEPS, node.share or 0)


def percentage(node: Node) -> str:
    return numerals.percentage(node.share or 0, digits=2)


def frame(spot: Spot, box: Box, width: int, *, is_top: bool) -> str:
    """The outline, the rule over the foot, and on the rule a bar as long as the node's share."""
    node, height, oval, half = spot.node, spot.height, spot.oval, width // 2
    reach = half + OVAL_END if oval else half
    style = f' rx="{OVAL_END * 2}" ry="{height // 2}"' if oval else ' rx="3"'
    if shade(node) or node.inputs:
        style += f' fill="{SHADES[shade(node) - 1] if shade(node) else _GATE_FILL}"'
    if is_top:
        style += ' stroke-width="2"'
    if node.kind in ("more", DEPENDENCIES_HEAD):
        style += ' stroke-dasharray="4 3"'
    drawn = f'<rect class="box" x="{-reach}" width="{2 * reach}" height="{height}"{style}/>'
    rule = height - box.foot_height
    if box.foot_lines:
        drawn += f'<path class="rule" d="M{1 - half} {rule}h{width - 2}" stroke-opacity=".3"/>'
    if shade(node):
        bar = f"M{1 - half} {rule - 1}h{max(min(node.share or 0, 1) * (width - 2), 2):.0f}"
        drawn += f'<path class="bar" d="{bar}" stroke="{ACCENT}" stroke-width="3"/>'
    return drawn


def box_text(box: Box, width: int, height: int) -> list[str]:
    head = [("name", line, BOLD) for line in box.heading]
    head += [("label", line, "") for line in box.label]
    head += [("note", line, MUTED) for line in box.note]
    rule = height - box.foot_height
    first = (rule - len(head) * LINE) // 2 + 11
    lines = [
        markup.text(role, 0, first + index * LINE, line, style)
        for index, (role, line, style) in enumerate(head)
    ]
    edge = width // 2 - PADDING - 2
    for index, line in enumerate(box.name):
        lines.append(markup.text("name", -edge, rule + 13 + index * LINE, line, START + BOLD))
    x, anchor = (edge, END) if box.name else (0, "")
    for index, line in enumerate(box.figures, start=box.foot_lines - len(box.figures)):
        lines.append(markup.text("figure", x, rule + 13 + index * LINE, line, anchor))
    return lines


def symbol(node: Node, height: int, boxed: bool) -> str:
    """The symbol under a box of this height. A gate that transfers lead to gets their triangle."""
    drawn = ""
    if shape := SYMBOLS.get(node.kind):
        start = f"M0 {height}v{STEM}m0 0" if boxed else f"M0 {height + STEM}"
        drawn = f'<path class="symbol" d="{start}{shape.path}" stroke-width="1.3"/>'
    if node.inputs and node.repeated:
        drawn += f'<path class="out" d="M-{_OUT} {height}v{STEM + 6}m0 0l13 23h-26z"/>'
    return drawn


def symbol_text(node: Node, height: int) -> list[str]:
    top = height + STEM
    baseline = top + (SYMBOLS[node.kind].baseline if node.kind in SYMBOLS else 0)
    lines = []
    if node.mark and fits_inside(node.kind, node.mark):
        lines.append(markup.text("mark", 0, baseline, node.mark))
    elif node.mark:
        lines.append(markup.text("mark", HALF_WIDTH + 2, baseline, node.mark, START))
    if node.repeated:
        x, y = (-_OUT, top + 26) if node.inputs else (0, baseline)
        lines.append(markup.text("mark", x, y, REPEATED))
    return lines + _share_text(node, HALF_WIDTH, top + 17)


def oval_text(node: Node, height: int) -> list[str]:
    """An oval has no symbol to hold its marks, so they stand under it."""
    lines = [markup.text("mark", -8, height + 13, REPEATED, END)] if node.repeated else []
    return lines + _share_text(node, 0, height + 13)


def _share_text(node: Node, x: int, y: int) -> list[str]:
    style = f'{START} fill="{ACCENT}"'
    return [markup.text("share", x, y, percentage(node), style)] if shade(node) else []
