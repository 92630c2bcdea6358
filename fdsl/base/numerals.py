"""Numbers as they are printed and compared."""

from __future__ import annotations

import math

COMPARED_DIGITS = 12


def significant(value: float, digits: int = 3) -> str:
    """`6.76e-9`, `0.0134`, `2302`. Trailing zeros stay, so the precision shows.

    A whole number is printed whole, and a probability below 1 never reads as 1.
    """
    if isinstance(value, float) and not math.isfinite(value):
        return {math.inf: "∞", -math.inf: "-∞"}.get(value, "undefined")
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
