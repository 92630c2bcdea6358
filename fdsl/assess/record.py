"""Go/no-go test data, as the methods take it."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple

from fdsl.base.signatures import Refusal

_MOST_TRIALS = 2**53


class Row(NamedTuple):
    """Shots at one stimulus. `place`, such as `lot.csv:7`, lets a refusal name the row."""

    stimulus: float
    trials: int
    responses: int
    group: str | None = None
    place: str = ""


@dataclass(frozen=True)
class Record:
    """Rows in file order, which is the firing order where each row is one shot."""

    described_as: ClassVar[str] = "test data"

    rows: tuple[Row, ...]
    unit: str | None = None
    source: str = ""

    def __post_init__(self) -> None:
        for index, row in enumerate(self.rows):
            if fault := _fault_in(row):
                raise Refusal(None, f"{self.place_of(index)}: {fault}")
        if not any(row.trials for row in self.rows):
            raise Refusal(None, f"{self.source or 'the test data'} holds no shots")

    def place_of(self, index: int) -> str:
        return self.rows[index].place or f"row {index + 1}"

    def groups(self) -> dict[str | None, tuple[Row, ...]]:
        """The rows that hold shots, by group, in the order in which the groups first appear."""
        found: dict[str | None, list[Row]] = {}
        for row in self.rows:
            if row.trials:
                found.setdefault(row.group, []).append(row)
        return {group: tuple(rows) for group, rows in found.items()}

    def only(self, group: str | float) -> Record:
        """The rows of one group."""
        groups = self.groups()
        name = group_name(group)
        if name not in groups:
            known = ", ".join(each for each in groups if each is not None)
            hint = f"the groups are {known}" if known else "the data has no groups"
            raise Refusal("group", f"there is no group {name}", hint)
        return Record(groups[name], self.unit, self.source)


def group_name(group: str | float) -> str:
    """A group as text, so that 1, 1.0 and "1" are one group."""
    return group if isinstance(group, str) else f"{group:.15g}"


def _fault_in(row: Row) -> str | None:
    if not math.isfinite(row.stimulus):
        return f"the stimulus must be a finite number, and is {row.stimulus}"
    for name, count in (("trials", row.trials), ("responses", row.responses)):
        if not (0 <= count <= _MOST_TRIALS and count == int(count)):
            return f"{name} must be a whole number, 0 or more, and is {count}"
    if row.responses > row.trials:
        return f"{row.responses} responses cannot come from {row.trials} trials"
    return None


def counts(
    stimulus: Iterable[float],
    trials: Iterable[float] | None = None,
    responses: Iterable[float] | None = None,
    response: Iterable[float] | None = None,
    group: Iterable[str | float] | None = None,
) -> Record:
    """Test data from columns: `trials` and `responses`, or `response` (0 or 1) for single shots."""
    stimuli = [float(each) for each in stimulus]
    if response is not None and trials is None and responses is None:
        hits = _column("response", response, len(stimuli))
        for index, hit in enumerate(hits):
            if hit not in (0, 1):
                raise Refusal("response", f"row {index + 1}: a response is 0 or 1, not {hit}")
        shots = [1] * len(stimuli)
    elif response is None and trials is not None and responses is not None:
        shots = _column("trials", trials, len(stimuli))
        hits = _column("responses", responses, len(stimuli))
    else:
        raise Refusal(None, "give `trials` and `responses`, or `response` alone")
    names = [None] * len(stimuli) if group is None else [group_name(each) for each in group]
    _check_length("group", len(names), len(stimuli))
    return Record(tuple(map(Row, stimuli, shots, hits, names)))


def _column(name: str, values: Iterable[float], length: int) -> list[int]:
    numbers = [float(each) for each in values]
    _check_length(name, len(numbers), length)
    for index, number in enumerate(numbers):
        if not number.is_integer():
            message = f"row {index + 1}: {name} must be a whole number, and is {number:.12g}"
            raise Refusal(name, message)
    return [int(number) for number in numbers]


def _check_length(name: str, length: int, wanted: int) -> None:
    if length != wanted:
        raise Refusal(name, f"`{name}` has {length} values, and `stimulus` has {wanted}")
