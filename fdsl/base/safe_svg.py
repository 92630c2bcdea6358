"""A user's SVG, written again with nothing in it that runs, or that fetches anything."""

from __future__ import annotations

import math
import re
from graphlib import CycleError, TopologicalSorter
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

from fdsl.base import limits
from fdsl.base.decoding import encoding_of
from fdsl.base.images import Image, Unusable

SVG = "{http://www.w3.org/2000/svg}"
_LINKS = ("href", "{http://www.w3.org/1999/xlink}href")
_KEPT_FOREIGN = (*_LINKS, "{http://www.w3.org/XML/1998/namespace}space")
_DRAWN = re.compile(
    "svg|g|a|defs|symbol|use|switch|style|title|desc|image|path|rect|circle|ellipse|line|polyline"
    "|polygon|text|tspan|textPath|marker|pattern|clipPath|mask|(linear|radial)Gradient|stop"
    "|filter|fe[A-Z][A-Za-z]+"
)
_INSIDE = re.compile(r"#|data:image/(png|jpe?g);base64,")
_FETCHING = re.compile(r"""@import|(url|src|image|image-set)\((?!\s*["']?(#|data:))""", re.I)
_CSS_ESCAPE = re.compile(r"\\(?:([0-9a-fA-F]{1,6})\s?|(.))", re.DOTALL)
_REFERENCE = re.compile(r"""(?:^|url\(\s*["']?)#([^\s"')]+)""")
_LENGTH = re.compile(r"\s*([0-9.]+(?:e[-+]?[0-9]+)?)\s*(px|pt|pc|mm|cm|in|)\s*")
_POINTS = {"": 0.75, "px": 0.75, "pt": 1, "pc": 12, "mm": 72 / 25.4, "cm": 72 / 2.54, "in": 72}


def read_svg(content: bytes) -> Image:
    try:
        root = ElementTree.fromstring(content.decode(encoding_of(content).codec).lstrip("\ufeff"))
        if root.tag != f"{SVG}svg":
            raise Unusable("damaged")
        _clean(root, 0)
        _check_expansion(root)
        width, height = _fix_size(root)
    except CycleError:
        raise Unusable("intricate") from None
    except (ElementTree.ParseError, ValueError):
        raise Unusable("damaged") from None
    return Image("svg+xml", width, height, ElementTree.tostring(root))


def _clean(element: Element, depth: int) -> None:
    """What an editor keeps for itself goes. What would change the picture by going is refused."""
    if depth > limits.NESTING:
        raise Unusable("intricate")
    name = element.tag.removeprefix(SVG)
    if name == "style":
        _refuse_fetching("".join(element.itertext()))
    for key, value in element.items():
        if key.lower().startswith("on"):
            raise Unusable("script")
        if (key[0] == "{" and key not in _KEPT_FOREIGN) or (name == "a" and key in _LINKS):
            del element.attrib[key]
        elif key in _LINKS and not _INSIDE.match(value.strip()):
            raise Unusable("fetches")
        else:
            _refuse_fetching(value)
    kept = []
    for child in element:
        if child.tag.rpartition("}")[2] == "script":
            raise Unusable("script")
        # In a `switch`, plain text follows for the programs that show no HTML.
        if child.tag in (f"{SVG}flowRoot", f"{SVG}foreignObject") and name != "switch":
            raise Unusable("html")
        if child.tag.startswith(SVG) and _DRAWN.fullmatch(child.tag.removeprefix(SVG)):
            _clean(child, depth + 1)
            kept.append(child)
    element[:] = kept


def _refuse_fetching(css: str) -> None:
    unescaped = _CSS_ESCAPE.sub(lambda x: x[2] or chr(min(int(x[1], 16), 0xFFFD)), css)
    if _FETCHING.search(unescaped):
        raise Unusable("fetches")


def _check_expansion(root: Element) -> None:
    """Parts that use each other can make a small file into millions of shapes."""
    by_id = {each.get("id"): each for each in root.iter()}

    def parts_of(element: Element) -> list[Element]:
        used = (name for value in element.attrib.values() for name in _REFERENCE.findall(value))
        return [*element, *(by_id[name] for name in used if name in by_id)]

    parts = {each: parts_of(each) for each in root.iter()}
    shapes: dict[Element, int] = {}
    depths: dict[Element, int] = {}
    for element in TopologicalSorter(parts).static_order():
        shapes[element] = 1 + sum(shapes[each] for each in parts[element])
        depths[element] = 1 + max((depths[each] for each in parts[element]), default=0)
        if shapes[element] > limits.PICTURE_SHAPES or depths[element] > 2 * limits.NESTING:
            raise Unusable("intricate")


def _fix_size(root: Element) -> tuple[float, float]:
    """State both its size and its `viewBox`, without which programs scale it differently."""
    box = [*map(float, root.get("viewBox", "").replace(",", " ").split())]
    stated = (_LENGTH.fullmatch(root.get(side, "")) for side in ("width", "height"))
    size = [float(each[1]) * _POINTS[each[2]] for each in stated if each]
    if len(size) < 2:
        size = [side * _POINTS["px"] for side in box[2:]]
    box = box or [0, 0, *(side / _POINTS["px"] for side in size)]
    has_box = len(box) == 4 and all(map(math.isfinite, box))
    if not has_box or not all(1e-3 < side < 1e7 for side in (*size, *box[2:])):
        raise Unusable("no_size")
    width, height = size
    root.attrib |= {"width": f"{width:f}pt", "height": f"{height:f}pt"}
    root.set("viewBox", " ".join(map(str, box)))
    return width, height
