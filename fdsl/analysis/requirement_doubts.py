"""Warnings of a requirement that may hold for the wrong reason."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import chain

from fdsl.analysis.figures import Figures
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.base.wording import first_few
from fdsl.model import terms
from fdsl.model.calculator import outcomes_of
from fdsl.model.figure_kinds import DEFAULT_FIGURE
from fdsl.model.number_dependencies import needed_by, term_of
from fdsl.model.running_clock import following
from fdsl.model.types import Requirement

_MOST_NAMED = 5


def impossible_gate(figures: Figures, side: terms.Term) -> Iterator[Diagnostic]:
    """A case may well switch a hazard off, but the model as written should not."""
    as_written = not figures.model.overrides and figures.options.cutoff is None
    if not (as_written and isinstance(side, terms.Figure) and side.kind is DEFAULT_FIGURE):
        return
    if not figures.solver.can_occur(side.gate):
        yield warning("analysis.cannot-occur", side.span, subject=side.gate, name=side.gate)


def single_instants(figures: Figures, read: list[terms.Figure]) -> Iterator[Diagnostic]:
    """A periodic test is seen at one instant, unless the figure follows its own time."""
    for figure in read:
        clocks = [] if figure.kind.structural else figures.clocks(figure.gate)
        key, time = "instant", next((name for names in clocks for name in names), "mission")
        key = "frequency" if figure.field == "frequency" else key
        group, key = (
            ("event_trees", "sequence") if figure.field == "probability" else ("analysis", key)
        )
        if figure.over is not None:
            running = following(figures.model, figure.over, chain(*clocks)).keys()
            clocks = [names for names in clocks if running.isdisjoint(names)]
            key, time = "stopped_clock", figure.over
        if clocks:
            gate, key = figure.gate, f"{group}.one-instant.{key}"
            yield warning(key, figure.span, subject=gate, name=gate, time=time)


def zero_estimates(figures: Figures, requirement: Requirement) -> Iterator[Diagnostic]:
    """Each point value in it that takes a part to be incapable of failing."""
    yield from _assessed_zeros(figures, requirement)
    records = figures.evidence.records
    sides = (requirement.left, requirement.right) if records else ()
    for part in (part for side in sides for part in terms.parts(side)):
        if isinstance(part, terms.Reference):
            key, name, span, read = "let", part.name, requirement.span, [part.name]
        elif isinstance(part, terms.Figure) and _reads_estimates(part):
            key = "figure" if _has_a_bound(figures, part) else "no_bound"
            name, span, read = part.gate, part.span, figures.solver.numbers_under(part.gate)
        else:
            continue
        if zero := records.without_failures(read):
            key, names = f"evidence.zero-estimate.{key}", first_few(zero, _MOST_NAMED)
            yield warning(key, span, subject=name, name=name, records=names)


def _assessed_zeros(figures: Figures, requirement: Requirement) -> Iterator[Diagnostic]:
    """The same, where the point value is the `estimate` of an assessment that saw no failure."""
    model = figures.model
    outcomes = outcomes_of(model).items()
    if not (faultless := {name for name, each in outcomes if getattr(each, "failures", 1) == 0}):
        return
    read = [part for side in (requirement.left, requirement.right) for part in terms.parts(side)]
    names = [part.name for part in read if isinstance(part, terms.Reference)]
    for figure in (part for part in read if isinstance(part, terms.Figure)):
        names += () if figure.kind.structural else figures.solver.numbers_under(figure.gate)
    used = filter(None, (term_of(model, name) for name in needed_by(model, names)))
    read += (part for term in used for part in terms.parts(term))
    fields = (part for part in read if isinstance(part, terms.AssessmentField))
    for name in sorted(
        faultless & {each.assessment for each in fields if each.field == "estimate"}
    ):
        yield warning("evidence.zero-estimate.assessed", requirement.span, subject=name, name=name)


def _reads_estimates(figure: terms.Figure) -> bool:
    return not (figure.kind.structural or figure.kind.from_records)


def _has_a_bound(figures: Figures, figure: terms.Figure) -> bool:
    """A confidence bound is of a static gate's probability at the stated time."""
    kind = figure.kind
    return kind.probability and not (kind.timed or figures.model.is_dynamic(figure.gate))


def endless_means(figures: Figures, read: list[terms.Figure]) -> Iterator[Diagnostic]:
    """An infinite mean time passes any lower limit."""
    for figure in (each for each in read if each.field == "mttf"):
        if figures.dynamic.mean_life(figure.gate, figure.over or "").lower == math.inf:
            yield warning(
                "analysis.endless-mean", figure.span, subject=figure.gate, name=figure.gate
            )
