"""Where a value stands along an axis, and which values get a tick."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from fdsl.base import numerals
from fdsl.base.plots import Axis

_SMALLEST, _LARGEST = 1e-300, 1e300
_MARGIN = 0.05
_FAR_OFF = 20  # In lengths of the axis. Renderers draw nothing of a path that goes too far.


class Scale(NamedTuple):
    """Values from `low` to `high`, drawn from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool = False

    def __call__(self, value: float) -> float:
        """A value that is off the scale stands at its end."""
        return self.place(min(max(value, self.low), self.high))

    def place(self, value: float) -> float:
        low, high = self.low, self.high
        if self.logarithmic:
            low, high = math.log10(low), math.log10(high)
            value = math.log10(value) if value > 0 else -math.inf
        fraction = (value - low) / (high - low) if high > low else 0.5
        fraction = min(max(fraction, -_FAR_OFF), _FAR_OFF)
        return round(self.start + fraction * (self.end - self.start), 1)

    def holds(self, value: float) -> bool:
        return self.low <= value <= self.high

    def ticks(self, most: int, whole: bool = False) -> list[float]:
        """Round values on the scale, about `most` of them or fewer."""
        if self.logarithmic and self.high > 9 * self.low:
            first, last = math.floor(math.log10(self.low)), math.ceil(math.log10(self.high))
            decades = math.log10(self.high) - math.log10(self.low)
            stride = math.ceil(decades / most)
            stride = stride if stride <= 3 else int(_round_step(stride))
            leads = (1, 2, 5) if 3 * decades <= most + 1 or decades < 2 else (1,)
            powers = range(first - first % stride, last + 1, stride)
            found = [float(f"{lead}e{power}") for power in powers for lead in leads]
        elif (rough := (self.high - self.low) / most) > max(_SMALLEST, 1e-11 * abs(self.high)):
            step = _round_step(max(rough, whole))
            steps = range(math.floor(self.low / step), math.ceil(self.high / step) + 1)
            found = [numerals.compared(index * step) for index in steps]
        else:
            return [self.low]
        return [*filter(self.holds, found)] or [self.low]


def _round_step(least: float) -> float:
    unit = 10.0 ** math.floor(math.log10(least))
    return next(lead * unit for lead in (1, 2, 5, 10, 20) if lead * unit >= least)


def scale_of(axis: Axis, values: Iterable[float], start: float, end: float) -> Scale:
    """An end that the axis leaves open lies a little beyond the values."""
    least = _SMALLEST if axis.logarithmic else -_LARGEST
    low, high = (x if x is not None and least <= x <= _LARGEST else None for x in axis[2:4])
    shown = [x for x in (*values, low, high) if x is not None and least <= x <= _LARGEST] or [1.0]
    first, last = min(shown) if low is None else low, max(shown) if high is None else high
    if first >= last:
        low = high = None
    if axis.logarithmic:
        factor = 10 ** (_MARGIN * (math.log10(last) - math.log10(first))) if first < last else 2
        first, last = max(first / factor, _SMALLEST), min(last * factor, _LARGEST)
    else:
        margin = _MARGIN * (last - first if first < last else abs(first) or 1)
        first, last = first - margin, last + margin
    first, last = first if low is None else low, last if high is None else high
    return Scale(first, last, start, end, axis.logarithmic)


def tick_labels(ticks: Sequence[float], logarithmic: bool) -> list[str]:
    """In one style, so that 0.005 does not stand as 5e-3 beside 0.01."""
    sizes = [abs(each) for each in ticks if each]
    if sizes and min(sizes) >= 1e-3 and max(sizes) < 1e7:
        plain = [f"{each:.{numerals.COMPARED_DIGITS}g}" for each in ticks]
        places = max(len(each.partition(".")[2]) for each in plain)
        return plain if logarithmic else [f"{x:.{places}f}" if x else "0" for x in ticks]
    return [numerals.shortest(each) for each in ticks]
