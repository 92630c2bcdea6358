"""The cut sets that a tree gained and lost, in the mean of the figure over time that leads it."""

from __future__ import annotations

from dataclasses import replace

from fdsl.analysis.diff.results import CutSetChanges
from fdsl.analysis.diff.tree_changes import LISTED
from fdsl.analysis.results import CutSet
from fdsl.analysis.time.explanation import Explanation
from fdsl.analysis.time.measures import Measure
from fdsl.engine import Family


def in_the_figure(
    changes: CutSetChanges,
    before: Measure | None,
    after: Measure | None,
    families: tuple[Family | None, Family | None] = (None, None),
) -> CutSetChanges:
    """`changes` are those of the instant, at which a set with an initiator has the value 0.

    Given the `families` of all the sets gained and lost, the figure chooses which to list.
    """
    gained, lost = families
    return replace(
        changes,
        gained=_weighed(changes.gained, after, gained),
        lost=_weighed(changes.lost, before, lost),
        new_single_points=_weighed(changes.new_single_points, after),
        closed_single_points=_weighed(changes.closed_single_points, before),
    )


def _weighed(
    listed: tuple[CutSet, ...], measure: Measure | None, family: Family | None = None
) -> tuple[CutSet, ...]:
    if measure is None or not listed:
        return tuple(replace(each, probability=None) for each in listed)
    explanation = Explanation(measure)
    return explanation.weighed(listed) if family is None else explanation.leading(family, LISTED)
