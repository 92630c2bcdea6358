"""Lines and table rows as HTML. There can be many thousands, so no template is called for each."""

from __future__ import annotations

import math
import re
from collections.abc import Iterable, Iterator
from html import escape
from itertools import repeat

from markupsafe import Markup

from fdsl.report.anchors import anchor, spelt
from fdsl.report.charts import strips
from fdsl.report.document import Block, Column, Document, Line, Piece, Section, Table, pieces, walk

_LONG_WORD = re.compile(r"[!-\u2e7f]{27}")
_LONG_IN_CHINESE = re.compile(r"[\u2e80-\uffff]\S{13}")
_GOOD_BREAK = re.compile(r"(?<=[.,\[(])(?=[^\W\d])")
_TAGS = {
    "code": "<code>{}</code>",
    "quoted": "<code>{}</code>",
    "number": '<span class="number">{}</span>',
    "place": '<span class="place">{}</span>',
    "aside": '<span class="aside">{}</span>',
    **{
        tone: f'<b class="badge {tone}">{{}}</b>' for tone in ("pass", "fail", "caution", "neutral")
    },
}


class Inline:
    """A name links to its tree's section, or else to the row that defines it, if there is one."""

    def __init__(self, document: Document) -> None:
        blocks = [*walk(document.blocks)]
        self.targets = {name: anchor("name", name) for name in _defined(blocks)}
        sections = (each for each in blocks if isinstance(each, Section))
        self.targets |= {x.subject: anchor(x.key, x.subject) for x in sections if x.subject}

    def __call__(self, line: Line) -> Markup:
        return Markup(self._line(line))

    def _line(self, line: Line) -> str:
        return "".join(map(self._piece, pieces(line)))

    def _piece(self, piece: str | Piece) -> str:
        if isinstance(piece, str):
            return escape(piece, quote=False)
        text = escape(piece.text, quote=False)
        if piece.style in ("name", "code") and _LONG_WORD.search(piece.text):
            text = _GOOD_BREAK.sub("<wbr>", text)
        if piece.style == "name":
            target = self.targets.get(piece.text)
            link = f'<a class="name" href="#{target}">' if target else '<a class="name">'
            if not piece.label:
                return f"{link}{text}</a>"
            return f'{link}{text}</a> <span class="label">{escape(piece.label, quote=False)}</span>'
        if piece.section:
            return f'<a href="#{"-".join(map(spelt, piece.section))}">{text}</a>'
        if piece.style == "share":
            return f'<span class="gauge" style="--share:{piece.value:.1%}">{text}</span>'
        if piece.style == "range":  # It may break between its ends, but not at a minus sign.
            return " ".join(map(_TAGS["number"].format, text.split()))
        return _TAGS[piece.style].format(text)

    def rows(self, table: Table) -> Markup:
        return Markup("\n".join(self._row(table, index) for index in range(len(table.rows))))

    def _row(self, table: Table, index: int) -> str:
        row = table.rows[index]
        cells = "".join(map(self._cell, table.columns, row, repeat(table.kind == "verdict")))
        if table.strips:
            strip = strips.svg(table.strips.rows[index])
            cells += f'<td class="scale" data-title="{escape(table.strips.title)}">{strip}</td>'
        if table.kind == "definitions" and isinstance(first := row[0], Piece):
            return f'<tr id="{anchor("name", first.text)}">{cells}</tr>'
        return f"<tr>{cells}</tr>"

    def _cell(self, column: Column, cell: Line, titled: bool) -> str:
        classes = f"n {column.key}" if column.numeric else column.key
        if any(map(_has_long_word, pieces(cell))):
            classes += " long"
        attributes = f' data-title="{escape(column.title)}"' if titled else ""
        first = next(iter(pieces(cell)), "")
        if column.numeric and isinstance(first, Piece) and first.value is not None:
            attributes += f' data-value="{_for_sorting(first.value)}"'
        return f'<td class="{classes}"{attributes}>{self._line(cell)}</td>'


def _has_long_word(piece: str | Piece) -> bool:
    """Only such a cell may break inside a word; otherwise a narrow column shreds every word."""
    if isinstance(piece, Piece) and _LONG_IN_CHINESE.search(piece.text):
        return True
    text = piece if isinstance(piece, str) else f"{piece.text} {piece.label or ''}"
    return _LONG_WORD.search(text) is not None


def _for_sorting(value: float) -> str:
    if isinstance(value, int):
        return str(value)
    return f"{value:.9g}" if math.isfinite(value) else str(value).replace("inf", "Infinity")


def _defined(blocks: Iterable[Block]) -> Iterator[str]:
    for block in blocks:
        if isinstance(block, Table) and block.kind == "definitions":
            yield from (row[0].text for row in block.rows if isinstance(row[0], Piece))
