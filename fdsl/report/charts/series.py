"""Each kind of series as SVG. They differ by dash and shape too, for black-and-white print."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from itertools import groupby
from typing import Literal, assert_never

from fdsl.base.plots import Band, Bar, Bars, Dashes, Line, Marks, Role, Rules, Series, Shape, Values
from fdsl.report.charts.axes import Scale
from fdsl.report.drawing.markup import INK

GREY = "#6b7580"
KEY_WIDTH = 26
MOST_MARKS = 2000  # More are a smear, and megabytes of the page.
PAINTED_IN_ORDER = (Band, Bars, Line, Rules, Marks)

_COLOURS: dict[Role, str] = {
    "main": "#1d5fa8",
    "contrast": "#b3401e",
    "neutral": INK,
    "faint": GREY,
}
_SHADE, _BAR = "#d6e4f3", "#9dbde3"
_DASHES: dict[Dashes, str] = {
    "solid": "",
    "dashed": ' stroke-dasharray="6 3"',
    "dotted": ' stroke-dasharray="1.5 2.5"',
    "dash_dot": ' stroke-dasharray="8 2.5 1.5 2.5"',
}
# About the point, with a radius `r` and a diameter `d`.
_SHAPES: dict[Shape, str] = {
    "circle": "m-{r} 0a{r} {r} 0 0 0 {d} 0a{r} {r} 0 0 0-{d} 0z",
    "square": "m-{r}-{r}h{d}v{d}h-{d}z",
    "diamond": "m0-{r}l{r} {r}l-{r} {r}l-{r}-{r}z",
    "down": "m-{r}-{r}h{d}l-{r} {d}z",
    "cross": "m-{r}-{r}l{d} {d}m0-{d}l-{d} {d}",
    "tick": "m0-{d}v{d}v{d}",
}
_RADIUS = 3.0
_Point = tuple[float, float]


def extent(series: Series, axis: Literal["x", "y"]) -> Iterable[float]:
    """The values that an axis must hold to show all of the series."""
    match series:
        case Line() | Marks():
            return series.x if axis == "x" else series.y
        case Band():
            return series.x if axis == "x" else (*series.lower, *series.upper)
        case Bars():
            return (each for bar in series.bars for each in (bar[:2] if axis == "x" else bar[2:]))
        case Rules():
            return series.values if axis == series.axis else ()
    assert_never(series)


def painted(series: Series, x: Scale, y: Scale) -> str:
    """Nothing, if the series has nothing to show."""
    match series:
        case Line():
            stretches = _stretches(series.x, series.y, x, y)
            line = _stroked("".join(f"M{_through(each)}" for each in stretches), series)
            if series.shape:
                line += painted(Marks(series.x, series.y, None, series.role, series.shape), x, y)
            return line
        case Marks():
            return _marks(series, x, y)
        case Band():
            edges = (_stretches(series.x, each, x, y) for each in (series.lower, series.upper))
            lower, upper = ([point for stretch in edge for point in stretch] for edge in edges)
            outline = f"M{_through(lower + upper[::-1])}z" if lower and upper else ""
            return _path(outline, f'fill="{_SHADE}" stroke="none"')
        case Bars():
            return _bars(series, x, y)
        case Rules(axis="x"):
            places = [x(each) for each in series.values if x.holds(each)]
            return _stroked("".join(f"M{at:g} {y.start:g}V{y.end:g}" for at in places), series)
        case Rules():
            places = [y(each) for each in series.values if y.holds(each)]
            return _stroked("".join(f"M{x.start:g} {at:g}H{x.end:g}" for at in places), series)
    assert_never(series)


def key(series: Series, left: float, middle: float) -> str:
    """A sample of the series, for the legend."""
    x, y = Scale(0, 1, left, left + KEY_WIDTH), Scale(0, 1, middle + 5, middle - 5)
    match series:
        case Line():
            line = series._replace(x=(0, 1), y=(0.5, 0.5), shape=None)
            mark = Marks((0.5,), (0.5,), None, series.role, series.shape) if series.shape else None
            return painted(line, x, y) + (painted(mark, x, y) if mark else "")
        case Marks():
            return painted(series._replace(x=(0.5,), y=(0.5,), weights=None), x, y)
        case Band():
            return painted(Band((0, 1), (0, 0), (1, 1)), x, y)
        case Bars():
            return painted(series._replace(bars=[Bar(0, 1, 0, 1)]), x, y)
        case Rules():
            return painted(series._replace(axis="y", values=(0.5,)), x, y)
    assert_never(series)


def _path(outline: str, style: str) -> str:
    return f'<path d="{outline}" {style}/>' if outline else ""


def _stroked(outline: str, series: Line | Rules) -> str:
    weight = 0.9 if series.role == "faint" else 2 if series.dashes == "solid" else 1.4
    style = f'fill="none" stroke="{_COLOURS[series.role]}" stroke-width="{weight}"'
    return _path(outline, style + _DASHES[series.dashes])


def _through(points: Iterable[_Point]) -> str:
    return " ".join(f"{across:g},{up:g}" for across, up in points)


def _stretches(across: Values, up: Values, x: Scale, y: Scale) -> Iterator[list[_Point]]:
    """The places of the points, parted wherever one is not finite."""
    points = zip(across, up, strict=True)
    for is_finite, stretch in groupby(points, key=lambda point: all(map(math.isfinite, point))):
        if is_finite:
            yield [*_thinned((x.place(a), y.place(b)) for a, b in stretch)]


def _thinned(points: Iterable[_Point]) -> Iterator[_Point]:
    """At most the first, lowest, highest and last point of each pixel: no peak is lost."""
    for _, column in groupby(points, key=lambda point: int(point[0])):
        within = [*column]
        heights = [up for _, up in within]
        kept = {0, heights.index(min(heights)), heights.index(max(heights)), len(within) - 1}
        yield from (within[index] for index in sorted(kept))


def _marks(marks: Marks, x: Scale, y: Scale) -> str:
    radii = [_RADIUS * (1.35 if marks.shape == "diamond" else 1)] * len(marks.x)
    if marks.weights is not None:
        heaviest = max(4, *marks.weights, 0)
        radii = [round(math.sqrt(3.5 + 15 * each / heaviest), 1) for each in marks.weights]
    points = zip(marks.x, marks.y, radii, strict=True)
    shown = [*dict.fromkeys((x(a), y(b), r) for a, b, r in points if x.holds(a) and y.holds(b))]
    outline = "".join(
        f"M{across:g} {up:g}" + _SHAPES[marks.shape].format(r=f"{r:g}", d=f"{2 * r:g}")
        for across, up, r in shown[:: 1 + len(shown) // MOST_MARKS]
    )
    colour, weight = _COLOURS[marks.role], 2 if marks.shape == "cross" else 1.2
    fill = "#fff" if marks.hollow else colour
    return _path(outline, f'fill="{fill}" stroke="{colour}" stroke-width="{weight}"')


def _bars(bars: Bars, x: Scale, y: Scale) -> str:
    finite = (bar for bar in bars.bars if all(map(math.isfinite, bar)))
    seen = (bar for bar in finite if bar.bottom != bar.top and (bar.left or bar.right))
    outlines = dict.fromkeys(
        f"M{x(left):g} {y(bottom):g}V{y(top):g}h{max(x(right) - x(left), 2):g}V{y(bottom):g}z"
        for left, right, bottom, top in seen
    )
    colour = _COLOURS[bars.role]
    style = f'fill="{_BAR if bars.role == "main" else colour}" stroke="#fff" stroke-width="0.6"'
    return _path("".join(outlines), f'fill="#fff" stroke="{colour}"' if bars.hollow else style)
