"""Text to rows. Which separator is right shows later, when a header is looked for."""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator

from fdsl.base import limits
from fdsl.base.diagnostics import Diagnostic, Span, error, mistake
from fdsl.base.monitor import checkpoint
from fdsl.formats.tables import unguarded
from fdsl.formats.tables.cells import Line, Sheet

_SEPARATORS = (",", ";", "\t", "|", "，", "；", " ")
_SEPARATOR_LINE = re.compile(r'"?sep=([^"\n])"?\n', re.IGNORECASE)
_BLANKS = "".join(c for c in map(chr, range(0x3001)) if c.isspace()) + "\u200b\ufeff"


def readings(text: str, file: str) -> Iterator[Sheet]:
    """The text split at each separator that it may have, the most usual first."""
    stated = _SEPARATOR_LINE.match(text)
    separators = [stated[1]] if stated else [each for each in _SEPARATORS if each in text]
    if text.count("\n") + max(map(text.count, _SEPARATORS[:-1])) > limits.TABLE_CELLS:
        raise mistake("tables.limit.cells", Span(file), file=file, cells=limits.TABLE_CELLS)
    lines = [f"{line}\n" for line in text.split("\n")]
    for separator in separators or [","]:
        yield _split(lines, separator, file)


def clean(text: str) -> str:
    return unguarded(text.strip(_BLANKS))


def _split(source: list[str], separator: str, file: str) -> Sheet:
    reader = csv.reader(source, delimiter=separator, skipinitialspace=True, strict=True)
    lines: list[Line] = []
    row = 0
    while reader.line_num < len(source):
        checkpoint()
        row += 1
        first = reader.line_num + 1
        try:
            fields = next(reader)
        except csv.Error:
            alone = source[first - 1]
            if reader.line_num > first or alone.count('"') % 2 or _is_too_long(alone):
                return Sheet(file, lines, None, separator, _broken_row(file, row, first, alone))
            # Text after a closing quote is harmless while the row stays on one line.
            fields = next(csv.reader([alone], delimiter=separator, skipinitialspace=True))
        values = [field and clean(field) for field in fields]
        if any(values):
            lines.append(Line(row, first, values))
    return Sheet(file, lines, None, separator)


def _is_too_long(line: str) -> bool:
    return len(line) > csv.field_size_limit()


def _broken_row(file: str, row: int, line: int, text: str) -> Diagnostic:
    span = Span(file, line, 1, line, 2, f"A{row}")
    if _is_too_long(text):
        return error("tables.limit.cell", span, row=row, characters=csv.field_size_limit())
    return error("tables.bad-table.open_quote", span, row=row)
