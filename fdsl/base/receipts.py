"""What was read from a table and what was left out, for a reviewer to hold against the original."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from fdsl.base.diagnostics import Span


class ColumnUse(NamedTuple):
    """`meaning` is a role, an argument's name, `unit`, or None for a column that was not read."""

    letter: str
    header: str
    meaning: str | None
    unit: str | None = None
    hidden: bool = False


class Omission(NamedTuple):
    """Neighbouring rows left out for one `reason`, with the first `text` that they hold."""

    cells: str
    reason: str
    text: str


class Receipt(NamedTuple):
    """One reading of a table, which the model asks for `at` a place. It `holds` events or shots."""

    file: str
    sheet: str | None
    at: Span
    holds: str
    cells: str
    header_row: int
    rows: tuple[int, ...]
    hidden_rows: tuple[int, ...]
    columns: tuple[ColumnUse, ...]
    left_out: tuple[Omission, ...]
    other_sheets: tuple[str, ...]


def runs(rows: Iterable[int]) -> list[str]:
    """Rising numbers in short: `2-5`, `7`."""
    ends: list[list[int]] = []
    for row in rows:
        if ends and row == ends[-1][1] + 1:
            ends[-1][1] = row
        else:
            ends.append([row, row])
    return [str(first) if first == last else f"{first}-{last}" for first, last in ends]
