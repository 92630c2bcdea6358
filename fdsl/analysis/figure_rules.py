"""How each figure of `fdsl.model.figure_kinds` is computed."""

from __future__ import annotations

import math
import sys
from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from fdsl.analysis.figures import Figures
from fdsl.analysis.results import Bounds, FigureResult, Uncertainty
from fdsl.base.diagnostics import mistake
from fdsl.engine import Chances, Solution
from fdsl.model.figure_kinds import FIGURES, STATISTICS
from fdsl.model.terms import Figure


class Rule(NamedTuple):
    """`bounds` are those that a cut-off proves, for a kind that is `bounded`.

    `at` gives the figure under other chances. `improve` bounds its search by it, so it is only
    for the figures of which `improve.gauges` proves its bounds.

    `complement` bounds 1 − the figure with its own digits, and is asked only near 1. Without a
    cut-off both bounds are the value.
    """

    value: Callable[[Figures, Figure], float]
    bounds: Callable[[Figures, Figure], Bounds | None] | None = None
    at: Callable[[Solution, Chances], float] | None = None
    complement: Callable[[Figures, Figure], Bounds] | None = None


def value_of(figures: Figures, figure: Figure) -> float:
    _check_defined(figures, figure)
    value = RULES[figure.field].value(figures, figure)
    if not figure.kind.own_field:
        figures.listed.setdefault(figure.gate, {})[figure.text] = FigureResult(
            value, unit=figures.unit_of(figure)
        )
    return value


def proven_bounds(figures: Figures, figure: Figure) -> Bounds | None:
    """What a cut-off lets us know of a figure."""
    if figures.model.is_dynamic(figure.gate):  # A cut-off drops nothing from it.
        return open_bounds(figures, figure) or Bounds(*[value_of(figures, figure)] * 2)
    bounds = RULES[figure.field].bounds
    if bounds is None:
        return None
    _check_defined(figures, figure)
    return bounds(figures, figure)


def open_bounds(figures: Figures, figure: Figure) -> Bounds | None:
    """Those of a figure that depends on an order of dependencies which the model leaves open."""
    if not figures.model.is_dynamic(figure.gate):
        return None
    _check_defined(figures, figure)
    found = figures.dynamic.open_bounds(figure)
    return found if found and found.lower != found.upper else None


def lacks_numbers(figures: Figures, figure: Figure) -> bool:
    """Whether the figure is unknown, since an event under its gate has no probability."""
    return not (figure.kind.structural or figures.solver.has_numbers(figure.gate))


def _check_defined(figures: Figures, figure: Figure) -> None:
    gate, name = figure.gate, f"{figure.gate}.{figure.field}"
    if not figure.kind.structural:
        figures.solver.need_numbers(gate, figure.span)
    if figures.model.is_dynamic(gate) and (figure.statistic or not figure.kind.dynamic):
        known, name = [n for n, kind in FIGURES.items() if kind.dynamic], f"{gate}.{figure.text}"
        raise mistake(
            "dynamic.undefined-result.figure", figure.span, name=name, gate=gate, figures=known
        )
    if figure.kind.needs_coherence and not figures.solver.is_coherent(gate):
        raise mistake("analysis.undefined-result.negation", figure.span, name=name, gate=gate)
    if figure.kind.sampled and not figures.options.samples and figures.is_uncertain(gate):
        raise mistake("analysis.undefined-result.no_samples", figure.span, name=name)


def _conditional_probability(figures: Figures, figure: Figure) -> float:
    from fdsl.analysis.sequences import conditional_probability

    return conditional_probability(figures, figure)


def _conditional_bounds(figures: Figures, figure: Figure) -> Bounds | None:
    from fdsl.analysis.sequences import conditional_bounds

    return conditional_bounds(figures, figure)


def _cut_set_count(figures: Figures, figure: Figure) -> float:
    if figures.model.is_dynamic(figure.gate):
        return figures.dynamic.count(figure)
    count = figures.solver.solution(figure.gate).cut_sets.count()
    return count if count < sys.float_info.max else math.inf


def _min_order(figures: Figures, figure: Figure) -> float:
    if figures.model.is_dynamic(figure.gate):
        return figures.dynamic.count(figure)
    family = figures.solver.solution(figure.gate).cut_sets
    return min(family.by_order(figures.solver.uncounted), default=math.inf)


def _of_spread(find: Callable[[Figures, str], object], figures: Figures, figure: Figure) -> float:
    """Where nothing under the gate varies, each figure of its spread is the exact one."""
    spread = find(figures, figure.gate)
    return figures.exact(figure.gate) if spread is None else float(getattr(spread, figure.field))


def _mttf(figures: Figures, figure: Figure) -> float:
    assert figure.over is not None
    found = figures.dynamic.mean_life(figure.gate, figure.over)
    if found.lower != found.upper:
        raise figures.solver.dynamic.open_order(figure.gate)
    return found.lower


def _over_time(figures: Figures, figure: Figure) -> float:
    if figures.model.is_dynamic(figure.gate):
        return float(getattr(figures.dynamic.curve(figure), figure.field))
    spread = figures.spread(figure) if figure.statistic else None
    if spread and figure.statistic:
        return float(getattr(spread, figure.statistic))
    return figures.timed.measure(figure).value


def _exact_complement(figures: Figures, figure: Figure, chances: Chances | None = None) -> Bounds:
    solver, cutoff = figures.solver, figures.options.cutoff
    if figures.model.is_dynamic(figure.gate):
        return solver.dynamic.bounds(figure.gate, chances, occurs=False)
    if cutoff is None:
        return Bounds(*[solver.complement(figure.gate, chances)] * 2)
    found = solver.truncated(figure.gate, cutoff, chances, occurs=False)
    return Bounds(found.lower, found.upper)


def _mirrored(complement: Uncertainty, statistic: str) -> Bounds:
    """1 − a statistic, from the spread of 1 − the figure, whose tails have changed places."""
    value = getattr(complement, {"p05": "p95", "p95": "p05"}.get(statistic, statistic))
    return Bounds(value, value)


def _sampled_complement(figures: Figures, figure: Figure) -> Bounds:
    if figures.uncertainty(figure.gate) is None:
        return _exact_complement(figures, figure)
    return _mirrored(figures.sampled_complement(figure.gate), figure.field)


def _complement_over_time(figures: Figures, figure: Figure) -> Bounds:
    if figures.model.is_dynamic(figure.gate):
        return Bounds(*[figures.dynamic.complement(figure)] * 2)
    spread = figures.spread(figure, occurs=False) if figure.statistic else None
    if spread and figure.statistic:
        return _mirrored(spread, figure.statistic)
    return Bounds(*[figures.timed.complement(figure)] * 2)


def _range_end(end: int) -> Rule:
    def bounds(figures: Figures, figure: Figure) -> Bounds:
        solver, cutoff = figures.solver, figures.options.cutoff or 0.0
        found = solver.truncated(figure.gate, cutoff, solver.handbook_ends[end])
        return Bounds(found.lower, found.upper)

    def complement(figures: Figures, figure: Figure) -> Bounds:
        return _exact_complement(figures, figure, figures.solver.handbook_ends[end])

    return Rule(partial(_of_spread, Figures.range), bounds, complement=complement)


RULES = {
    "exact": Rule(
        lambda figures, figure: figures.exact(figure.gate),
        bounds=lambda figures, figure: figures.bounds(figure.gate),
        at=Solution.probability,
        complement=_exact_complement,
    ),
    "first_term": Rule(
        lambda figures, figure: figures.first_term(figure.gate),
        at=lambda solution, chances: solution.cut_sets.first_term(chances.true),
    ),
    "mcub": Rule(
        lambda figures, figure: figures.mcub(figure.gate),
        at=lambda solution, chances: solution.cut_sets.mcub(chances.true),
    ),
    "probability": Rule(_conditional_probability, bounds=_conditional_bounds),
    "cut_set_count": Rule(_cut_set_count),
    "min_order": Rule(_min_order),
    "mttf": Rule(_mttf),
    "low": _range_end(0),
    "high": _range_end(1),
    "upper": Rule(lambda figures, figure: figures.evidence.bound(figure).value),
    **dict.fromkeys(
        STATISTICS,
        Rule(partial(_of_spread, Figures.uncertainty), complement=_sampled_complement),
    ),
    **dict.fromkeys(
        ("average", "peak", "frequency", "per_mission"),
        Rule(_over_time, complement=_complement_over_time),
    ),
}
