"""Shares out the change in a figure over time among the events and switches that moved.

As in `analysis.attribution`, a share is the integral of a slope along the straight line from the
old states to the new. The two times are matched by the fraction of each that has run.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from fdsl.analysis.blocks import block_size
from fdsl.analysis.time.crossings import Crossings
from fdsl.analysis.time.measures import Measure
from fdsl.analysis.time.quadrature import NODES_IN_A_PANEL, gauss
from fdsl.analysis.time.timeline import States

_MOST_POINTS_ON_THE_LINE = 12
_NOISE = 1e-11


def effects(old: Measure, new: Measure, root: int) -> dict[int, float]:
    """By variable. One under `root` that is an event of neither model is a switch, turned on."""
    workspace = new.timeline.solver.workspace
    variables = workspace.logic.variables_under(root)
    found = np.zeros(len(variables))
    if new.along.flowing:
        events = {*old.timeline.variables, *new.timeline.variables}
        changing = [row for row, index in enumerate(variables) if index in events]
        crossings = Crossings(workspace, root, variables, changing)
    else:
        polynomial = workspace.solution(root).polynomial(variables)
    for before, after, weights in _side_by_side(old, new, variables):
        step = after - before
        step[np.abs(step) <= _NOISE * np.maximum(before, after)] = 0
        moved = int(step.any(axis=(0, 2)).sum())
        places, shares = leggauss(min(moved // 2 + 1, _MOST_POINTS_ON_THE_LINE))
        for place, share in zip(places, shares, strict=True) if moved else ():
            states = States(*(before + (1 + place) / 2 * step))
            if new.along.flowing:
                own = crossings.parts(States(states.true, states.false, *step[2:]))[0]
                rise = own + crossings.parts(states)[1] * step[0]
            else:
                rise = polynomial.slopes(states.true, states.false, None)[1] * step[0]
            found += share / 2 * rise @ weights
    return dict(zip(variables, found.tolist(), strict=True))


def _side_by_side(old: Measure, new: Measure, variables: list[int]) -> Iterator[Any]:
    """The old and the new `States` as arrays, at a few fractions at a time, with their weights."""
    edges = np.union1d(_edges(old), _edges(new))
    nodes = NODES_IN_A_PANEL - 1 if old.is_an_integral or new.is_an_integral else 1
    (fractions, weights), size = gauss(edges[:-1], edges[1:], nodes), block_size(len(variables))
    names, stated = (
        new.timeline.solver.names,
        {**old.timeline.model.events, **new.timeline.model.events},
    )
    for start in range(0, len(fractions), size):
        part = slice(start, start + size)
        was, now = _rows(old, fractions[part]), _rows(new, fractions[part])
        ends = np.zeros((2, 4 if new.along.flowing else 2, len(variables), len(fractions[part])))
        for row, index in enumerate(variables):
            if index in was or index in now:  # An event of one side stays as it is there.
                ends[0, :, row], ends[1, :, row] = (
                    was.get(index, now.get(index)),
                    now.get(index, was.get(index)),
                )
            elif event := stated.get(names[index]):  # Only a mix of old and new logic reaches it.
                chance = event.probability or 0.0
                ends[:, 0, row], ends[:, 1, row] = chance, 1 - chance
            else:
                ends[0, 1, row] = ends[1, 0, row] = 1.0
        yield ends[0], ends[1], weights[part]


def _edges(measure: Measure) -> Any:
    """The fractions between which its states are smooth."""
    times = measure.instants.times
    if not measure.is_an_integral:
        return np.linspace(0, 1, len(times) + 1)
    return np.append(times[::NODES_IN_A_PANEL] / measure.timeline.end, [0, 1])


def _rows(measure: Measure, fractions: Any) -> dict[int, Any]:
    times = measure.instants.times
    if measure.is_an_integral:
        times = fractions * measure.timeline.end
    else:
        times = times[np.minimum((fractions * len(times)).astype(int), len(times) - 1)]
    states = np.array([each for each in measure.along.states(times) if each is not None])
    return dict(zip(measure.timeline.variables, states.swapaxes(0, 1), strict=True))
