"""A sweep as a table, and as a plot."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import cycle, groupby

from fdsl.analysis.results import Bounds
from fdsl.analysis.sweep import Point, Sweep
from fdsl.base import plots
from fdsl.base.units import Unit
from fdsl.base.wording import say, translate
from fdsl.report.document import Block, Column, Document, Line, Paragraph, Piece, Table
from fdsl.report.sections import requirements
from fdsl.report.sections.review_cells import settings
from fdsl.report.sections.voice import Voice

_Look = tuple[plots.Dashes, plots.Shape]
_AS_WRITTEN: _Look = ("solid", "circle")
_LOOKS: tuple[_Look, ...] = (
    ("dashed", "square"),
    ("dotted", "diamond"),
    ("dash_dot", "cross"),
    ("solid", "down"),
    ("dashed", "tick"),
)
_MOST_MARKED = 40
_LOGARITHMIC_FROM = 100


def with_unit(title: str, unit: Unit | None) -> str:
    return f"{title} ({unit.text})" if unit else title


def in_own_unit(value: float | None, unit: Unit | None) -> float | None:
    return unit.from_hours(value) if unit and value is not None else value


def sweep_table(found: Sweep, voice: Voice) -> Document:
    voice, dial, first = voice.about(found.model), found.dial, found.points[0]
    has_cases, is_judged = bool(found.model.variants), first.passes is not None

    def row(point: Point) -> list[Line]:
        cells: list[Line] = [voice.case(point.case, True)] * has_cases
        cells.append(voice.given(point.amount))
        for each in point.figures:
            limit = in_own_unit(_limit(point, each.text), each.unit)
            if each.bounds:
                ends = (
                    in_own_unit(end, each.unit) or 0.0
                    for end in (each.bounds.lower, each.bounds.upper)
                )
                cells.append(voice.bounds(Bounds(*ends), limit))
            else:
                cells.append(voice.beside(in_own_unit(each.value, each.unit), limit))
        return [*cells, *[_status(point, voice)] * is_judged]

    columns = [
        *[voice.column("case")] * has_cases,
        Column("value", with_unit(dial.name, dial.unit), numeric=True),
        *(Column("figure", with_unit(x.text, x.unit), numeric=True) for x in first.figures),
        *[voice.column("result")] * is_judged,
    ]
    blocks: list[Block] = [
        *settings(found.model, found.case, voice),
        Table(columns, [row(point) for point in found.points], "comparison"),
    ]
    if dial.uncertain:
        blocks.append(Paragraph(voice.message(say("what_if.scaled", name=dial.name))))
    return Document(translate(_title(found), voice.language), voice.language, blocks, excerpt=True)


def _title(found: Sweep) -> str:
    return say("what_if.title.sweep", model=found.model.name, name=found.dial.name)


def _status(point: Point, voice: Voice) -> Piece | str:
    worst = min(point.requirements, key=lambda each: each.holds, default=None)
    return requirements.status(worst, voice) if worst else ""


def _limit(point: Point, text: str) -> float | None:
    """That of the first requirement which has this figure as one side."""
    for each in point.requirements:
        left, _, right = each.text.partition(f" {each.comparison} ")
        if text in (left, right):
            return each.limit if text == left else each.value
    return None


def sweep_plot(found: Sweep) -> plots.Plot:
    """A panel for each figure, with a line for each case."""
    across = plots.Axis(with_unit(found.dial.name, found.dial.unit), found.logarithmic)
    panels = []
    for at, figure in enumerate(found.points[0].figures):
        series = list(_lines(found, at))
        values = [y for line in series for y in line.y if math.isfinite(y)]
        is_wide = bool(values) and 0 < _LOGARITHMIC_FROM * min(values) < max(values)
        title = with_unit(figure.label or figure.text, figure.unit)
        panels.append(plots.Panel(across, plots.Axis(title, is_wide), series))
    return plots.Plot(_title(found), panels)


def _lines(found: Sweep, at: int) -> Iterator[plots.Line]:
    figure, looks = found.points[0].figures[at], cycle(_LOOKS)
    limits: dict[tuple[float, ...], list[float]] = {}

    def plotted(value: float | None) -> float:
        return math.nan if value is None else in_own_unit(value, figure.unit) or 0.0

    for case, group in groupby(found.points, key=lambda point: point.case):
        points = sorted(group, key=lambda point: point.amount)
        x, y = [p.amount for p in points], [plotted(p.figures[at].value) for p in points]
        dashes, shape = _AS_WRITTEN if case is None else next(looks)
        label = case or (say("report.as_written") if found.model.variants else figure.text)
        role: plots.Role = "neutral" if case else "main"
        yield plots.Line(x, y, label, role, dashes, shape if len(x) <= _MOST_MARKED else None)
        if _limit(points[0], figure.text) is not None:
            limits[tuple(plotted(_limit(p, figure.text)) for p in points)] = x
    for count, (heights, x) in enumerate(limits.items()):
        yield plots.Line(x, heights, None if count else say("report.column.limit"), "contrast")
