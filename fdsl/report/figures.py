"""Figures as the tables, the diagrams and the formulas all print them."""

from __future__ import annotations

from collections.abc import Mapping

from fdsl.analysis.results import Bounds
from fdsl.base import numerals


def setting(value: float | bool) -> str:
    """The value of a `let` or a house, as it would be typed."""
    return str(value).lower() if isinstance(value, bool) else numerals.shortest(value)


def settings(values: Mapping[str, float | bool]) -> list[str]:
    return [f"{name} = {setting(value)}" for name, value in values.items()]


def outwards(proven: Bounds, digits: int, unlike: float | None = None) -> tuple[str, str]:
    """Rounded outwards, so that what is printed is proven too, but never across `unlike`."""
    low = _directed(proven.lower, "ROUND_FLOOR", digits, unlike)
    return low, _directed(proven.upper, "ROUND_CEILING", digits, unlike)


def _directed(value: float, rounding: str, digits: int, unlike: float | None) -> str:
    from decimal import Context

    value = numerals.compared(value)
    for precision in range(digits, max(digits, numerals.COMPARED_DIGITS) + 1):
        shown = float(Context(prec=precision, rounding=rounding).create_decimal(repr(value)))
        if unlike is None or not min(shown, value) <= unlike <= max(shown, value) or shown == value:
            break
    return numerals.significant(shown, precision)
