"""Tests a model's requirements, and checks its claims."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import chain

from fdsl.analysis.figure_rules import lacks_numbers, open_bounds, proven_bounds, value_of
from fdsl.analysis.figures import Figures
from fdsl.analysis.intervals import bounds_of, figures_in
from fdsl.analysis.near_one import Long, LongCalculator, comparable
from fdsl.analysis.results import (
    Bounds,
    ClaimResult,
    FigureResult,
    RequirementResult,
    Results,
    ShownResult,
)
from fdsl.base.diagnostics import Diagnostic, ModelError, Span, error, mistake, warning
from fdsl.base.numerals import COMPARED_DIGITS, significant, told_apart
from fdsl.compiler.overrides import in_case
from fdsl.laws.functions import COMPARISONS
from fdsl.model import terms
from fdsl.model.calculator import Calculator, outcomes_of, point_values
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.running_clock import following
from fdsl.model.types import Claim, Requirement, Shown
from fdsl.syntax.spelling import mantissa_and_exponent


class Judge:
    def __init__(self, figures: Figures) -> None:
        model = figures.model
        self.figures = figures
        read = partial(value_of, figures)
        self.calculator = Calculator(point_values(model), outcomes_of(model), figure=read)
        self._long = LongCalculator(figures, self.calculator, self._bounds)

    def _bounds(self, term: terms.Term) -> Bounds | None:
        """Without a cut-off, both bounds are the value."""
        if self.unknown_figures(term):
            return None
        if self.figures.options.cutoff is None and self._is_open(term):
            return bounds_of(term, self.calculator, self._whatever_the_order)
        if self.figures.options.cutoff is None:
            value = self.calculator.value(term)
            return Bounds(value, value)
        return bounds_of(term, self.calculator, partial(proven_bounds, self.figures))

    def _is_open(self, *sides: terms.Term) -> bool:
        return any(open_bounds(self.figures, each) for each in figures_in(*sides))

    def _whatever_the_order(self, figure: terms.Figure) -> Bounds:
        return open_bounds(self.figures, figure) or Bounds(*[self.calculator.value(figure)] * 2)

    def unknown_figures(self, *sides: terms.Term) -> list[terms.Figure]:
        """Those that rest on an event without a number."""
        return [each for each in figures_in(*sides) if lacks_numbers(self.figures, each)]

    def _warn_of_unknown(self, key: str, span: Span, *sides: terms.Term) -> bool:
        unknown = self.unknown_figures(*sides)
        for figure in unknown:
            if not figure.kind.own_field:
                self.figures.listed.setdefault(figure.gate, {})[figure.text] = FigureResult(None)
        for figure in unknown[:1]:
            gate = figure.gate
            event = self.figures.solver.unnumbered_under(gate)[0]
            self.figures.diagnostics.append(warning(key, span, name=gate, event=event))
        return bool(unknown)

    def _shown(self, plain: Bounds | None, long: Long) -> Bounds | None:
        """Without a cut-off there is a value, even where its last digits are lost."""
        is_open = self.figures.options.cutoff is None and long.lower != long.upper
        return plain if is_open else long.less()

    def requirement(self, requirement: Requirement) -> RequirementResult:
        read = figures_in(requirement.left, requirement.right)
        self._refuse_initiators(read)
        left, right = self._bounds(requirement.left), self._bounds(requirement.right)
        holds = left and right and _holds_throughout(requirement.comparison, left, right)
        if long := self._long.sides(requirement.left, requirement.right):
            holds = _holds_throughout(requirement.comparison, *comparable(*long))
            left, right = self._shown(left, long[0]), self._shown(right, long[1])
        self._warn_of_instants(read)
        sides = requirement.left, requirement.right
        if holds is None and not self._warn_of_unknown(
            "unnumbered.undecided.requirement", requirement.span, *sides
        ):
            cause = "digits" if self.figures.options.cutoff is None else "cutoff"
            found = warning(f"analysis.undecided.{cause}", requirement.span)
            if self._is_open(*sides):
                found = warning("dynamic.undecided", requirement.span)
            self.figures.diagnostics.append(found)
        value, limit = _known(left), _known(right)
        if holds and value == 0 and limit:
            self._warn_if_impossible(requirement.left)
        return replace(
            untested_requirement(requirement),
            value=value,
            limit=limit,
            holds=bool(holds),
            margin=_margin(value, requirement.comparison, limit),
            bounds=left if value is None else None,
        )

    def _warn_if_impossible(self, side: terms.Term) -> None:
        """A case may well switch a hazard off, but the model as written should not."""
        as_written = not self.figures.model.overrides and self.figures.options.cutoff is None
        if not (as_written and isinstance(side, terms.Figure) and side.kind is DEFAULT_FIGURE):
            return
        if not self.figures.solver.can_occur(side.gate):
            found = warning("analysis.cannot-occur", side.span, subject=side.gate, name=side.gate)
            self.figures.diagnostics.append(found)

    def _refuse_initiators(self, read: list[terms.Figure]) -> None:
        """An initiator has no probability, so its cut sets would count as 0."""
        for figure in read:
            if figure.kind.probability and self.figures.has_initiator(figure.gate):
                key, gate = "analysis.undefined-result.initiator", figure.gate
                raise mistake(key, figure.span, subject=gate, gate=gate)

    def _warn_of_instants(self, read: list[terms.Figure]) -> None:
        """A periodic test is seen at one instant, unless the figure follows its own time."""
        for figure in read:
            clocks = [] if figure.kind.structural else self.figures.clocks(figure.gate)
            key, time = "instant", next((name for names in clocks for name in names), "mission")
            key = "frequency" if figure.field == "frequency" else key
            if figure.over is not None:
                running = following(self.figures.model, figure.over, chain(*clocks)).keys()
                clocks = [names for names in clocks if running.isdisjoint(names)]
                key, time = "stopped_clock", figure.over
            if clocks:
                gate, key = figure.gate, f"analysis.one-instant.{key}"
                found = warning(key, figure.span, subject=gate, name=gate, time=time)
                self.figures.diagnostics.append(found)

    def shown(self, shown: Shown) -> ShownResult:
        """Where the arithmetic is undefined, as in 1 / 0, the rest of the report still stands."""
        read, unknown = figures_in(shown.term), uncomputed(shown)
        self._refuse_initiators(read)
        for figure in read:
            self._bounds(figure)
        if self._warn_of_unknown("unnumbered.undecided.show", shown.span, shown.term):
            return unknown
        try:
            bounds = self._bounds(shown.term)
            if long := self._long.sides(shown.term):
                bounds = self._shown(bounds, long[0])
        except ModelError as fault:
            cause = fault.diagnostics[0].message
            found = warning("analysis.undecided.show", shown.span, cause=cause)
            self.figures.diagnostics.append(found)
            return unknown
        value = _known(bounds)
        return replace(unknown, value=value, bounds=bounds if value is None else None)

    def claim(self, claim: Claim) -> ClaimResult:
        bounds, stated, unit = self._bounds(claim.term), claim.stated, claim.unit
        computed = bounds
        self._warn_of_unknown("unnumbered.undecided.claim", claim.span, claim.term)
        if bounds and unit:  # Its digits are those of its own unit.
            bounds = Bounds(unit.from_hours(bounds.lower), unit.from_hours(bounds.upper))
        elif long := self._long.sides(claim.term):
            computed, bounds = self._shown(bounds, long[0]), long[0].less()
        digits = _digits_stated(claim)
        holds: bool | None = None
        if bounds:
            low, high = rounded(bounds.lower, digits), rounded(bounds.upper, digits)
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
            self.figures.diagnostics.append(found)
        return replace(untested_claim(claim), computed=_known(computed), holds=holds)


def untested_requirement(requirement: Requirement) -> RequirementResult:
    read = figures_in(requirement.left, requirement.right)
    return RequirementResult(
        label=requirement.label,
        text=requirement.text,
        value=None,
        comparison=requirement.comparison,
        limit=None,
        holds=False,
        margin=None,
        subjects=tuple(dict.fromkeys(figure.gate for figure in read)),
        figures=tuple(dict.fromkeys(f"{figure.gate}.{figure.field}" for figure in read)),
        because=requirement.because,
        span=requirement.span,
        unit=requirement.unit,
    )


def uncomputed(shown: Shown) -> ShownResult:
    return ShownResult(shown.label, shown.text, shown.because, shown.span, shown.unit)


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


def failures(results: Results) -> Iterator[Diagnostic]:
    """Each failed requirement as a message at its line. One left untested has not failed."""
    left = [each for each in results.unfinished if each.kind == "requirement"]
    untested = {(each.case or results.case, each.name) for each in left}
    in_cases = [(name, each) for name, case in results.cases.items() for each in case.requirements]
    for case, each in (*((results.case, each) for each in results.requirements), *in_cases):
        if not each.holds and (case, each.text) not in untested:
            found = error(
                "analysis.requirement-failed",
                each.span,
                hint=each.label,
                text=each.text,
                value=_failing_value(each),
            )
            yield found if case is None else in_case(case, found)


def _failing_value(result: RequirementResult) -> str:
    """In the unit that the requirement is written in."""
    value, limit, unit = result.value, result.limit or 0, result.unit
    if value is None:
        return "?"
    if unit is None:
        return told_apart(value, limit)
    return unit.after(told_apart(unit.from_hours(value), unit.from_hours(limit)))


def rounded(value: float, digits: int) -> float:
    """Half up, in decimal: 0.00125 to two digits is 0.0013, though the float lies just below."""
    from decimal import ROUND_HALF_UP, Context, Decimal

    if not math.isfinite(value):
        return value
    noise_free = isinstance(value, float) and digits < COMPARED_DIGITS
    exact = Decimal(f"{value:.{COMPARED_DIGITS + 1}e}" if noise_free else repr(value))
    return float(Context(prec=digits, rounding=ROUND_HALF_UP).plus(exact))


def _known(bounds: Bounds | None) -> float | None:
    return bounds.lower if bounds and bounds.lower == bounds.upper else None


def _holds_throughout(comparison: str, left: Bounds, right: Bounds) -> bool | None:
    """None when the bounds leave it open."""
    test = COMPARISONS[comparison]
    verdicts = {bool(test(left.lower, right.upper)), bool(test(left.upper, right.lower))}
    crosses = left.lower < right.upper and left.upper > right.lower
    are_points = all(COMPARISONS["=="](side.lower, side.upper) for side in (left, right))
    if comparison in ("==", "!=") and crosses and not are_points:
        return None
    return verdicts.pop() if len(verdicts) == 1 else None


def _margin(value: float | None, comparison: str, limit: float | None) -> float | None:
    if value is None or limit is None or comparison in ("==", "!="):
        return None
    larger, smaller = (limit, value) if comparison.startswith("<") else (value, limit)
    if smaller < 0 or larger < 0 or larger == smaller in (0, math.inf):
        return None
    return larger / smaller if smaller else math.inf
