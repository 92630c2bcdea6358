"""Checks a `claim` to the digits that it states."""

from __future__ import annotations

import math
from dataclasses import replace

from fdsl.analysis.results import (
    Bounds,
    ClaimResult,
)
from fdsl.analysis.statement_values import StatementValues, known
from fdsl.base.diagnostics import warning
from fdsl.base.numerals import COMPARED_DIGITS, significant
from fdsl.model.types import Claim
from fdsl.syntax.spelling import mantissa_and_exponent


def checked_claim(values: StatementValues, claim: Claim) -> ClaimResult:
    [bounds], long = values.sides(claim.term)
    computed, stated, unit = bounds, claim.stated, claim.unit
    values.warn_of_unknown("unnumbered.undecided.claim", claim.span, claim.term)
    if bounds and unit:  # Its digits are those of its own unit.
        bounds = Bounds(unit.from_hours(bounds.lower), unit.from_hours(bounds.upper))
    elif long:
        bounds = long[0].less()
    digits = _digits_stated(claim)
    holds: bool | None = None
    if bounds:
        low, high = _rounded(bounds.lower, digits), _rounded(bounds.upper, digits)
        holds = low == stated.value if low == high or not low <= stated.value <= high else None
    if bounds and holds is False:
        ends = (significant(end, min(digits + 2, 17)) for end in (bounds.lower, bounds.upper))
        right = " … ".join(dict.fromkeys(ends))
        found = warning(
            f"analysis.claim-differs.{'labelled' if claim.label else 'plain'}",
            stated.span,
            subject=claim.subject,
            name=claim.subject,
            label=claim.label,
            stated=claim.written,
            computed=unit.after(right) if unit else right,
        )
        values.figures.diagnostics.append(found)
    return replace(untested_claim(claim), computed=known(computed), holds=holds)


def untested_claim(claim: Claim) -> ClaimResult:
    return ClaimResult(
        label=claim.label,
        subject=claim.subject,
        stated=claim.value,
        written=claim.written,
        digits=_digits_stated(claim),
        computed=None,
        holds=None,
        because=claim.because,
        span=claim.span,
        unit=claim.unit,
    )


def _digits_stated(claim: Claim) -> int:
    mantissa, _ = mantissa_and_exponent(claim.stated.spelling)
    return max(len(mantissa.lstrip("+-").replace(".", "").lstrip("0")), 1)


def _rounded(value: float, digits: int) -> float:
    """Half up, in decimal: 0.00125 to two digits is 0.0013, though the float lies just below."""
    from decimal import ROUND_HALF_UP, Context, Decimal

    if not math.isfinite(value):
        return value
    noise_free = isinstance(value, float) and digits < COMPARED_DIGITS
    exact = Decimal(f"{value:.{COMPARED_DIGITS + 1}e}" if noise_free else repr(value))
    return float(Context(prec=digits, rounding=ROUND_HALF_UP).plus(exact))
