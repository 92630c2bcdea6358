"""Axes, and the small logarithmic strips that show where a number lies."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from markupsafe import Markup

from fdsl.analysis.results import Results, TreeResult
from fdsl.base import numerals
from fdsl.handbook import Mode
from fdsl.report.sections.verdict import tightest_limits

_WIDTH, _INSET = 170, 14
_LEAST_BAND = 5


class Axis(NamedTuple):
    """Values from `low` to `high`, drawn from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool = False

    def __call__(self, value: float) -> float:
        low, high, value = self.low, self.high, min(max(value, self.low), self.high)
        if self.logarithmic:
            low, high, value = math.log10(low), math.log10(high), math.log10(value)
        fraction = (value - low) / (high - low) if high > low else 0.5
        return round(self.start + fraction * (self.end - self.start), 1)

    def ticks(self, most: int) -> list[float]:
        """Round values on the axis, about `most` of them or fewer."""
        if self.logarithmic and self.high > 9 * self.low:
            first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
            stride = math.ceil((last - first + 1) / most)
            leads = (1, 2, 5) if 3 * (last - first) <= most + 3 else (1,)
            powers = range(last, first - 1, -stride)
            found = sorted(float(f"{lead}e{power}") for power in powers for lead in leads)
        elif (rough := (self.high - self.low) / most) > max(1e-300, 1e-11 * abs(self.high)):
            unit = 10.0 ** math.floor(math.log10(rough))
            step = next(lead * unit for lead in (1, 2, 5, 10, 20) if lead * unit >= rough)
            steps = range(math.floor(self.low / step), math.ceil(self.high / step) + 1)
            found = [numerals.compared(index * step) for index in steps]
        else:
            return [self.low]
        return [value for value in found if self.low <= value <= self.high]


def _decades(values: Iterable[float]) -> Axis:
    """Whole decades that hold every positive value. Zero is drawn at the left end."""
    positive = [value for value in values if 1e-300 < value < 1e300] or [1.0]
    first, last = math.floor(math.log10(min(positive))), math.ceil(math.log10(max(positive)))
    return Axis(
        float(f"1e{min(first, last - 1)}"), float(f"1e{last}"), _INSET, _WIDTH - _INSET, True
    )


def _strip(marks: Iterable[str], height: int = 18) -> Markup:
    size = f'viewBox="0 0 {_WIDTH} {height}" aria-hidden="true"'
    return Markup(f'<svg class="strip" {size}>{"".join(marks)}</svg>')


def _band(axis: Axis, low: float, high: float) -> str:
    spare = max(_LEAST_BAND - (axis(high) - axis(low)), 0) / 2
    return f'<path class="band" d="M{axis(low) - spare:.1f} 9H{axis(high) + spare:.1f}"/>'


def _point(axis: Axis, value: float) -> str:
    return f'<circle class="point" cx="{axis(value)}" cy="9" r="3.5"/>'


def _labels(axis: Axis, values: Iterable[float], y: int) -> Iterator[str]:
    for value in values:
        yield f'<text x="{axis(value)}" y="{y}">{numerals.shortest(value)}</text>'


def p1_strip(mode: Mode, p1: float) -> Markup:
    """P1's place in the handbook's range."""
    drawn = p1 if p1 > 0 else mode.low / 10
    axis = Axis(min(mode.low, drawn), max(mode.high, drawn), _INSET, _WIDTH - _INSET, True)
    line = f'<path class="rule" d="M{axis.start} 9H{axis.end}"/>'
    return _strip([line, _band(axis, mode.low, mode.high), _point(axis, p1)])


class TopEventScale:
    """One axis for every top event, so that they can be compared down the table."""

    def __init__(self, results: Results) -> None:
        self.trees = results.trees
        limits = {key: each for key, each in tightest_limits(results).items() if key in self.trees}
        self.limits = {name: each.value for name, each in limits.items()}
        self.other_figures = {
            name: each.reached
            for name, each in limits.items()
            if each.figure.field != "exact" and each.reached is not None
        }
        shown = (value for tree in self.trees.values() for value in self._values(tree))
        self.axis = _decades(shown)

    def _values(self, tree: TreeResult) -> Iterator[float]:
        yield from (tree.probability.exact or 0, self.limits.get(tree.name, 0))
        yield self.other_figures.get(tree.name, 0)
        yield from (*(_band_of(tree) or ()), *(_whisker_of(tree) or ()))

    def head(self) -> Markup:
        return _strip(_labels(self.axis, self._ticks(), 10), height=13)

    def _ticks(self) -> list[float]:
        return [each for each in self.axis.ticks(4) if f"{each:e}".startswith("1")]

    def strip(self, name: str) -> Markup:
        axis, tree = self.axis, self.trees[name]
        grid = "".join(f"M{axis(tick)} 5v8" for tick in self._ticks())
        marks = [f'<path class="rule" d="M{axis.start} 9H{axis.end}{grid}"/>']
        if band := _band_of(tree):
            marks.append(_band(axis, *band))
        if whisker := _whisker_of(tree):
            low, high = axis(whisker[0]), axis(whisker[1])
            marks.append(f'<path class="whisker" d="M{low} 5v8m0-4H{high}m0-4v8"/>')
        if name in self.limits:
            marks.append(f'<path class="limit" d="M{axis(self.limits[name])} 0v18"/>')
        if name in self.other_figures:
            at = axis(self.other_figures[name])
            marks.append(f'<path class="limited" d="M{at} 3l6 6-6 6-6-6z"/>')
        if tree.probability.exact is not None:
            marks.append(_point(axis, tree.probability.exact))
        return _strip(marks)

    def marks_used(self) -> list[str]:
        trees = self.trees.values()
        used = {
            "point": any(tree.probability.exact is not None for tree in trees),
            "band": any(tree.range and not tree.probability.bounds for tree in trees),
            "bounds": any(tree.probability.bounds for tree in trees),
            "whisker": any(tree.uncertainty for tree in trees),
            "limit": bool(self.limits),
            "limited": bool(self.other_figures),
        }
        return [mark for mark, is_used in used.items() if is_used]


def _band_of(tree: TreeResult) -> tuple[float, float] | None:
    if bounds := tree.probability.bounds:
        return bounds.lower, bounds.upper
    return (tree.range.low, tree.range.high) if tree.range else None


def _whisker_of(tree: TreeResult) -> tuple[float, float] | None:
    return (tree.uncertainty.p05, tree.uncertainty.p95) if tree.uncertainty else None
