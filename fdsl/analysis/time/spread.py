"""The uncertainty of a figure over time. Each sample holds its draws for all time."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from functools import cache, partial
from typing import Any

import numpy as np

from fdsl.analysis.results import Uncertainty
from fdsl.analysis.sampling import hypercubes, summary_of
from fdsl.analysis.time.measures import Measure, Probabilities
from fdsl.analysis.time.quadrature import Instants, TooManyJumps, refined, summarise
from fdsl.analysis.time.timeline import Draws
from fdsl.base import monitor
from fdsl.base.diagnostics import ModelError, mistake
from fdsl.model import terms
from fdsl.model.event_laws import arguments_called, schedule_of, time_laws_under
from fdsl.model.number_dependencies import is_distribution
from fdsl.model.running_clock import is_step, moves

# Sampling has an error near 1e-3, so a much shorter rule than that of the point value serves.
_ACCURACY: dict[str, Any] = {"tolerance": 1e-6, "fewest_panels": 12, "transients": False}
_NUMBERS_AT_ONCE = 2**18


def spread(
    measure: Measure, uncertain: Collection[str], samples: int, occurs: bool = True
) -> Uncertainty:
    """Without `occurs`, it is the spread of 1 − the figure."""
    timeline, along, field = measure.timeline, measure.along, measure.figure.field
    times, weights = _shared_instants(measure, uncertain, samples)
    widest = len(times[timeline.chunks(len(times))[0]]) * max(len(timeline.events), 1)
    step, drawn = max(_NUMBERS_AT_ONCE // widest, 1), []
    extreme = np.max if occurs else np.min

    def figures(draws: Draws) -> Any:
        values = _values(along, draws, times, occurs)
        return extreme(values, axis=1) if field == "peak" else values @ weights

    with monitor.task("analysis.task.sampling", samples, name=timeline.gate) as sampling:
        for size, levels in hypercubes(timeline.model.seed, samples, len(timeline.events)):
            for draws in _in_steps(uncertain, cache(levels), size, step):
                drawn.append(figures(draws))
                sampling.advance(draws.size)
    return summary_of(np.concatenate(drawn), timeline.model.seed)


def _values(along: Probabilities, draws: Draws, times: Any, occurs: bool = True) -> Any:
    """A row for each sample."""
    blocks = (along.states(times[chunk], draws) for chunk in along.timeline.chunks(len(times)))
    return np.hstack([along.of(each, occurs=occurs).reshape(draws.size, -1) for each in blocks])


def _shared_instants(measure: Measure, uncertain: Collection[str], samples: int) -> Instants:
    """They fit the lowest and the highest draws too, which may be far steeper than the mean."""
    along, field = measure.along, measure.figure.field
    if not measure.timeline.moving or field == "per_mission":
        return measure.instants
    point = along.summary(**_ACCURACY)
    if field == "peak":
        return Instants.evenly(np.append(point.instants.times, measure.instants.times))

    def fitted(level: float) -> Instants:
        draws = Draws(uncertain, lambda _: np.full((1, 1), level), 1)
        curve = partial(_values, along, draws)
        try:
            found = summarise(curve, along.timeline.end, *point.jumps, climbs=False, **_ACCURACY)
        except (ModelError, TooManyJumps):  # No real sample need have every number at one end.
            return point.instants
        return found.instants

    tail = 1 / (samples + 1)
    return refined(point.instants, fitted(tail), fitted(1 - tail))


def _in_steps(uncertain: Collection[str], levels: Any, size: int, step: int) -> Iterator[Draws]:
    def part(start: int) -> Draws:
        stop = min(start + step, size)
        return Draws(uncertain, lambda key: levels(key)[start:stop, None], stop - start)

    return map(part, range(0, size, step))


def check_schedule(measure: Measure, uncertain: Collection[str]) -> None:
    """All samples must share their instants."""
    timeline, figure = measure.timeline, measure.figure
    if timeline.over is None:
        return
    fixed: list[terms.Term] = [
        terms.Reference(v) for _, v in figure.arguments if isinstance(v, str)
    ]
    for law in time_laws_under(timeline.model, timeline.roots):
        if schedule := schedule_of(law):
            fixed += [*schedule, *arguments_called(law, "time")]
        if measure.along.flowing:  # An intensity jumps where wear starts.
            fixed += arguments_called(law, "shift")
    fixed += [p for p in timeline.moving_parts() if is_step(p) and moves(p, timeline.moving)]
    for part in (part for term in fixed for part in terms.parts(term)):
        is_drawn = isinstance(part, terms.Law) and is_distribution(part)
        if is_drawn or (isinstance(part, terms.Reference) and part.name in uncertain):
            name, gate = part.name, figure.gate  # type: ignore[union-attr]
            key = "analysis.undefined-result.uncertain_schedule"
            raise mistake(key, figure.span, subject=gate, figure=f"{gate}.{figure.text}", name=name)
