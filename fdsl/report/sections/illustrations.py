"""A tree's diagram, structure function and charts. Text has none, so it never loads this."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Mapping
from typing import Literal

from fdsl.analysis.findings import Limit, tightness, upper_limits
from fdsl.analysis.results import Results, TreeResult, Uncertainty
from fdsl.analysis.structure_functions import tree_formulas
from fdsl.base.plots import Axis, Bar, Bars, Dashes, Line, Panel, Plot, Role, Rules
from fdsl.base.units import hourly
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.terms import Figure
from fdsl.report import diagram
from fdsl.report.document import Block, Chart, Diagram, Equations, Paragraph
from fdsl.report.logic_formulas import Printer
from fdsl.report.sections.voice import Voice

PAGE_EQUATIONS = 500
PAGE_TERMS = 60
_CLEARANCE = 1.05  # A line at the very end of an axis would be lost in the frame.
_RULES: dict[str, tuple[Role, Dashes]] = {
    **dict.fromkeys(("p05", "p95", "peak"), ("neutral", "dotted")),
    **dict.fromkeys(("p50", "average"), ("neutral", "dashed")),
    "mean": ("main", "solid"),
    "exact": ("contrast", "dash_dot"),
}


def illustrations(results: Results, tree: TreeResult, voice: Voice) -> dict[str, list[Block]]:
    """By the key of the section that they go in."""
    prefix = f"t{[*results.trees].index(tree.name) + 1}"
    sheets = diagram.sheets(
        results, tree.name, language=voice.language, digits=voice.digits, id_prefix=prefix
    )
    spread = tree.lead.uncertainty or (None if tree.lead.rates else tree.uncertainty)
    return {
        "diagram": [Diagram(tree.name, sheets)],
        "formulas": [] if tree.dynamic else [*_formulas(results, tree, voice)],
        "uncertainty": [_histogram(results, tree, spread, voice)] if spread else [],
        "curves": [_curve(results, tree, over, voice) for over in tree.curves],
    }


def _formulas(results: Results, tree: TreeResult, voice: Voice) -> Iterator[Block]:
    found = tree_formulas(results.model, tree, PAGE_EQUATIONS, PAGE_TERMS)
    printer = Printer(results.model, found, voice.language, translates=True)
    for remark, lines in printer.equations():
        yield Paragraph(voice.message(remark))
        yield Equations(lines, displayed=False)


def _histogram(results: Results, tree: TreeResult, spread: Uncertainty, voice: Voice) -> Chart:
    bins = spread.histogram or ((spread.mean, spread.mean, spread.samples),)
    over_time = tree.leading if spread is not tree.uncertainty else None
    low, high, exact = bins[0][0], bins[-1][1], None if over_time else tree.probability.exact
    marked = {key: getattr(spread, key) for key in ("p05", "p50", "p95", "mean")}
    if exact is not None:
        marked["exact"] = exact

    def is_drawn(figure: Figure) -> bool:
        if over_time or figure.kind.timed:
            return over_time is not None and figure.unsampled.text == over_time.text
        return figure.kind is DEFAULT_FIGURE or figure.kind.sampled

    limit = _limit(results, tree, is_drawn)
    title = voice.figure_title(over_time.text) if over_time else voice.on_page("chart.probability")
    if limit and _is_near(limit.value, low, high, spread.logarithmic):
        low, high = min(low, limit.value / _CLEARANCE), max(high, limit.value * _CLEARANCE)
    rules = _rules("x", marked, limit, voice)
    panel = Panel(
        Axis(title, spread.logarithmic, low, high),
        Axis(voice.on_page("chart.samples"), low=0, ticks="counts"),
        [Bars([Bar(left, right, 0, count) for left, right, count in bins]), *rules],
    )
    return Chart(Plot(f"{tree.name} · {voice.say('title.uncertainty')}", [panel]))


def _is_near(value: float, low: float, high: float, logarithmic: bool) -> bool:
    """Whether the bars keep a third of an axis that reaches the value."""
    if logarithmic:
        if min(value, low) <= 0:
            return False
        value, low, high = map(math.log, (value, low, high))
    return max(high, value) - min(low, value) <= 3 * (high - low)


def _curve(results: Results, tree: TreeResult, over: str, voice: Voice) -> Chart:
    curve = tree.curves[over]
    times, values = ([point[axis] for point in curve.points] for axis in (0, 1))
    limit = _limit(results, tree, lambda f: f.over == over and f.kind.on_curve)
    highest = _CLEARANCE * curve.peak if limit and limit.value > 4 * curve.peak else None
    rules = _rules("y", {"peak": curve.peak, "average": curve.average}, limit, voice)
    clock = results.model.lets[over]
    hours = clock.unit and hourly(clock.unit.dimension)
    panel = Panel(
        Axis(
            (clock.label or over) + (f" ({hours.text})" if hours else ""),
            low=0,
            high=max(times, default=0),
        ),
        Axis(voice.on_page("chart.probability"), low=0, high=highest),
        [Line(times, values), *rules],
    )
    return Chart(Plot(f"{tree.name} · {voice.say('title.curves')} · {over}", [panel]))


def _limit(results: Results, tree: TreeResult, wanted: Callable[[Figure], bool]) -> Limit | None:
    """Of the limits on these figures of the tree, the one with the least margin."""
    on_it = (each for each in upper_limits(results) if each.figure.gate == tree.name)
    return min((each for each in on_it if wanted(each.figure)), key=tightness, default=None)


def _rules(
    axis: Literal["x", "y"], marked: Mapping[str, float], limit: Limit | None, voice: Voice
) -> Iterator[Rules]:
    """A curve may rightly cross a limit on its average, so a limit names its figure."""
    for key, value in marked.items():
        shown = voice.beside(value, limit.value if limit else None).text
        yield Rules(axis, [value], f"{voice.on_page(f'mark.{key}')} {shown}", *_RULES[key])
    if limit:
        field = limit.figure.statistic or limit.figure.field
        figure = voice.on_page(f"mark.{field}") if field in _RULES else limit.figure.kind.title
        words = voice.on_page("mark.limit"), voice.given(limit.value).text
        label = " ".join((*words, voice.on_page("chart.limit_on", figure=figure)))
        yield Rules(axis, [limit.value], label, "contrast")
