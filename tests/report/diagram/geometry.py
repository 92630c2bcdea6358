"""Reads a sheet's geometry back from its SVG, knowing nothing of how it was laid out."""

import re
import unicodedata
from functools import cache
from itertools import combinations
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

import pytest
from fontTools.pens.boundsPen import BoundsPen
from fontTools.svgLib.path import parse_path
from fontTools.ttLib import TTFont

from fdsl.report.drawing import fonts

POINTS_PER_MM = 72 / 25.4


class Rect(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    def moved(self, x, y):
        return Rect(self.left + x, self.top + y, self.right + x, self.bottom + y)

    def cuts(self, other):
        """Whether they have more in common than an edge. Either may be a line."""
        return (
            self.left < other.right - 0.01
            and other.left < self.right - 0.01
            and self.top < other.bottom - 0.01
            and other.top < self.bottom - 0.01
        )

    def touches(self, other):
        return Rect(self.left - 2, self.top - 2, self.right + 2, self.bottom + 2).cuts(other)

    def holds(self, other):
        return (
            self.left <= other.left
            and other.right <= self.right
            and self.top <= other.top
            and other.bottom <= self.bottom
        )


def parse(svg):
    root = ElementTree.fromstring(svg)
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root


def having(element, role):
    return [each for each in element.iter() if role in each.get("class", "").split()]


def said(element, role):
    return [each.text for each in having(element, role)]


def origin(element):
    return tuple(map(float, re.findall(r"-?[\d.]+", element.get("transform"))))


@cache
def advances(bold):
    """Of DejaVu Sans, the broadest of the faces that may draw a diagram."""
    name = "DejaVuSans-Bold.ttf" if bold else "DejaVuSans.ttf"
    paths = [face.path for face in fonts.installed().fonts() if Path(face.path or "").name == name]
    if not paths:
        pytest.skip("DejaVu Sans is not installed")
    with TTFont(paths[0]) as font:
        em = font["head"].unitsPerEm
        return {
            chr(code): font["hmtx"][glyph][0] / em for code, glyph in font.getBestCmap().items()
        }


def text_rect(text, size):
    table = advances(text.get("font-weight") == "bold")
    ems = (1 if unicodedata.east_asian_width(c) in "WF" else table.get(c, 1) for c in text.text)
    width = size * sum(ems)
    share = {"start": 0, "middle": 0.5, "end": 1}[text.get("text-anchor", "middle")]
    left, baseline = float(text.get("x", 0)) - share * width, float(text.get("y"))
    return Rect(left, baseline - 0.85 * size, left + width, baseline + 0.2 * size)


def box_rect(box):
    left = float(box.get("x"))
    return Rect(left, 0, left + float(box.get("width")), float(box.get("height")))


def path_rect(path):
    pen = BoundsPen(None)
    parse_path(path.get("d"), pen)
    return Rect(*pen.bounds)


def segments(path):
    """The strokes of a connector. It may only move, or go across or down."""
    assert re.fullmatch(r"[MHV\d. -]+", path.get("d"))
    found, here = [], None
    for command, numbers in re.findall(r"([MHV])([^MHV]+)", path.get("d")):
        values = tuple(map(float, numbers.split()))
        if command == "M":
            here = values
            continue
        there = (values[0], here[1]) if command == "H" else (here[0], values[0])
        (left, right), (top, bottom) = map(sorted, zip(here, there, strict=True))
        found.append(Rect(left, top, right, bottom))
        here = there
    return found


def faults(svg):
    """Everything that is wrong with the geometry of one sheet, in words."""
    root = parse(svg)
    size = float(root.get("font-size"))
    page = Rect(0, 0, float(root.get("width")), float(root.get("height")))
    found = []
    if size * min(180 / page.right, 240 / page.bottom) * POINTS_PER_MM < 7:
        found.append("the text is under 7 pt on A4")
    solids, obstacles = [], []
    for node in having(root, "node"):
        found += _text_faults(node, size)
        boxes = [box_rect(each).moved(*origin(node)) for each in having(node, "box")]
        shapes = [*having(node, "symbol"), *having(node, "out")]
        symbols = [path_rect(each).moved(*origin(node)) for each in shapes]
        texts = [text_rect(each, size).moved(*origin(node)) for each in node.iter("text")]
        loose = [each for each in texts if not any(box.holds(each) for box in boxes)]
        solids += [(node.get("id"), each) for each in boxes + symbols + loose]
        obstacles += boxes + loose + ([] if having(node, "gate") else symbols)
    for back in having(root, "back"):
        solids += [("back", path_rect(back.find("path")))]
        solids += [("from", text_rect(each, size)) for each in back.iter("text")]
    (legend,) = having(root, "legend")
    solids += [(x.text, text_rect(x, size).moved(*origin(legend))) for x in legend.iter("text")]
    found += [f"{name} is off the sheet" for name, each in solids if not page.holds(each)]
    found += [
        f"{a} overlaps {b}"
        for (a, one), (b, other) in combinations(solids, 2)
        if a != b and one.cuts(other)
    ]
    return found + _wire_faults(root, obstacles)


def _text_faults(node, size):
    texts = [(each, text_rect(each, size)) for each in node.iter("text")]
    found = [
        f"`{a.text}` overlaps `{b.text}`"
        for (a, one), (b, other) in combinations(texts, 2)
        if one.cuts(other)
    ]
    for text, rect in texts:
        if text.get("class") in ("label", "name", "figure", "note"):
            (box,) = having(node, "box")
            if not box_rect(box).holds(rect):
                found.append(f"`{text.text}` leaves its box")
    return found


def _wire_faults(root, obstacles):
    found, nets = [], []
    for branch in having(root, "branch"):
        gate, inputs = branch
        wires = segments(inputs[0])
        nets.append(wires)
        name = gate.get("id")
        if any(wire.cuts(each) for wire in wires for each in obstacles):
            found.append(f"a connector of {name} crosses a box")
        below = [each[0] if each.get("class") == "branch" else each for each in inputs[1:]]
        for node in below:
            link = [each.moved(*origin(node)) for each in segments(*having(node, "link"))]
            if not all(any(wire.holds(each) for wire in wires) for each in link):
                found.append(f"{node.get('id')} is not wired to {name}")
            if node.get("data-parent") != name:
                found.append(f"{node.get('id')} names the wrong parent")
        if not _is_centred(gate, below):
            found.append(f"{name} is not centred over its inputs")
    for one, other in combinations(nets, 2):
        if any(a.touches(b) for a in one for b in other):
            found.append("the connectors of two gates meet")
    return found


def _is_centred(gate, below):
    """Over the outermost boxes, or the spine of an outermost pair of columns."""
    beneath = [node for node in below if "V" in having(node, "link")[0].get("d")]
    centres = [origin(node)[0] for node in beneath]
    drops = [segments(*having(node, "link"))[1].moved(*origin(node)) for node in beneath]
    spines = [each.left for each in drops if each.left == each.right]
    lefts = {min(centres), min(spines, default=min(centres))}
    rights = {max(centres), max(spines, default=max(centres))}
    return any(left + right == 2 * origin(gate)[0] for left in lefts for right in rights)
