"""Tests a model's requirements."""

from __future__ import annotations

import math
from dataclasses import replace

from fdsl.analysis.figures import Figures
from fdsl.analysis.near_one import comparable
from fdsl.analysis.requirement_doubts import endless_means, impossible_gate, single_instants
from fdsl.analysis.results import (
    Bounds,
    RequirementResult,
)
from fdsl.analysis.statement_values import StatementValues, known
from fdsl.base.diagnostics import warning
from fdsl.laws.functions import COMPARISONS
from fdsl.model.terms import figures_in
from fdsl.model.types import Requirement


class Judge:
    def __init__(self, figures: Figures) -> None:
        self.figures, self.values = figures, StatementValues(figures)

    def requirement(self, requirement: Requirement) -> RequirementResult:
        values, sides = self.values, (requirement.left, requirement.right)
        read = figures_in(*sides)
        values.refuse_initiators(read)
        (left, right), long = values.sides(*sides)
        holds = left and right and _holds_throughout(requirement.comparison, left, right)
        if long:
            holds = _holds_throughout(requirement.comparison, *comparable(*long))
        self.figures.diagnostics += [*single_instants(self.figures, read)]
        if holds:
            self.figures.diagnostics += [*endless_means(self.figures, read)]
        if holds is None:
            self._warn_of_undecided(requirement)
        value, limit = known(left), known(right)
        if holds and value == 0 and limit:
            self.figures.diagnostics += [*impossible_gate(self.figures, requirement.left)]
        return replace(
            untested_requirement(requirement),
            value=value,
            limit=limit,
            holds=bool(holds),
            margin=_margin(value, requirement.comparison, limit),
            bounds=left if value is None else None,
        )

    def _warn_of_undecided(self, requirement: Requirement) -> None:
        span, sides = requirement.span, (requirement.left, requirement.right)
        if self.values.warn_of_unknown("unnumbered.undecided.requirement", span, *sides):
            return
        if self.values.warn_of_unbounded("analysis.undecided.unbounded", span, *sides):
            return
        if self.values.is_order_open(*sides):
            found = warning("dynamic.undecided", span)
        elif self.figures.options.cutoff is None:
            found = warning("analysis.undecided.digits", span)
        else:
            found = warning("analysis.undecided.cutoff", span)
        self.figures.diagnostics.append(found)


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
