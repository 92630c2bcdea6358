"""A Document as a PDF. typst gets it as data, so nothing of the user's is ever read as code."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, assert_never

from fdsl.base import plain
from fdsl.base.equations import Atom, Bracketed, Equation, Fraction, Named, Node, Root, Row, Script
from fdsl.base.monitor import reserve
from fdsl.base.wording import say_in
from fdsl.report.document import Document, Equations, RunningHeads
from fdsl.report.drawing import fonts
from fdsl.report.equations import LONG_NAME
from fdsl.report.writers.paper.column_widths import WORD, ems
from fdsl.report.writers.paper.elements import (
    CELL_PADDING,
    GAP,
    INDENT,
    Cell,
    Code,
    Drawing,
    Element,
    Figure,
    Grid,
    Heading,
    Inline,
    Items,
    Quote,
    Room,
    Rule,
    Run,
    Text,
    drawings,
    may_split,
)
from fdsl.report.writers.paper.layout import has_own_page, height_left, laid_out
from fdsl.version import VERSION

_ROOM = Room(487, 716)
_LONGEST_WORD = 24  # In ems, outside a table.
_FULL_ENOUGH, _LEAST_LEGIBLE = 0.3, 0.55  # Shares of a page, and of a figure's natural size.
_LONGEST_IN_A_MARGIN = 90
_JOINT = re.compile(r"(?<=[._,/\[(])(?=[^\W\d])")
_MAY_BREAK = "\u200b"
# What typst takes, which cannot be stopped once it has begun.
_BYTES_PER_CHARACTER = 50
_BYTES_PER_CELL = 20_000


def as_pdf(document: Document) -> bytes:
    import typst

    elements = laid_out(document, _ROOM)
    data = _Data(elements)
    body = data.elements(elements)
    front = data.front(document)
    families = fonts.families_for(data.letters - {"\n"})
    svgs = fonts.with_fonts_named([*data.drawings])
    front["contents_page"] = has_own_page(sum(each.get("listed", 0) for each in body))
    report = json.dumps({**front, "body": body, "fonts": families, "drawings": svgs})
    reserve(_BYTES_PER_CHARACTER * len(report) + _BYTES_PER_CELL * data.cells)
    template = (Path(__file__).parent / "report.typ").read_bytes()
    compiler = typst.Compiler(template, font_paths=fonts.installed(), sys_inputs={"report": report})
    made = compiler.compile(format="pdf")
    assert isinstance(made, bytes)
    return made


class _Data:
    """Elements as `report.typ` reads them. It gathers the letters that fonts must be found for."""

    def __init__(self, elements: Iterable[Element]) -> None:
        svgs = dict.fromkeys(each.svg for each in drawings(elements))
        self.drawings = {svg: index for index, svg in enumerate(svgs)}
        self.letters = set("0123456789.•–")
        self.cells = 0

    def front(self, document: Document) -> dict[str, Any]:
        def say(key: str, **values: object) -> str:
            return say_in(document.language, f"page.{key}", **values)

        def line(text: str) -> str:
            return self.text(Run(plain.for_xml(text)), _LONGEST_WORD / 2)

        cover, heads = document.cover, document.running_heads or RunningHeads("", "", "")
        identity = cover.identity.values() if cover else ()
        return {
            "title": plain.for_xml(document.title),
            "maker": f"fdsl {VERSION}",
            "language": document.language,
            "room": _ROOM._asdict(),
            "indent": INDENT,
            "padding": CELL_PADDING,
            "kind": line(cover.kind if cover else ""),
            "name": line(cover.name if cover else document.title),
            "identity": [[*map(line, each)] for each in identity],
            "heads": {
                place: line(plain.clipped(words, _LONGEST_IN_A_MARGIN))
                for place, words in heads._asdict().items()
            },
            "contents": line(say("contents")),
            "page_of": [*map(line, say("page_of", page="\0", pages="\0").split("\0"))],
        }

    def elements(self, elements: Sequence[Element]) -> list[dict[str, Any]]:
        return [
            {"is": type(each).__name__, **self.element(elements, index)}
            for index, each in enumerate(elements)
        ]

    def element(self, elements: Sequence[Element], index: int) -> dict[str, Any]:
        match element := elements[index]:
            case Heading():
                content = self.content(element.content)
                return {**element._asdict(), "content": content, "listed": element.is_in_contents}
            case Text():
                return {**element._asdict(), "content": self.content(element.content)}
            case Grid():
                return self.grid(element)
            case Figure():
                return self.figure(element, height_left(elements, index, _ROOM))
            case Equations():
                lines = [[*self.equation(each)] for each in element.lines]
                return {"lines": lines, "displayed": element.displayed}
            case Items():
                return {"start": element.start, "items": [*map(self.elements, element.items)]}
            case Quote():
                return {"elements": self.elements(element.elements)}
            case Code():
                return {"text": self.text(Run(element.text, "code"), _LONGEST_WORD)}
            case Rule():
                return {}
        assert_never(element)

    def figure(self, figure: Figure, height: float) -> dict[str, Any]:
        """A tall one may shrink, sooner than move on and leave the page before it nearly empty."""
        drawing = figure.drawing.within(_ROOM.width, height)
        least = max(height - _ROOM.height * _FULL_ENOUGH, figure.drawing.height * _LEAST_LEGIBLE)
        return {
            "drawing": self.inline(drawing, 0),
            "caption": self.caption(figure),
            "least_scale": min(least / drawing.height, 1),
        }

    def caption(self, of: Grid | Figure) -> dict[str, str] | None:
        if not (caption := of.caption):
            return None
        label, text = (self.text(Run(x), _LONGEST_WORD) for x in (caption.label, caption.text))
        return {"kind": caption.kind, "label": f"{label} {caption.number}", "text": text}

    def grid(self, grid: Grid) -> dict[str, Any]:
        indents = [CELL_PADDING + GAP * (x in grid.set_apart) for x in range(len(grid.widths))]

        def cells(row: Sequence[Cell]) -> Iterator[list[Any]]:
            column, splits = 0, may_split(row)
            self.cells += len(row)
            for cell in row:
                room = sum(grid.widths[column : column + cell.span])
                room -= indents[column] + CELL_PADDING
                content = self.content(cell.content, room / grid.type_size + 0.01)
                yield [content, cell.align, cell.span, cell.tone, splits]
                column += cell.span

        return {
            **grid._asdict(),
            "head": [*cells(grid.head)],
            "rows": [[*cells(row)] for row in grid.rows],
            "foot": [[*cells(row)] for row in grid.foot],
            "caption": self.caption(grid),
            "is_short": grid.is_short,
            "indents": indents,
        }

    def content(self, content: Iterable[Inline], room: float = _LONGEST_WORD) -> list[Any]:
        return [self.inline(each, room) for each in content]

    def inline(self, inline: Inline, room: float) -> Any:
        if isinstance(inline, Drawing):
            return {**inline._replace(bitmap=None)._asdict(), "svg": self.drawings[inline.svg]}
        text = self.text(inline, room)
        is_plain = inline.style in ("plain", "number") and not inline.emphasis and not inline.link
        return text if is_plain else inline._replace(text=text)

    def text(self, run: Run, room: float) -> str:
        """typst lets a word that is wider than its `room`, in ems, run over what is beside it."""

        def fits(word: str) -> bool:
            return ems(run._replace(text=word)) <= room

        def breakable(word: re.Match[str]) -> str:
            parts = [word[0]] if fits(word[0]) else _JOINT.split(word[0])
            return _MAY_BREAK.join(x if fits(x) else _MAY_BREAK.join(x) for x in parts)

        self.letters.update(run.text)
        return run.text if ems(run) <= room else WORD.sub(breakable, run.text)

    def equation(self, equation: Equation) -> Iterator[Any]:
        """Pieces that a line may break between. A long name is ordinary text, which can break."""
        for run in equation.runs:
            parts: list[Any] = []
            for part in run.parts:
                if isinstance(part, Named) and plain.width(part.name) > LONG_NAME:
                    row = part.typeset.parts if isinstance(part.typeset, Row) else (part.typeset,)
                else:
                    row = (part,)
                for each in row:
                    if isinstance(each, Atom) and plain.width(each.text) > LONG_NAME:
                        yield from (parts, self.text(Run(plain.for_xml(each.text)), _LONGEST_WORD))
                        parts = []
                    else:
                        parts.append(self.node(each))
            yield parts

    def node(self, node: Node) -> list[Any]:
        match node:
            case Atom():
                text = plain.for_xml(node.text)
                self.letters.update(text if node.kind in ("name", "function") else "")
                return [node.kind, text]
            case Row():
                return ["row", *map(self.node, node.parts)]
            case Bracketed():
                return ["bracketed", node.opening, self.node(node.inner), node.closing]
            case Fraction():
                return ["fraction", *map(self.node, node)]
            case Script():
                kind = "raised" if node.raised else "lowered"
                return [kind, self.node(node.base), self.node(node.script)]
            case Root():
                return ["root", self.node(node.inner)]
            case Named():
                return self.node(node.typeset)
        assert_never(node)
