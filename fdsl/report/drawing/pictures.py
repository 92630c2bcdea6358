"""A diagram as a file of its own: SVG, or PNG and PDF by way of typst."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from math import isqrt, sqrt
from typing import Literal, NamedTuple

from fdsl.base.diagnostics import mistake
from fdsl.base.monitor import reserve
from fdsl.base.wording import Language
from fdsl.report.document import Sheet
from fdsl.report.drawing import fonts, markup
from fdsl.report.drawing.text import printable

PNG_PIXELS = 64_000_000
_GUTTER = 24
# What typst takes for a drawing, which cannot be stopped once it has begun.
_BYTES_PER_CHARACTER = 50
_BYTES_PER_PIXEL = 14
_SHARPEST, _COARSEST = 2.0, 1.0

# The drawings come in as data, so nothing of the user's is ever read as typst code.
_PNG = """
#set page(width: auto, height: auto, margin: 0pt)
#for sheet in json(bytes(sys.inputs.sheets)) {
  page(image(bytes(sheet.svg), format: "svg", width: sheet.width * 1pt))
}
"""
_PDF = """
#set document(date: none, title: sys.inputs.title)
#set page(paper: "a4", margin: (x: 15mm, y: 28mm))
#for sheet in json(bytes(sys.inputs.sheets)) {
  let unit = calc.min(0.75pt, 180mm / sheet.width, 240mm / sheet.height)
  page({
    place(hide(heading(sheet.bookmark)))
    align(center, image(bytes(sheet.svg), format: "svg", width: sheet.width * unit))
  })
}
"""


class _Picture(NamedTuple):
    width: int
    height: int
    svg: str
    bookmark: str = ""


def svg_of(drawn: Sequence[Sheet], tree: str, language: Language) -> str:
    """One file with all the sheets of a tree, each under the last."""
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{_joined(drawn, tree, language).svg}\n'


def png_of(drawn: Sequence[Sheet], tree: str, language: Language) -> bytes:
    """All the sheets of a tree in a grid, at twice their size where the limit allows."""
    whole = _joined(drawn, tree, language, across=isqrt(len(drawn)))
    area = whole.width * whole.height
    scale = min(_SHARPEST, sqrt(PNG_PIXELS / area))
    if scale < _COARSEST:
        raise mistake("diagram.picture-too-large", count=len(drawn), tree=tree)
    reserve(int(_BYTES_PER_PIXEL * area * scale**2))
    return _typeset(_PNG, [whole], "png", tree, ppi=72 * scale)[0]


def pdf_of(drawn: Mapping[str, Sequence[Sheet]], title: str) -> bytes:
    """An A4 page for each sheet of each tree."""
    pages = [
        _Picture(sheet.width, sheet.height, sheet.svg, _bookmark(tree, sheet))
        for tree, sheets in drawn.items()
        for sheet in sheets
    ]
    return _typeset(_PDF, pages, "pdf", title)[0]


def pngs_of(svgs: Sequence[str], widths: Sequence[int]) -> list[bytes]:
    """Each drawing, as many pixels wide as its width says."""
    pictures = [_Picture(width, 0, svg) for svg, width in zip(svgs, widths, strict=True)]
    return _typeset(_PNG, pictures, "png", "", ppi=72) if pictures else []


def _bookmark(tree: str, sheet: Sheet) -> str:
    head = f" · {sheet.number} · {sheet.root.removeprefix(f'{tree}.')}" if sheet.number > 1 else ""
    return printable(tree + head)


def _joined(drawn: Sequence[Sheet], tree: str, language: Language, across: int = 1) -> _Picture:
    """The sheets in rows of `across`, with a dashed line between one and the next."""
    pitch = max(sheet.width for sheet in drawn) + _GUTTER
    width, half = across * pitch - _GUTTER, _GUTTER // 2
    parts, cuts, y = [f"<title>{markup.escaped(printable(tree))}</title>"], [], 0
    for start in range(0, len(drawn), across):
        row = drawn[start : start + across]
        for column, sheet in enumerate(row):
            x = column * pitch + (pitch - _GUTTER - sheet.width) // 2
            parts.append(f'<g transform="translate({x} {y})">{sheet.svg}</g>')
        cuts += [f"M0 {y - half}H{width}"] if start else []
        y += max(sheet.height for sheet in row) + _GUTTER
    height = y - _GUTTER
    cuts += [f"M{column * pitch - half} 0V{height}" for column in range(1, across)]
    parts += [f'<path d="{"".join(cuts)}" fill="none" stroke-dasharray="8 4"/>'] if cuts else []
    attributes = f'class="diagram" lang="{language}"'
    return _Picture(width, height, markup.canvas(width, height, attributes, "\n".join(parts)))


def _typeset(
    template: str,
    pictures: list[_Picture],
    format: Literal["png", "pdf"],
    title: str,
    ppi: float | None = None,
) -> list[bytes]:
    """A PDF, or a PNG for each picture."""
    import typst

    reserve(_BYTES_PER_CHARACTER * sum(len(each.svg) for each in pictures))
    named = fonts.with_fonts_named([each.svg for each in pictures])
    data = [each._replace(svg=x)._asdict() for each, x in zip(pictures, named, strict=True)]
    inputs = {"sheets": json.dumps(data), "title": printable(title)}
    compiler = typst.Compiler(template.encode(), font_paths=fonts.installed(), sys_inputs=inputs)
    made = compiler.compile(format=format, ppi=ppi)
    assert made is not None
    return made if isinstance(made, list) else [made]
