"""What an analysis found of an event tree."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from fdsl.analysis.results import Bounds, TreeResult


@dataclass(frozen=True)
class SequenceResult:
    """`probability` and its `bounds` under a cut-off are conditional on the initiating event.

    `frequency` is per hour. `analysis` is that of its `gate`, which includes the initiating event;
    a sequence that cannot occur has none.
    """

    name: str
    label: str | None
    gate: str
    probability: float | None
    frequency: float | None
    can_occur: bool
    bounds: Bounds | None = None
    analysis: TreeResult | None = field(default=None, repr=False)


@dataclass(frozen=True)
class PathResult:
    """`steps` pair each barrier on the path with whether it fails."""

    sequence: str
    steps: tuple[tuple[str, bool], ...]
    probability: float | None
    frequency: float | None


@dataclass(frozen=True)
class EventTreeResult:
    """`columns` of barriers, and the `paths` that can occur, are there for diagrams only."""

    name: str
    label: str | None
    initiator: str | None
    sequences: Mapping[str, SequenceResult]
    columns: tuple[tuple[str, ...], ...] = field(default=(), repr=False)
    paths: tuple[PathResult, ...] | None = field(default=None, repr=False)
