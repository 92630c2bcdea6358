"""Numbers as they are printed and compared."""

from __future__ import annotations

import math
import sys

COMPARED_DIGITS = 12
_TYPED_DIGITS = 6
_LONGEST_COUNT = 10**21


def significant(value: float, digits: int = 3) -> str:
    """`6.76e-9`, `0.0134`, `2302`. Trailing zeros stay, so the precision shows.

    A whole number is printed whole, and a probability below 1 never reads as 1. What is undefined
    is a dash, which needs no translating.
    """
    if isinstance(value, float) and not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "—")
    if isinstance(value, int) and value > _LONGEST_COUNT:  # It may be past any float, too.
        from decimal import Decimal

        return f"{Decimal(value):.{digits - 1}e}".replace("e+", "e")
    if isinstance(value, int) or (value == int(value) and abs(value) < 1e6):
        return str(int(value))
    if 0.99 < value < 1:
        nines = -math.floor(math.log10(1 - value)) - 1
        return f"{value:.{min(max(digits, nines + 2), 16)}f}".rstrip("0")
    mantissa, exponent = f"{value:.{digits - 1}e}".split("e")
    if -2 <= int(exponent) < 6:
        return f"{value:.{max(digits - 1 - int(exponent), 0)}f}"
    return f"{mantissa}e{int(exponent)}"


def shortest(value: float) -> str:
    """An input as a person would type it: `2e-5`, `0.25`, `8760`, to 12 digits at most."""
    if not math.isfinite(value) or value == 0:
        return significant(value)
    mantissa, exponent = f"{value:.{COMPARED_DIGITS - 1}e}".split("e")
    if -2 <= int(exponent) < 9:
        return f"{value:.{COMPARED_DIGITS}g}"
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(exponent)}"


def compared(value: float) -> float:
    """The value at the digits that comparisons use, so that rounding noise decides nothing."""
    return float(f"{value:.{COMPARED_DIGITS - 1}e}") if isinstance(value, float) else value


def told_apart(value: float, other: float, digits: int = 3) -> str:
    """`value` with as many more digits as it takes not to look like `other`, if they differ.

    If they are equal, it has as many as it takes not to look different.
    """
    if compared(value) == compared(other) and float(f"{value:.{digits - 1}e}") != compared(value):
        return shortest(value)
    if compared(value) != compared(other) and math.isfinite(value - other):
        while digits < COMPARED_DIGITS and f"{value:.{digits - 1}e}" == f"{other:.{digits - 1}e}":
            digits += 1
    return significant(value, digits)


def beside(value: float, other: float | None, digits: int = 3) -> str:
    """A result that does not look like `other` unless it equals it."""
    if other is None or max(value, other) > sys.float_info.max:
        return significant(value, digits)
    if compared(value) == compared(other):
        return significant(compared(value), digits)
    return told_apart(value, other, digits)


def given(value: float, digits: int = 3, unlike: float | None = None) -> str:
    """An input to a sum: whole if it is short, else with one digit to spare."""
    if float(f"{value:.{_TYPED_DIGITS - 1}e}") == compared(value):
        return shortest(value)
    return beside(value, unlike, digits + 1)


def chance(value: float, digits: int = 3) -> str:
    """A probability. Above 0.9, the digits are those of its distance from 1."""
    if 0.9 < value < 1:
        return f"{value:.{min(16, digits - 1 - math.floor(math.log10(1 - value)))}f}"
    return significant(value, digits)


def signed(change: float, digits: int = 3) -> str:
    return f"{'+' if change > 0 else ''}{significant(change, digits)}"


def percentage(share: float, digits: int = 3) -> str:
    """It reads as 0% or 100% only when it is."""
    places, percent = max(digits - 2, 0), 100 * compared(share)
    text, step = f"{percent:.{places}f}", 10**-places
    if percent in (0, 100):
        return f"{abs(percent):.0f}%"
    if float(text) == 0:
        return f"<{step:.{places}f}%"
    return f">{100 - step:.{places}f}%" if float(text) == 100 and percent < 100 else f"{text}%"


def outwards(
    lower: float, upper: float, digits: int = 3, unlike: float | None = None
) -> tuple[str, str]:
    """Bounds rounded outwards, so that what is printed is proven too, but never across `unlike`."""
    low = _directed(lower, "ROUND_FLOOR", digits, unlike)
    return low, _directed(upper, "ROUND_CEILING", digits, unlike)


def _directed(value: float, rounding: str, digits: int, unlike: float | None) -> str:
    from decimal import Context

    value = compared(value)
    for precision in range(digits, max(digits, COMPARED_DIGITS) + 1):
        shown = float(Context(prec=precision, rounding=rounding).create_decimal(repr(value)))
        if unlike is None or not min(shown, value) <= unlike <= max(shown, value) or shown == value:
            break
    return significant(shown, precision)


def setting(value: float | bool) -> str:
    """The value of a `let` or a house, as it would be typed."""
    return str(value).lower() if isinstance(value, bool) else shortest(value)
