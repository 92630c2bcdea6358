"""A strip as a small SVG that stands alone: it needs no style sheet."""

from __future__ import annotations

import math
from collections.abc import Iterable

from fdsl.base import numerals
from fdsl.report.charts.axes import Scale
from fdsl.report.document import Mark, MarkKind, Strip

_WIDTH, _INSET, _HEIGHT = 170, 14, 18
_LEAST_BAND = 5
_MOST_TICKS = 4
_INK, _MUTED, _RULE, _BAND, _RED = "#1f2933", "#58636f", "#d9dee4", "#b4cdea", "#b3261e"


def svg(strip: Strip) -> str:
    scale = _scale(strip)
    grid = "".join(f"M{scale(tick)} 5v8" for tick in _ticks(strip))
    rule = f'<path class="rule" d="M{scale.start} 9H{scale.end}{grid}" stroke="{_RULE}"/>'
    return _canvas("strip", _WIDTH, _HEIGHT, [rule, *(_drawn(x, scale) for x in strip.marks)])


def head(strip: Strip) -> str:
    """The values of the ticks, to stand above a column of strips."""
    scale = _scale(strip)
    labels = (f'<text x="{scale(x)}" y="10">{numerals.shortest(x)}</text>' for x in _ticks(strip))
    style = f'fill="{_MUTED}" font-size="10" font-weight="400" text-anchor="middle"'
    return _canvas("strip", _WIDTH, 13, [f"<g {style}>", *labels, "</g>"])


def key(kind: MarkKind) -> str:
    """A sample of a mark, for the legend."""
    mark = Mark(kind, 0, 1) if kind in ("band", "bounds", "whisker") else Mark(kind, 0.5)
    return _canvas("key", 22, _HEIGHT, [_drawn(mark, Scale(0, 1, 1, 21))])


def _scale(strip: Strip) -> Scale:
    return Scale(strip.low, strip.high, _INSET, _WIDTH - _INSET, logarithmic=True)


def _ticks(strip: Strip) -> list[float]:
    """Evenly spaced powers of ten, down from the top of the strip."""
    first, last = round(math.log10(strip.low)), round(math.log10(strip.high))
    powers = range(last, first - 1, -math.ceil((last - first + 1) / _MOST_TICKS))
    return [float(f"1e{power}") for power in reversed(powers)] if strip.has_ticks else []


def _drawn(mark: Mark, scale: Scale) -> str:
    at, to = scale(mark.at), scale(mark.at if mark.to is None else mark.to)
    if mark.kind == "point":
        return f'<circle class="point" cx="{at}" cy="9" r="3.5" fill="{_INK}"/>'
    spare = max(_LEAST_BAND - (to - at), 0) / 2
    outline, colour, weight = {
        **dict.fromkeys(("band", "bounds"), (f"M{at - spare:.1f} 9H{to + spare:.1f}", _BAND, 9)),
        "whisker": (f"M{at} 5v8m0-4H{to}m0-4v8", _INK, 1),
        "limit": (f"M{at} 0v18", _RED, 2.5),
        "limited": (f"M{at} 3l6 6-6 6-6-6z", _RED, 1),
    }[mark.kind]
    return f'<path class="{mark.kind}" d="{outline}" stroke="{colour}" stroke-width="{weight}"/>'


def _canvas(role: str, width: int, height: int, parts: Iterable[str]) -> str:
    body = "".join(parts)
    frame = f'viewBox="0 0 {width} {height}" fill="none" aria-hidden="true"'
    return f'<svg xmlns="http://www.w3.org/2000/svg" class="{role}" {frame}>{body}</svg>'
