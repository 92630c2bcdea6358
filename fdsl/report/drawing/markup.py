"""Pieces of SVG, with the user's text kept as text."""

from __future__ import annotations

import re

from fdsl.base.plain import NOT_IN_XML
from fdsl.report.drawing.text import CHINESE_FONTS, LATIN_FONTS, SIZE

INK = "#1f2937"
GREY = "#3d4654"
ACCENT = "#9a3412"
# Each is darker than the last in black and white too, and leaves black text easy to read.
SHADES = ("#fef0e5", "#fcdec6", "#f8c6a0", "#f3ab78")
SHARE_STEPS = (0.01, 0.1, 0.25, 0.5)

START = ' text-anchor="start"'
END = ' text-anchor="end"'
BOLD = ' font-weight="bold"'
MUTED = f' fill="{GREY}"'

_FONT_FAMILY = ",".join((*LATIN_FONTS, *CHINESE_FONTS, "sans-serif"))
_ESCAPES = {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord('"'): "&quot;"}
_ESCAPES |= {ord(each): f"&#{ord(each)};" for each in "\t\n\r"}


def escaped(text: str) -> str:
    return re.sub(NOT_IN_XML, "\ufffd", text).translate(_ESCAPES)


def safe_id(prefix: str) -> str:
    """Letters, digits, `-` and `_` only, and different for every different prefix."""
    return "d" + re.sub(r"[^A-Za-z0-9]", lambda found: f"_{ord(found[0]):x}_", prefix) + "-"


def text(role: str, x: float, y: float, content: str, attributes: str = "") -> str:
    """One line, centred on `x` unless `attributes` anchor it otherwise."""
    across = f' x="{x:g}"' if x else ""
    return f'<text class="{role}"{across} y="{y:g}"{attributes}>{escaped(content)}</text>'


def words(lines: list[str]) -> str:
    return f'<g class="words" fill="{INK}" stroke="none">{"".join(lines)}</g>' if lines else ""


def canvas(width: int, height: int, attributes: str, body: str) -> str:
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" {attributes} width="{width}" height="{height}"'
        f' viewBox="0 0 {width} {height}" font-family="{_FONT_FAMILY}" font-size="{SIZE}"'
        f' text-anchor="middle" fill="#fff" stroke="{INK}" stroke-linejoin="round">'
        f'<rect class="ground" width="{width}" height="{height}" stroke="none"/>{body}</svg>'
    )
