"""A Document as a workbook: a first sheet with its words, and a sheet for each table."""

from __future__ import annotations

import io
import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import count
from typing import assert_never

import PIL.Image
import xlsxwriter

from fdsl.base import plain
from fdsl.base.images import POINTS_A_PIXEL, Image
from fdsl.base.wording import say_in
from fdsl.report import equations
from fdsl.report.document import (
    Block,
    Chart,
    Column,
    Derivations,
    Diagram,
    Document,
    Entry,
    Equations,
    Facts,
    Line,
    Paragraph,
    Piece,
    Prose,
    Ranking,
    Section,
    Signatures,
    Table,
    Tiles,
    joined,
)
from fdsl.report.writers.notes import note_lines
from fdsl.report.writers.office_files import NO_DATE, unzipped, zipped
from fdsl.report.writers.paper.bitmaps import bitmaps
from fdsl.report.writers.paper.note_elements import drawing_of
from fdsl.report.writers.workbook.cells import LINE_HEIGHT, Cells, fit_row, words
from fdsl.report.writers.workbook.table_sheets import Placed, TableSheets, set_up
from fdsl.version import VERSION

_WIDTHS = (42, 84)
_PICTURE_ROOM = (560, 390)  # In points. No row can be higher than 409.
_LONGEST_SHEET_NAME = 31
_NOT_IN_A_SHEET_NAME = re.compile(r"[\[\]:*?/\\'\U00010000-\U0010ffff]")


def as_workbook(document: Document) -> bytes:
    saved = io.BytesIO()
    book = xlsxwriter.Workbook(saved, {"in_memory": True})
    title = plain.for_xml(document.title)
    book.set_properties({"title": title, "author": f"fdsl {VERSION}", "created": NO_DATE})
    overview = _Overview(book, document)
    overview.blocks(document.blocks, 1)
    TableSheets(overview.cells, document).write(overview.tables)
    book.close()
    return zipped(unzipped(saved.getvalue()))


class _Overview:
    """The first sheet. It gathers the tables, and links to each."""

    def __init__(self, book: xlsxwriter.Workbook, document: Document) -> None:
        self.book, self.language, self.cells = book, document.language, Cells(book)
        self.tables: list[Placed] = []
        self.names = {"history"}  # Excel keeps that name for itself.
        self.sheet = book.add_worksheet(self.new_name(self.say("overview")))
        self.sheet.hide_gridlines(2)
        for column, width in enumerate(_WIDTHS):
            self.sheet.set_column(column, column, width)
        set_up(self.sheet, document, is_wide=False)
        self.rows = count()
        row = next(self.rows)
        self.cells.text(self.sheet, row, 0, document.title, "title")
        self.sheet.set_row(row, 28)
        self.across(self.say("about"), "aside")

    def say(self, key: str) -> str:
        return say_in(self.language, f"documents.workbook.{key}")

    def blocks(self, blocks: Sequence[Block], level: int) -> None:
        for block in blocks:
            match block:
                case Section():
                    self.heading(" ".join(filter(None, (block.subject, block.title))), level)
                    self.blocks(block.blocks, level + 1)
                case Entry():
                    self.across(block.head, "strong")
                    self.blocks(block.blocks, level)
                case Paragraph():
                    self.across(words(block.text), block.tone or "plain")
                case Prose():
                    for line, images in note_lines(block.markdown, block.images):
                        self.across(line)
                        for image in images:
                            self.picture(image, line)
                case Equations():
                    for each in block.lines:
                        self.across(equations.text(each))
                case Facts():
                    self.pairs(block.pairs)
                case Tiles():
                    self.pairs((x.title, Piece(x.figure, x.tone)) for x in block.tiles)
                case Table():
                    self.table(block, [*_cautions(blocks)])
                case Derivations():
                    self.table(self.derivations(block), ())
                case Ranking() | Chart() | Diagram() | Signatures():
                    pass  # They picture what the tables hold, or are for paper.
                case _:
                    assert_never(block)

    def heading(self, title: str, level: int) -> None:
        row, look = next(self.rows), "chapter" if level == 1 else "section"
        self.sheet.set_row(row, 36 if level == 1 else 24)
        for column, text in enumerate((title, "")):
            self.cells.text(self.sheet, row, column, text, look)

    def across(self, text: str, look: str = "plain") -> None:
        row = next(self.rows)
        self.sheet.merge_range(row, 0, row, 1, "", self.cells.format(look))
        self.cells.text(self.sheet, row, 0, text, look)
        fit_row(self.sheet, row, [text], [sum(_WIDTHS)])

    def picture(self, image: Image, description: str) -> None:
        """In a row of its own, which is as high as the picture."""
        drawing, row = drawing_of(image).within(*_PICTURE_ROOM), next(self.rows)
        ((kind, content),) = bitmaps([drawing])
        pixels = PIL.Image.open(data := io.BytesIO(content)).width
        scale = drawing.width / POINTS_A_PIXEL / pixels
        self.sheet.set_row(row, drawing.height + LINE_HEIGHT / 2)
        options = {"x_scale": scale, "y_scale": scale, "x_offset": 10, "y_offset": 4}
        named = {"image_data": data, "description": plain.for_xml(description)}
        self.sheet.insert_image(row, 0, f"picture.{kind}", options | named)

    def pairs(self, pairs: Iterable[tuple[str, Line]]) -> None:
        for title, value in pairs:
            row = next(self.rows)
            self.cells.text(self.sheet, row, 0, title, "aside")
            self.cells.line(self.sheet, row, 1, value, align="left")
            fit_row(self.sheet, row, [title, words(value)], _WIDTHS)

    def table(self, table: Table, cautions: Sequence[str]) -> None:
        name = self.new_name(table.caption or self.say("table"))
        self.tables.append(Placed(table, self.book.add_worksheet(name), cautions))
        row, look = next(self.rows), self.cells.format("link")
        self.sheet.write_url(row, 0, f"internal:'{name}'!A1", look, f"→ {name}")
        self.pairs(table.totals)

    def derivations(self, found: Derivations) -> Table:
        keys = ("event", "factor", "question", "answer", "value")
        columns = [Column(key, self.say(f"column.{key}"), key == "value") for key in keys]
        rows: list[list[Line]] = [
            [each.event, x.symbol, x.question, joined((x.answer, *x.flags), " "), x.figure]
            for each in found.events
            for x in each.steps
        ]
        return Table(columns, rows, caption=say_in(self.language, "report.title.derivations"))

    def new_name(self, title: str) -> str:
        """A name that Excel allows, and that no other sheet has in any case of letters."""
        stem = " ".join(_NOT_IN_A_SHEET_NAME.sub("_", plain.for_xml(title)).split())
        endings = (f" ({number})" if number > 1 else "" for number in count(1))
        names = (_shortened(stem, _LONGEST_SHEET_NAME - len(each)) + each for each in endings)
        name = next(each for each in names if each.casefold() not in self.names)
        self.names.add(name.casefold())
        return name


def _shortened(name: str, most: int) -> str:
    """In the middle, as its start names the tree, and its end tells that tree's tables apart."""
    return name if len(name) <= most else f"{name[: most // 2]}…{name[-((most - 1) // 2) :]}"


def _cautions(blocks: Iterable[Block]) -> Iterator[str]:
    """They are repeated under the section's tables, whose sheets are read alone."""
    return (words(x.text) for x in blocks if isinstance(x, Paragraph) and x.tone == "caution")
