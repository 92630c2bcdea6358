"""The columns that give an event of a table its test record, in place of a value."""

from __future__ import annotations

from fdsl.formats.tables.cells import BLANK_SIGNS, Line
from fdsl.formats.tables.table import Table

RECORD_LAW = "observed"
RECORD_ROLES = {
    "trials": ("demands", "tests", "numberoftrials", "试验数", "试验次数", "试验数量", "样本量"),
    "failures": ("numberfailed", "numberoffailures", "失效数", "失效次数", "故障数", "故障次数"),
    "exposure": ("累计时间", "累计工作时间", "累计试验时间"),
}


def record_columns(table: Table) -> dict[str, list[int]]:
    """By the argument that they give. Without `failures`, the others are the colleague's own."""
    found = table.header.candidates
    return {role: found[role] for role in RECORD_ROLES if role in found and "failures" in found}


def has_record(line: Line, columns: dict[str, list[int]]) -> bool:
    return any(line.text(n) not in BLANK_SIGNS for each in columns.values() for n in each)
