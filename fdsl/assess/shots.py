"""A record as arrays on the scale of a curve, and the design of the test that made it."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from fdsl.assess.curve import Array, Scale
from fdsl.assess.record import Record, Row
from fdsl.base.signatures import Refusal
from fdsl.base.wording import say

# A spreadsheet's 1.7999999999999998 and a typed 1.8 are one level.
_LEVEL_DIGITS = 14
_MOVE_TOLERANCE = 0.25


class Shots(NamedTuple):
    """Rows or levels: the stimulus on the scale g, the trials there, and the responses."""

    t: Array
    trials: Array
    responses: Array

    @property
    def failures(self) -> Array:
        return self.trials - self.responses

    @property
    def rates(self) -> Array:
        return self.responses / self.trials

    def mirrored(self) -> Shots:
        """The same test seen from the other side, which turns a lower bound into an upper."""
        return Shots(-self.t, self.trials, self.failures)

    def staircase_step(self) -> float | None:
        """The mean move, if these rows are single shots fired by the up-and-down rule."""
        if np.any(self.trials != 1):
            return None
        moves = np.diff(self.t) * (1 - 2 * self.responses[:-1])
        step = float(moves.mean()) if len(moves) else 0.0
        regular = np.all(moves > 0) and np.all(abs(moves - step) <= _MOVE_TOLERANCE * step)
        return step if regular else None


def groups_of(record: Record, scale: Scale) -> dict[str | None, Shots]:
    """The rows of each group, in file order."""
    for index, row in enumerate(record.rows):
        if scale.logarithmic and row.stimulus <= 0:
            place = record.place_of(index)
            key = "assess.refused.no-logarithm" if row.stimulus else "assess.refused.zero-stimulus"
            raise Refusal.of(key, "scale", place=place, value=row.stimulus)
    return {name: _shots(rows, scale) for name, rows in record.groups().items()}


def _shots(rows: Sequence[Row], scale: Scale) -> Shots:
    table = [(float(f"{row.stimulus:.{_LEVEL_DIGITS}g}"), *row[1:3]) for row in rows]
    stimuli, trials, responses = np.array(table, dtype=float).T
    return Shots(scale.forward(stimuli), trials, responses)


def by_level(*groups: Shots) -> Shots:
    """Add up the rows at each stimulus, lowest first."""
    t, trials, responses = (np.concatenate(column) for column in zip(*groups, strict=True))
    levels, index = np.unique(t, return_inverse=True)
    totals = (np.bincount(index, column).astype(float) for column in (trials, responses))
    return Shots(levels, *totals)


def levels_of(record: Record, scale: Scale) -> Shots:
    return by_level(*groups_of(record, scale).values())


def is_up_and_down(groups: Sequence[Shots]) -> bool:
    steps = [group.staircase_step() for group in groups]
    return None not in steps and any(steps)


def require_both_outcomes(levels: Shots, subject: str | None = None) -> None:
    subject = subject or say("assess.word.all_shots")
    if not levels.responses.any():
        raise Refusal.of("assess.refused.none-responded", "data", shots=subject)
    if not levels.failures.any():
        raise Refusal.of("assess.refused.all-responded", "data", shots=subject)
