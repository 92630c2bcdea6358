"""Keeps account of a table's rows and columns while it is read, and makes the receipt."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from fdsl.base.diagnostics import Span
from fdsl.base.receipts import ColumnUse, Omission, Receipt
from fdsl.formats.tables.cells import Line, column_letters, quoted
from fdsl.formats.tables.headers import Header


class Account:
    """A row that is neither read nor left out for a reason is listed as `stray`."""

    def __init__(self, header: Header) -> None:
        self._header = header
        self.meanings: dict[int, str] = {}
        self.units: dict[int, dict[str, None]] = {}
        self.reasons = {line.row: "above" for line in header.sheet.lines[: header.position]}
        if header.is_overlaid:
            self.reasons[header.sheet.lines[header.position - 1].row] = "header"

    def leave_out(self, lines: Iterable[Line], reason: str) -> None:
        self.reasons.update((line.row, reason) for line in lines)

    def note_unit(self, column: int, unit: str) -> None:
        self.units.setdefault(column, {})[unit] = None

    def receipt(self, holds: str, at: Span, read: Sequence[Line]) -> Receipt:
        sheet, head = self._header.sheet, self._header.line
        lines = [line for line in read if line.row not in self.reasons]
        filled = sorted({n for line in (head, *lines) for n in line.filled_columns()})
        columns = tuple(
            ColumnUse(
                column_letters(n),
                head.text(n),
                self.meanings.get(n),
                ", ".join(self.units.get(n, ())) or None,
                n in sheet.hidden_columns,
            )
            for n in filled
        )
        rows = tuple(line.row for line in lines)
        return Receipt(
            sheet.file,
            sheet.name,
            at,
            holds,
            _extent([head, *lines]),
            head.row,
            rows,
            tuple(line.row for line in lines if line.hidden),
            columns,
            tuple(self._omissions({head.row, *rows})),
            sheet.other_sheets,
        )

    def _omissions(self, read: set[int]) -> Iterator[Omission]:
        def reason(line: Line) -> str | None:
            return None if line.row in read else self.reasons.get(line.row, "stray")

        sheet = self._header.sheet
        for why, lines in groupby(sheet.lines, reason):
            if why:
                yield _omission(list(lines), why)
        numbered = enumerate(sheet.cropped_off)
        for _, block in groupby(numbered, lambda each: each[1].row - each[0]):
            yield _omission([line for _, line in block], "outside")


def _omission(lines: Sequence[Line], reason: str) -> Omission:
    text = quoted(" | ".join(filter(None, lines[0].texts())))[1:-1]
    return Omission(_extent(lines), reason, text)


def _extent(lines: Sequence[Line]) -> str:
    columns = {n for line in lines for n in line.filled_columns()}
    first = f"{column_letters(min(columns))}{lines[0].row}"
    last = f"{column_letters(max(columns))}{lines[-1].row}"
    return first if first == last else f"{first}:{last}"
