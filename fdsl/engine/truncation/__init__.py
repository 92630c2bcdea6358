"""Proven bounds, and the likely cut sets, of a formula too big to solve exactly."""

from __future__ import annotations

from functools import cached_property

from fdsl.engine.bdd.diagram import Chances
from fdsl.engine.boolean_logic import Logic
from fdsl.engine.truncation.likely_sets import LikelySets
from fdsl.engine.truncation.module_bounds import probability_bounds
from fdsl.engine.truncation.pieces import Effort, Pieces

__all__ = ["Effort", "LikelySets", "Truncated", "truncate"]


class Truncated:
    """The bounds and the cut sets are each worked out when they are first asked for."""

    def __init__(self, pieces: Pieces, coherent: bool, chances: Chances, cutoff: float) -> None:
        self._pieces, self._chances, self._cutoff = pieces, chances, cutoff
        self.cut_sets = LikelySets(pieces, coherent, chances.true, cutoff)

    @property
    def lower(self) -> float:
        return self._bounds[0]

    @property
    def upper(self) -> float:
        return self._bounds[1]

    @cached_property
    def _bounds(self) -> tuple[float, float]:
        return probability_bounds(self._pieces, self._chances, self._cutoff)


def truncate(
    logic: Logic,
    root: int,
    chances: Chances,
    cutoff: float,
    kernel: str | None = None,
    effort: Effort | None = None,
) -> Truncated:
    """`kernel` forces "python" or "numba". Both give the same numbers, to the last bit."""
    pieces = Pieces(logic, root, effort or Effort.for_cutoff(cutoff), kernel)
    return Truncated(pieces, logic.is_coherent(root), chances, cutoff)
