"""The warnings about a figure over time."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from fdsl.analysis.time.measures import Measure
from fdsl.analysis.time.timeline import Timeline
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.model import terms
from fdsl.model.event_laws import arguments_called, lifetime_law, schedule_of
from fdsl.model.number_dependencies import term_of
from fdsl.model.running_clock import drifting_constants, following, moves

_JUST_AFTER = 1 + 1e-9
_MOSTLY_SPENT = 0.5


def about_the_clock(timeline: Timeline) -> Iterator[Diagnostic]:
    model, over, moving = timeline.model, timeline.over, timeline.moving
    for name in moving:
        term = term_of(model, name)
        for argument, span in drifting_constants(term, moving) if term and name != over else ():
            # Copies have the very text of their original, which is warned of once.
            symbol = model.definitions.get(name)
            if symbol is not None or name not in model.events:
                subject = (symbol.origin if symbol else None) or name
                key = f"analysis.drifting-constant.{'period' if argument == 'mod' else 'law'}"
                yield warning(key, span, subject=subject, argument=argument, time=over)


def about_a_flat_curve(timeline: Timeline) -> Iterator[Diagnostic]:
    if timeline.end and not timeline.moving:
        gate, over = timeline.gate, timeline.over
        span = timeline.model.definitions[gate].span
        yield warning("analysis.flat-curve", span, subject=gate, name=gate, time=over)


def about_a_frequency(measure: Measure) -> Iterator[Diagnostic]:
    timeline, span = measure.timeline, measure.figure.span
    solver, gate = timeline.solver, timeline.gate
    yield from _unlike_paces(measure)
    yield from _spent_events(measure)
    yield from _formulas_of_time(measure) if timeline.over is None else ()
    sources = dict(zip(timeline.variables, timeline.sources.values(), strict=True))
    initiators = {index for index, each in sources.items() if each.is_initiator}
    enablers = {index for index, each in sources.items() if each.law is None}
    if len(initiators) < 2 and not enablers:
        return
    family = solver.solution(gate).cut_sets
    # Under each weighting, the first set is one of the kind if there is any.
    for cause, chosen, weights in (
        ("initiators", initiators, (1, 2)),
        ("enablers", enablers, (0, 1)),
    ):
        weight = {index: weights[index in chosen] for index in sources}
        for product, found in family.most_probable(weight, 1):  # type: ignore[arg-type]
            if found and product > (2 if cause == "initiators" else 0):
                events = sorted(solver.names[index] for index in found)
                key = f"analysis.uncounted-cut-set.{cause}"
                yield warning(key, span, subject=gate, name=gate, events=events)


def _spent_events(measure: Measure) -> Iterator[Diagnostic]:
    """A demand that recurs, written as an `exponential`, occurs once and then adds nothing."""
    timeline, span = measure.timeline, measure.figure.span
    for name in timeline.sources:
        chance = timeline.model.events[name].probability or 0.0
        law = lifetime_law(timeline.model, name)
        if law and "time" in law.names and chance > _MOSTLY_SPENT:
            gate = timeline.gate
            yield warning("analysis.spent-event", span, subject=gate, name=name, chance=chance)
            return


def _formulas_of_time(measure: Measure) -> Iterator[Diagnostic]:
    """Where no `let` runs, `1 - exp(-rate * life)` passes for a fixed number, with no rate."""
    timeline, model = measure.timeline, measure.timeline.model
    laws = (each.law for each in timeline.sources.values() if each.law)
    times = [time for law in laws for time in arguments_called(law, "time")]
    enablers = [name for name, each in timeline.sources.items() if each.law is None]
    for clock in dict.fromkeys(x.name for x in times if isinstance(x, terms.Reference)):
        for name in filter(following(model, clock, enablers).__contains__, enablers):
            key, span = "analysis.uncounted-cut-set.formula", measure.figure.span
            yield warning(key, span, subject=timeline.gate, name=name, time=clock)
            return


def _unlike_paces(measure: Measure) -> Iterator[Diagnostic]:
    """An intensity is per unit of its law's time, so all such times must run alike."""
    timeline = measure.timeline
    clocks = {
        name: time
        for name, source in timeline.sources.items()
        for time in (arguments_called(source.law, "time") if source.law else ())
        if moves(time, timeline.moving) and time != terms.Reference(timeline.over or "")
    }
    times = np.linspace(0, timeline.end, 98)[1:]
    calculator = timeline.block(times).calculator if clocks else None
    for name, time in clocks.items():
        if calculator and not np.allclose(np.diff(calculator.value(time)), np.diff(times)):
            span, gate, over = measure.figure.span, timeline.gate, timeline.over
            yield warning("analysis.other-pace", span, subject=gate, name=name, over=over)
            return


def about_missions(measure: Measure) -> Iterator[Diagnostic]:
    timeline, ends = measure.timeline, measure.instants.times
    tested = [p for p in timeline.moving_parts() if isinstance(p, terms.Law) and schedule_of(p)]
    starts = np.maximum((ends - ends[0]) * _JUST_AFTER, ends[0] * (_JUST_AFTER - 1))
    for chunk in timeline.chunks(len(ends)) if tested else ():
        early, late = (timeline.block(times[chunk]).calculator for times in (starts, ends))
        for law in tested:
            if np.any(early.law(law).piece != late.law(law).piece):
                gate = timeline.gate
                yield warning("analysis.test-in-mission", law.span, subject=gate, name=gate)
                return
