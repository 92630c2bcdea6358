"""A sheet for each table. Cut sets' products and their sums are formulas over the events' cells."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from fdsl.base import limits, plain
from fdsl.base.diagnostics import mistake
from fdsl.base.monitor import checkpoint
from fdsl.base.wording import say_in
from fdsl.report.document import Document, Line, Piece, RunningHeads, Table, pieces
from fdsl.report.writers.workbook.cells import LINE_HEIGHT, MARGIN, Cells, Sheet, fit_row, words

_WIDEST_COLUMN = 70
_FITS_UPRIGHT = 100
_LONGEST_FORMULA = 8000
_LONGEST_IN_A_MARGIN = 50
_PRECISE = "0.00000E+00"
_A4 = 9
# Sorting the events would move them from under the formulas, and so is the one thing to stop.
_ALLOWED = dict.fromkeys(("autofilter", "format_cells", "format_columns", "format_rows"), True)


class Placed(NamedTuple):
    table: Table
    sheet: Sheet
    cautions: Sequence[str]


class _Term(NamedTuple):
    formula: str
    value: float


class TableSheets:
    def __init__(self, cells: Cells, document: Document) -> None:
        self.cells, self.document = cells, document
        self.events: dict[str, _Term] = {}

    def write(self, tables: Sequence[Placed]) -> None:
        has_cut_sets = any(each.table.kind == "cut-sets" for each in tables)
        events = next((x for x in tables if has_cut_sets and _is_of_events(x.table)), None)
        if events:
            self.find_events(events)
        for placed in tables:
            self.table(placed, is_input=placed is events)

    def find_events(self, events: Placed) -> None:
        column = _keys(events.table).index("probability")
        for row, cells in enumerate(events.table.rows, start=1):
            name, figure = cells[0], cells[column]
            if isinstance(name, Piece) and isinstance(figure, Piece) and figure.value is not None:
                cell = xl_rowcol_to_cell(row, column, row_abs=True, col_abs=True)
                self.events[name.text] = _Term(f"'{events.sheet.name}'!{cell}", figure.value)
        events.sheet.protect("", _ALLOWED)

    def table(self, placed: Placed, is_input: bool) -> None:
        table, sheet, cautions = placed
        if len(table.rows) > limits.SHEET_ROWS:
            raise mistake("documents.limit", table=table.caption, most=limits.SHEET_ROWS)
        keys, products = _keys(table), []
        aligns = ["right" if each.numeric else "left" for each in table.columns]
        for column, head in enumerate(table.columns):
            self.cells.text(sheet, 0, column, head.title, "head", aligns[column])
        texts = [[*map(words, lines)] for lines in table.rows]
        widths = _widths(table, texts)
        for row, lines in enumerate(table.rows, start=1):
            checkpoint()
            fit_row(sheet, row, texts[row - 1], widths)
            for column, (key, line) in enumerate(zip(keys, lines, strict=True)):
                if key != "probability" or not isinstance(line, Piece) or line.value is None:
                    self.cells.line(sheet, row, column, line, aligns[column])
                elif table.kind == "cut-sets" and "events" in keys:
                    product = self.product(lines[keys.index("events")])
                    products.append(self.figure(sheet, row, column, line, product))
                elif is_input:
                    form = self.cells.format("input", "right", _PRECISE)
                    sheet.write_number(row, column, line.value, form)
                else:
                    self.cells.line(sheet, row, column, line, aligns[column])
        self.totals(table, sheet, products)

        remarks = [
            *cautions,
            *[say_in(self.document.language, "documents.workbook.inputs")] * is_input,
        ]
        for row, remark in enumerate(remarks, start=len(table.rows) + len(table.totals) + 3):
            self.cells.text(sheet, row, 0, remark, "remark")
        for column, width in enumerate(widths):
            sheet.set_column(column, column, width)
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(table.rows), len(keys) - 1)
        sheet.repeat_rows(0)
        set_up(sheet, self.document, is_wide=sum(widths) > _FITS_UPRIGHT)

    def product(self, cut_set: Line) -> _Term | None:
        names = [x.text for x in pieces(cut_set) if isinstance(x, Piece) and x.style == "name"]
        if not all(name in self.events for name in names):
            return None
        factors = [self.events[name] for name in names]
        formula = "*".join(each.formula for each in factors) or "1"
        return _Term(formula, math.prod(each.value for each in factors))

    def totals(self, table: Table, sheet: Sheet, products: Sequence[float]) -> None:
        """The first adds up the rows. Where sets are left out, the last adds what they add."""
        first, sums = len(table.rows) + 2, list[float]()
        for row, (title, figure) in enumerate(table.totals, start=first):
            column, term = _keys(table).index("probability"), None
            is_last = len(sums) + 1 == len(table.totals)
            if not sums or is_last:
                top, bottom = (first, row - 1) if sums else (1, len(table.rows))
                cells = ":".join(xl_rowcol_to_cell(each, column) for each in (top, bottom))
                term = _Term(f"SUM({cells})", math.fsum(sums or products))
            look = "strong" if is_last else "plain"
            self.cells.text(sheet, row, _keys(table).index("events"), title, look, "right")
            sums.append(self.figure(sheet, row, column, figure, term, look))

    def figure(
        self,
        sheet: Sheet,
        row: int,
        column: int,
        figure: Piece,
        term: _Term | None,
        look: str = "plain",
    ) -> float:
        """Write a formula only if it gives the report's figure. Returns what the cell adds."""
        form = self.cells.format(look, "right", _PRECISE)
        if figure.value is None:
            self.cells.line(sheet, row, column, figure, "right", look)
            return 0.0
        fits = term and len(term.formula) < _LONGEST_FORMULA
        if term and fits and math.isclose(term.value, figure.value, rel_tol=1e-9):
            sheet.write_formula(row, column, f"={term.formula}", form, figure.value)
        else:
            sheet.write_number(row, column, figure.value, form)
        return figure.value


def set_up(sheet: Sheet, document: Document, is_wide: bool) -> None:
    def quoted(text: str) -> str:
        return plain.clipped(plain.for_xml(text), _LONGEST_IN_A_MARGIN).replace("&", "&&")

    left, right, foot = map(quoted, document.running_heads or RunningHeads("", "", ""))
    pages = say_in(document.language, "page.page_of", page="&P", pages="&N")
    sheet.set_header(f"&L{left}\n&A&R{right}")
    sheet.set_footer(f"&L{foot}&R{pages}")
    sheet.set_default_row(LINE_HEIGHT)
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
    if is_wide:
        sheet.set_landscape()


def _keys(table: Table) -> list[str]:
    return [each.key for each in table.columns]


def _is_of_events(table: Table) -> bool:
    keys = _keys(table)
    return table.kind == "definitions" and keys[0] == "event" and "probability" in keys


def _widths(table: Table, texts: Sequence[Sequence[str]]) -> list[int]:
    under = {"events": [title for title, _ in table.totals], "probability": [_PRECISE]}
    columns = (
        [column.title, *(row[index] for row in texts), *under.get(column.key, ())]
        for index, column in enumerate(table.columns)
    )
    return [min(max(map(plain.width, each)) + MARGIN, _WIDEST_COLUMN) for each in columns]
