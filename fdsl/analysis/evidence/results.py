"""A confidence bound, and the records that it rests on."""

from __future__ import annotations

from dataclasses import dataclass, field

from fdsl.base.units import Unit


@dataclass(frozen=True)
class RecordResult:
    """One record, by the name of the `let` or event where it is written.

    Times are in hours, whatever the `unit` that the exposure was written in.
    `limit` is its own bound. The last three describe the worst case that gives the gate's bound:
    its `share` of the allowance, its `probability` p, and its `elasticity` p·(∂T/∂p)/T.
    Lindstrom-Madden has no such case.
    """

    name: str
    events: tuple[str, ...]
    failures: int
    trials: int | None
    exposure: float | None
    time: float | None
    unit: Unit | None
    estimate: float
    limit: float
    share: float | None = None
    probability: float | None = None
    elasticity: float | None = None

    @property
    def size(self) -> float:
        """Its trials, or its exposure."""
        return self.trials or self.exposure or 0.0


@dataclass(frozen=True)
class ConfidenceBound:
    """`estimate` is the gate's point value. The events `outside` enter at theirs.

    `raised_confidence` is the one used in place of `confidence`, where the `depth` is above 2.
    """

    gate: str
    confidence: float
    method: str
    value: float
    estimate: float
    depth: float | None
    raised_confidence: float | None
    records: tuple[RecordResult, ...] = field(repr=False)
    outside: tuple[str, ...] = field(repr=False)
