"""The minimal cut sets at or above a cutoff."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

from fdsl.base.numerals import compared
from fdsl.engine.sets.family import Family
from fdsl.engine.sets.listing import Label
from fdsl.engine.sets.minimal import minimal_sets
from fdsl.engine.truncation.likely_diagram import likely_diagram
from fdsl.engine.truncation.pieces import Pieces

_STAGES = (1e-4, 1e-7, 1e-10, 1e-13, 1e-16, 1e-20)
"""Higher cutoffs to try first when only the most probable sets are wanted."""


class LikelySets:
    """Lists as a `Family` does. It counts and sums nothing, since the other sets are not known.

    Which sets are likely depends on `p`, so that must be what it was made for.
    """

    def __init__(self, pieces: Pieces, coherent: bool, p: Sequence[float], cutoff: float) -> None:
        self._pieces, self._coherent, self._p, self._cutoff = pieces, coherent, list(p), cutoff
        self._known: tuple[float, Family] | None = None

    def most_probable(self, p: Sequence[float], limit: int) -> list[tuple[float, tuple[int, ...]]]:
        """Up to `limit` sets, each after its probability, the most probable first."""
        last = self._checked(p, None)
        for cutoff in [*[stage for stage in _STAGES if stage > last], last]:
            reach, family = self._down_to(cutoff)
            least = compared(max(reach, last))
            found = [pair for pair in family.most_probable(p, limit) if compared(pair[0]) >= least]
            if len(found) >= limit or reach <= last:
                break
        return found

    def sets(self, p: Sequence[float], **filters: Any) -> Iterator[tuple[int, ...]]:
        filters["cutoff"] = cutoff = self._checked(p, filters.get("cutoff"))
        return self._down_to(cutoff)[1].sets(p, **filters)

    def rows(self, labels: Sequence[Label], p: Sequence[float], **filters: Any) -> Iterator[bytes]:
        filters["cutoff"] = cutoff = self._checked(p, filters.get("cutoff"))
        return self._down_to(cutoff)[1].rows(labels, p, **filters)

    def _checked(self, p: Sequence[float], cutoff: float | None) -> float:
        if list(p) != self._p:
            raise ValueError("these cut sets are for other probabilities")
        return max(self._cutoff, cutoff or 0.0)

    def _down_to(self, cutoff: float) -> tuple[float, Family]:
        """A family, after the probability down to which it is right. Below, it may be anything."""
        if self._known is None or self._known[0] > cutoff:
            built, is_whole = likely_diagram(self._pieces, self._p, cutoff)
            self._known = 0.0 if is_whole else cutoff, minimal_sets(built, coherent=self._coherent)
        return self._known
