"""The small logarithmic strips that show where a number lies."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, get_args

from fdsl.analysis.findings import Limit
from fdsl.analysis.results import TreeResult
from fdsl.report.document import Mark, MarkKind, Strip, Strips
from fdsl.report.sections.voice import Voice

if TYPE_CHECKING:
    from fdsl.handbook import Mode


def p1_strip(mode: Mode, p1: float) -> Strip:
    """P1's place in the handbook's range."""
    drawn = p1 if p1 > 0 else mode.low / 10
    marks = [Mark("band", mode.low, mode.high), Mark("point", p1)]
    return Strip(min(mode.low, drawn), max(mode.high, drawn), marks)


def top_event_strips(
    trees: Sequence[TreeResult], limits: Mapping[str, Limit], voice: Voice
) -> Strips:
    """Whole decades that hold every top event, so that they can be compared down the table."""
    rows = [[*_marks(tree, limits.get(tree.name))] for tree in trees]
    marks = [mark for row in rows for mark in row]
    values = [x for mark in marks for x in (mark.at, mark.to) if x and 1e-300 < x < 1e300] or [1.0]
    first, last = math.floor(math.log10(min(values))), math.ceil(math.log10(max(values)))
    low, high = float(f"1e{min(first, last - 1)}"), float(f"1e{last}")
    used = {mark.kind for mark in marks}
    return Strips(
        voice.say("column.scale"),
        [Strip(low, high, row, has_ticks=True) for row in rows],
        {kind: voice.on_page(f"mark.{kind}") for kind in get_args(MarkKind) if kind in used},
    )


def _marks(tree: TreeResult, limit: Limit | None) -> Iterator[Mark]:
    if bounds := tree.probability.bounds:
        yield Mark("bounds", bounds.lower, bounds.upper)
    elif tree.range and not tree.leading:
        yield Mark("band", tree.range.low, tree.range.high)
    lead = tree.lead
    if lead.uncertainty:
        yield Mark("whisker", lead.uncertainty.p05, lead.uncertainty.p95)
    if limit:
        yield Mark("limit", limit.value)
        if not limit.is_on_the_lead_of(tree) and limit.reached is not None:
            yield Mark("limited", limit.reached)
    if lead.value is not None:
        yield Mark("point", lead.value)
