"""The safety integrity levels of IEC 61508-1, tables 2 and 3, as bands of a figure."""

from __future__ import annotations

from fdsl.base.numerals import compared

LEVELS = (1, 2, 3, 4)
# Level n ends this many decades below 10⁻ⁿ. A frequency is per hour.
_FURTHER_DECADES = {"average": 0, "frequency": 4}


def has_bands(figure: str) -> bool:
    return figure in _FURTHER_DECADES


def upper_end(figure: str, level: int) -> float:
    """The figure must be below this."""
    return float(f"1e-{level + _FURTHER_DECADES[figure]}")


def band(figure: str, value: float) -> int:
    """The highest level whose target the value meets, or 0."""
    return sum(compared(value) < upper_end(figure, level) for level in LEVELS)
