"""A table that a model names: its columns by role, its rows, and the mistakes found in it."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import Literal

from fdsl.base.diagnostics import Diagnostic, ModelError, error, mistake
from fdsl.base.monitor import checkpoint
from fdsl.base.receipts import Receipt
from fdsl.base.sources import Sources
from fdsl.base.units import unit_named
from fdsl.formats.tables import row_marks
from fdsl.formats.tables.accounting import Account
from fdsl.formats.tables.cell_numbers import NumberReader
from fdsl.formats.tables.cells import Cell, Line, Sheet, Stored, column_letters, quoted
from fdsl.formats.tables.header_search import find_header, sheets_in
from fdsl.formats.tables.headers import Layout, folded, means, roles_in, split_unit
from fdsl.formats.tables.selection import Request, RowChoice
from fdsl.syntax.arguments import bind
from fdsl.syntax.nodes import Call, Text

_COMMON = ("decimal", "until", "cells", "ignore", "skip_rows", "keep_rows")
FORMATS = {"csv": ("encoding", *_COMMON), "xlsx": ("sheet", *_COMMON)}
"""The functions that read a table, and the arguments that they take for any kind of table."""

_MOST_MISTAKES = 50
_OUTCOMES = ("responses", "response", "failed", "failures")
_TOTALS = re.compile(
    r"((grand|sub)?totals?|sums?|summe|gesamt|average|mean|σ|∑|合计|总计|小计|共计|总数|总和|平均值?)"
)


class Mistakes:
    """Collects what is raised inside `with`, so that one run reports many cells."""

    def __init__(self) -> None:
        self.found: list[Diagnostic] = []

    def __enter__(self) -> None:
        checkpoint()

    def __exit__(self, _: object, fault: BaseException | None, __: object) -> bool:
        if isinstance(fault, ModelError):
            self.found.extend(fault.diagnostics)
            return True
        return False

    def shortened(self) -> list[Diagnostic]:
        shown, rest = self.found[:_MOST_MISTAKES], self.found[_MOST_MISTAKES:]
        if rest:
            shown.append(error("tables.bad-table.more", rest[0].span, count=len(rest)))
        return shown

    def raise_any(self) -> None:
        if self.found:
            raise ModelError(self.shortened())


def request_in(call: Call, sources: Sources, own_arguments: Iterable[str]) -> Request:
    function = call.function.dotted
    path = call.arguments[0].value if call.arguments and not call.arguments[0].name else None
    if not isinstance(path, Text):
        raise mistake("tables.bad-argument.no_file", call.span, function=function)
    allowed = [*dict.fromkeys([*FORMATS[function], *own_arguments])]
    arguments = bind(call._replace(arguments=call.arguments[1:]), allowed)
    return Request(sources.locate(path.value, beside=call.span.file), path.span, arguments)


class Table:
    """The table that `call` names. `own_arguments` are those that its reader deals with.

    It is looked for on `sheets`, where the file has been read already.
    """

    def __init__(
        self,
        call: Call,
        sources: Sources,
        layout: Layout,
        own_arguments: Iterable[str] = (),
        sheets: Iterable[Sheet] | None = None,
    ) -> None:
        self.request = request = request_in(call, sources, [*layout.roles, *own_arguments])
        self.file, self.layout = request.file, layout
        sheets = sheets or sheets_in(sources.read(self.file, request.at), request)
        self.header = find_header(sheets, request, layout)
        self.sheet = self.header.sheet
        self.mistakes = Mistakes()
        self.account = Account(self.header)
        self._skipped, self._kept = (RowChoice(self.request, n) for n in ("skip_rows", "keep_rows"))
        self._lines = self._lines_below_header()
        self._units: Line | None = None

    def column(self, role: str) -> int | None:
        """The one column that plays `role`, if any does."""
        columns = self.header.candidates.get(role, [])
        if len(columns) > 1:
            first, second = (self.heading(column) for column in columns[:2])
            choice = first.address if folded(first.text) == folded(second.text) else first.text
            both = [f"{each.quoted} ({each.address})" for each in (first, second)]
            raise second.mistake("tables.ambiguous-table.role", both=both, role=role, choice=choice)
        for heading in map(self.heading, columns):
            if heading.look.struck and role not in self.request.arguments:
                raise heading.mistake("tables.bad-cell.struck", cell=heading.quoted)
        return columns[0] if columns else None

    def heading(self, column: int) -> Cell:
        return self.sheet.cell(self.header.line, column)

    def reference(self, column: int) -> str:
        """How an argument names a column: by its header if that is plain and its own."""
        heading = self.heading(column)
        is_alone = self.header.line.texts().count(heading.text) == 1
        is_plain = heading.text.isprintable() and not {*heading.text} & {*'"\\'}
        return heading.text if heading.text and is_alone and is_plain else heading.address

    def free_columns(self) -> list[int]:
        """The columns that have no meaning yet, and that the user has not said to ignore."""
        width = max(len(line.values) for line in (self.header.line, *self._lines))
        taken = self.account.meanings.keys() | self.header.ignored
        return [column for column in range(width) if column not in taken]

    def settled(self, lines: Sequence[Line], mark: str, cells: Iterable[Cell]) -> list[Line]:
        """The rows that count. Those of `cells` bear a `mark`, and the user must say if they do."""
        marked = {int(cell.row): cell for cell in cells}
        doubted = [line for line in lines if line.row in marked and not self.is_kept(line, mark)]
        if mark in self._skipped.marks:
            self.account.leave_out(doubted, mark)
        else:
            for line in doubted:
                cell = marked[line.row]
                key = f"tables.ambiguous-table.{mark}_row"
                self.mistakes.found += cell.mistake(key, cell=cell.quoted, at=line.row).diagnostics
        dropped = {line.row for line in doubted}
        return [line for line in lines if line.row not in dropped]

    def without_void(self, lines: Sequence[Line]) -> list[Line]:
        cells = row_marks.void(self.sheet, self.header.line, lines, self.free_columns())
        return self.settled(lines, "void", cells)

    def drop_footnotes(self, logic: Collection[int]) -> None:
        notes = [
            line for line in row_marks.footnotes(self._lines, logic) if not self._kept.has(line)
        ]
        self.account.leave_out(notes, "note")
        self._lines = [line for line in self._lines if line.row not in self.account.reasons]

    def is_kept(self, line: Line, mark: str) -> bool:
        return mark in self._kept.marks or self._kept.has(line)

    def skips(self, mark: str) -> bool:
        return mark in self._skipped.marks

    def check_alone(self) -> None:
        """Refuse a second table on the sheet, unless the user has chosen the cells."""
        if "cells" in self.request.arguments:
            return
        free = self.free_columns()
        named = {role: text for role in self.layout.roles if (text := self.request.text(role))}
        own = {self.header.line.text(n) for n in self.account.meanings} - {""}
        for column in free:
            # `responses 2` beside `responses` is a second lot, set side by side.
            text = self.header.line.text(column)
            stem = re.sub(r"[ _]?[0-9]$", "", text)
            twins = (n for n in self.account.meanings if self.header.line.text(n) == stem != text)
            if any(self.account.meanings[n] in _OUTCOMES for n in twins):
                raise self._second_table(self.header.line, column)
        texts = {line.text(n) for line in self._lines for n in free}
        words = (text for text in texts if text[:1].isalpha())
        headings = {text for text in words if text in own or self.is_heading(split_unit(text)[0])}
        for line in self._lines if headings else ():
            found = [n for n in free if line.text(n) in headings]
            if found and any(
                not self.header._replace(candidates=roles_in(line, self.layout, each)).lacking(
                    self.layout
                )
                for each in (named, {})
            ):
                raise self._second_table(line, found[0])

    def receipt(self, lines: Sequence[Line]) -> Receipt:
        return self.account.receipt(self.layout.name, self.request.at, lines)

    def _second_table(self, line: Line, column: int) -> ModelError:
        used = self.account.meanings
        start = f"{column_letters(min(used))}{self.header.line.row}"
        example = f"{start}:{column_letters(max(used))}…"
        return self.sheet.cell(line, column).mistake("tables.ambiguous-table.second", cells=example)

    def unit(self, column: int) -> str | None:
        """A column's unit, from its header or from the row of units."""
        below = self._units.text(column).strip("()[]（）【】-–—:") if self._units else ""
        for unit in (split_unit(self.header.line.text(column))[1], below.strip()):
            if unit and unit != "/" and (unit_named(unit) or not self.is_heading(unit)):
                return unit
        return None

    @property
    def first_line(self) -> Line | None:
        return self._lines[0] if self._lines else None

    def rows(self, columns: Collection[int]) -> list[Line]:
        """The rows that have something of their own in these columns."""
        return [line for line in self._lines if any(_is_own(line, n) for n in columns)]

    def cells_outside(self, rows: Iterable[Line]) -> Iterator[Cell]:
        """The filled cells in all the sheet's other rows: titles, the header and notes."""
        taken = {line.row for line in rows}
        others = [line for line in self.sheet.lines if line.row not in taken]
        for line in (*others, *self.sheet.cropped_off):
            yield from (self.sheet.cell(line, n) for n in line.filled_columns())

    def take_as_units(self, line: Line) -> None:
        """Take a row at the top as the rest of the header: units, or a second language."""
        self._units = line
        self._lines.remove(line)
        self.account.leave_out([line], "header")

    def numbers(self, rows: Iterable[Line], columns: Collection[int]) -> NumberReader:
        stated = self.request.text("decimal")
        if stated not in (None, ".", ","):
            raise self.request.mistake("tables.bad-argument.decimal", "decimal")
        values = (line.value(n) for line in rows for n in columns)
        texts = (value for value in values if isinstance(value, str))
        return NumberReader(texts, stated, self.sheet.separator)

    def check_row(self, line: Line, key: int) -> None:
        """Refuse a row whose cells have slipped or are partly struck out, or a second header."""
        for column, look in (line.looks or {}).items():
            is_struck = look.struck_runs or (look.struck and not self.is_kept(line, "struck"))
            if is_struck and self.account.meanings.get(column) not in (None, "label", "because"):
                cell = self.sheet.cell(line, column)
                raise cell.mistake("tables.bad-cell.struck", cell=cell.quoted)
        own, headed = (folded(split_unit(each.text(key))[0]) for each in (line, self.header.line))
        if own == headed:
            others = [n for n in range(len(line.values)) if n != key and line.text(n)]
            if any(line.text(n) == self.header.line.text(n) for n in others):
                raise self.sheet.cell(line, key).mistake("tables.bad-cell.second_header")
        if self.sheet.separator is None:
            return
        width, found = len(self.header.line.values), len(line.values)
        if self.sheet.separator == " ":
            width, found = (sum(map(bool, each.values)) for each in (self.header.line, line))
        spills = found > width and (any(line.values[width:]) or self._may_have_slipped(line, width))
        if spills or (self.sheet.separator == " " and found < width):
            cell, mark = self.sheet.cell(line, min(width, found)), self.sheet.separator
            raise cell.mistake("tables.bad-table.width", found=found, width=width, separator=mark)

    def not_data(self, cell: Cell, looks_like: Literal["totals", "note"]) -> ModelError:
        start = cell.text.splitlines()[0][:20].replace('"', '\\"')
        return cell.mistake(
            f"tables.ambiguous-table.{looks_like}", cell=cell.quoted, start=start, at=cell.row
        )

    def _may_have_slipped(self, line: Line, width: int) -> bool:
        """Empty cells past the header are harmless if every row ends with a separator."""
        ends = (self._lines[0], self._lines[-1])
        return bool(line.text(width - 1)) and any(len(e.values) != len(line.values) for e in ends)

    def is_heading(self, text: str) -> bool:
        roles = (*self.layout.roles.items(), *self.layout.fallbacks)
        return any(means(text, (folded(role), *others)) for role, others in roles)

    def _lines_below_header(self) -> list[Line]:
        lines = self.sheet.lines[self.header.position + 1 :]
        until = self.request.text("until")
        if until is not None:
            ends = (n for n, line in enumerate(lines) if _has_cell_starting(line, until))
            end = next(ends, None)
            if end is None or not until:
                raise self.request.mistake(
                    "tables.bad-argument.until", "until", file=self.file, text=quoted(until)
                )
            self.account.leave_out(lines[end:], "until")
            lines = lines[:end]
        for rows in self._skipped.ranges:
            if not any(line.row in rows for line in lines):
                raise self.request.mistake("tables.bad-argument.no_row", "skip_rows", row=rows[0])
        remarks = filter(row_marks.is_remark, lines)
        self.account.leave_out((n for n in remarks if not self._kept.has(n)), "commented")
        self.account.leave_out(filter(self._skipped.has, lines), "skipped")
        return [line for line in lines if line.row not in self.account.reasons]


def is_total(text: str) -> bool:
    return len(text) < 20 and bool(_TOTALS.fullmatch(folded(text)))


def _is_own(line: Line, column: int) -> bool:
    value = line.value(column)
    return not value.merged if isinstance(value, Stored) else bool(value)


def _has_cell_starting(line: Line, start: str) -> bool:
    return any(text.startswith(start) for text in line.texts())
