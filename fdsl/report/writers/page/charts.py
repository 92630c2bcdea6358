"""The histogram and the curve over time, as SVG that the page's style sheet colours."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from html import escape
from itertools import groupby
from typing import NamedTuple

from markupsafe import Markup

from fdsl.analysis.results import Curve, Uncertainty
from fdsl.base import numerals
from fdsl.report.writers.page.scales import Axis

_WIDTH, _HEIGHT = 680, 250
_LEFT, _RIGHT, _TOP, _BOTTOM = 76, 650, 12, 206


class Chart(NamedTuple):
    """`keys` pair the class of each mark drawn with the value that it stands for."""

    svg: Markup
    keys: list[tuple[str, float]]


def histogram(
    spread: Uncertainty, point: float | None, limit: float | None, titles: tuple[str, str]
) -> Chart:
    bins = spread.histogram or ((spread.mean, spread.mean, spread.samples),)
    x = Axis(bins[0][0], bins[-1][1], _LEFT, _RIGHT, spread.logarithmic)
    y = Axis(0, 1.05 * max(count for _, _, count in bins), _BOTTOM, _TOP)
    bars = "".join(
        f"M{x(left)} {_BOTTOM}V{y(count)}h{max(x(right) - x(left), 2):.1f}V{_BOTTOM}z"
        for left, right, count in bins
        if count
    )
    wanted = [("p05", spread.p05), ("p50", spread.p50), ("p95", spread.p95), ("mean", spread.mean)]
    keys = wanted + [
        (mark, value)
        for mark, value in (("exact", point), ("limit", limit))
        if value is not None and x.low <= value <= x.high
    ]
    marks = [f'<path class="{mark}" d="M{x(value)} {_TOP}V{_BOTTOM}"/>' for mark, value in keys]
    return Chart(_framed(x, y, titles, [f'<path class="bars" d="{bars}"/>', *marks]), keys)


def curve(found: Curve, limit: float | None, titles: tuple[str, str]) -> Chart:
    keys = [("peak", found.peak), ("average", found.average)]
    if limit is not None and 0 < limit <= 4 * found.peak:
        keys.append(("limit", limit))
    times = [time for time, _ in found.points]
    x = Axis(min(times, default=0), max(times, default=0), _LEFT, _RIGHT)
    y = Axis(0, 1.08 * max(value for _, value in keys) or 1, _BOTTOM, _TOP)
    line = " ".join(f"{across},{up}" for across, up in _thinned(found.points, x, y))
    marks = [f'<polyline class="line" points="{line}"/>']
    marks += [f'<path class="{mark}" d="M{_LEFT} {y(value)}H{_RIGHT}"/>' for mark, value in keys]
    return Chart(_framed(x, y, titles, marks), keys)


def _thinned(
    points: Sequence[tuple[float, float]], x: Axis, y: Axis
) -> Iterator[tuple[float, float]]:
    """At most the first, lowest, highest and last point of each pixel: no peak is lost."""
    drawn = ((x(time), y(value)) for time, value in points)
    for _, column in groupby(drawn, key=lambda point: int(point[0])):
        within = [*column]
        heights = [up for _, up in within]
        kept = {0, heights.index(min(heights)), heights.index(max(heights)), len(within) - 1}
        yield from (within[index] for index in sorted(kept))


def _framed(x: Axis, y: Axis, titles: tuple[str, str], marks: Iterable[str]) -> Markup:
    across, up = map(escape, titles)
    parts = []
    for tick in y.ticks(5):
        parts.append(f'<path class="grid" d="M{_LEFT} {y(tick)}H{_RIGHT}"/>')
        parts.append(_text("end", _LEFT - 7, y(tick) + 4, numerals.shortest(tick)))
    for tick in x.ticks(8):
        parts.append(f'<path class="axis" d="M{x(tick)} {_BOTTOM}v5"/>')
        parts.append(_text("middle", x(tick), _BOTTOM + 18, numerals.shortest(tick)))
    parts += [*marks, f'<path class="axis" d="M{_LEFT} {_TOP}V{_BOTTOM}H{_RIGHT}"/>']
    parts.append(_text("middle", (_LEFT + _RIGHT) / 2, _HEIGHT - 6, across))
    parts.append(f'<g transform="rotate(-90)">{_text("middle", -(_TOP + _BOTTOM) / 2, 13, up)}</g>')
    size = f'viewBox="0 0 {_WIDTH} {_HEIGHT}" role="img" aria-label="{up} / {across}"'
    return Markup(f'<svg class="chart" {size}>{"".join(parts)}</svg>')


def _text(align: str, x: float, y: float, words: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" text-anchor="{align}">{words}</text>'
