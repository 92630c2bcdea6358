"""Columns that are not read, though their headers say that they could change a figure."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from fdsl.formats.tables.cells import BLANK_SIGNS, NO, Line
from fdsl.formats.tables.headers import folded, split_unit
from fdsl.formats.tables.table import Table

_TOPICS = {
    "quantity": r"count|copies|multiplicity|qpa|nooff|units|pieces|pcs|用量|冗余数"
    r"|(qty|quantity).*|.*qty|(no|num|number)of(units|items|parts|components)"
    r"|(单机|部件|元器件|装机)?(数量|[台件个套只]数)",
    # These count parts in a list of parts, but tests in a table of probabilities.
    "count": r"n|population|samples?(size)?|(no|num|number|count)(of|in|at).*"
    r"|.*((?<!ac)(?<!dis)count|quantity|units|items|pieces|pcs|数量|数目|[台件个套只品本]数)",
    "common_cause": r"(beta|β)(factor|因子)|(ccf|commoncause|共因).*",
    # In a failure-mode sheet, this is the probability of the effect.
    "beta": r"beta|β",
    "ratio": r"fmd|mode%|.*(ratio(?!n)|alpha|α|share|fraction|apportion|distribution"
    r"|频数比|比例|占比|百分比).*",
    "entry": r"(start(ing)?|begin|entry|entered|initial|prior|previous|(left)?truncat(ed|ion))"
    r"(age|time|hours|cycles|life|at)?|(age|time|hours)(at|on)(start|entry|installation)"
    r"|(初始|起始|入组|进入|已用|先前)(年龄|龄期|时间|寿命|小时数?)|左截断.*",
    "factor": r"multiplier|exponent|(correction|adjustment|scal(e|ing))factor"
    r"|(修正|调整)系数|倍[数率]",
}
_NONE = NO | {"0%", "none", "无"}
_DATE = re.compile(r"\d{1,4}[-/.年]\d{1,2}[-/.月]\d")
_ONES = {"1", "1.0", "100%"}


def columns_about(table: Table, lines: Sequence[Line], *topics: str) -> Iterator[tuple[int, str]]:
    """Each with its topic. One that is blank, or only multiplies by 1, would change nothing."""
    for column in table.free_columns():
        word = folded(split_unit(table.heading(column).text)[0])
        for topic in (each for each in topics if re.fullmatch(_TOPICS[each], word)):
            texts = {line.text(column).casefold() for line in lines} - BLANK_SIGNS - {"n/a"}
            texts -= _NONE if topic in ("common_cause", "beta", "entry") else _ONES
            texts = {text for text in texts if not _DATE.match(text)}
            if any(topic == "common_cause" or re.match(r"[x×.]?\d", text) for text in texts):
                yield column, topic
                break


def factors_of_events(table: Table, lines: Sequence[Line]) -> Iterator[tuple[int, str]]:
    """Those that count like parts, join them by a common cause, or multiply their values."""
    yield from columns_about(table, lines, "quantity", "common_cause", "factor")
    if "rate" not in table.request.arguments:
        yield from ((column, "common_cause") for column, _ in columns_about(table, lines, "beta"))
