"""Go/no-go test data, as the methods take it."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import ClassVar, NamedTuple

from fdsl.base.numerals import shortest
from fdsl.base.receipts import Receipt
from fdsl.base.signatures import Refusal
from fdsl.base.wording import say

_FEWEST_MOVES = 6
MOST_TRIALS = 2**53


class Row(NamedTuple):
    """Shots at one stimulus. `place`, such as `lot.csv:7`, lets a refusal name the row."""

    stimulus: float
    trials: int
    responses: int
    group: str | None = None
    place: str = ""


class Listing(NamedTuple):
    """The data behind an assessment, for a report. The caption and the heads are phrases."""

    caption: str
    heads: tuple[str, ...]
    rows: Sequence[tuple[str, ...]]


@dataclass(frozen=True)
class Record:
    """Rows in file order, which is the firing order where each row is one shot."""

    kind_key: ClassVar[str] = "assess.kind.record"

    rows: tuple[Row, ...]
    unit: str | None = None
    source: str = ""
    receipt: Receipt | None = field(default=None, repr=False, compare=False)

    def __post_init__(self) -> None:
        for index in range(len(self.rows)):
            self._check_row(index)
        if not any(row.trials for row in self.rows):
            source = self.source or say("assess.word.unnamed_data")
            raise Refusal.of("assess.bad-data.no-shots", None, source=source)

    def _check_row(self, index: int) -> None:
        def fault(variant: str, **values: object) -> Refusal:
            key = f"assess.bad-data.{variant}"
            return Refusal.of(key, None, place=self.place_of(index), **values)

        stimulus, trials, responses, *_ = self.rows[index]
        if not math.isfinite(stimulus):
            raise fault("endless-stimulus", value=stimulus)
        for column, count in (("trials", trials), ("responses", responses)):
            if not (0 <= count <= MOST_TRIALS and count == int(count)):
                raise fault("not-a-count", column=column, value=count)
        if responses > trials:
            raise fault("more-responses-than-trials", responses=responses, trials=trials)

    def place_of(self, index: int) -> str:
        return self.rows[index].place or _row(index)

    def groups(self) -> dict[str | None, tuple[Row, ...]]:
        """The rows that hold shots, by group, in the order in which the groups first appear."""
        found: dict[str | None, list[Row]] = {}
        for row in self.rows:
            if row.trials:
                found.setdefault(row.group, []).append(row)
        return {group: tuple(rows) for group, rows in found.items()}

    def listing(self) -> Listing:
        counted = (say("assess.word.trials"), say("assess.word.responses"))
        heads = (say("assess.word.group"), stimulus_title(self.unit), *counted)
        first = 0 if any(row.group for row in self.rows) else 1
        rows = [
            (row.group or "", shortest(row.stimulus), str(row.trials), str(row.responses))[first:]
            for row in self.rows
        ]
        return Listing(say("assess.word.test_data"), heads[first:], rows)

    def only(self, group: str | float) -> Record:
        """The rows of one group."""
        groups = self.groups()
        name = group_name(group)
        if name not in groups:
            if known := [each for each in groups if each is not None]:
                raise Refusal.of("assess.bad-data.unknown-group", "group", name=name, known=known)
            raise Refusal.of("assess.bad-data.no-groups", "group", name=name)
        return Record(groups[name], self.unit, self.source)


def runs_backwards(rows: Sequence[Row]) -> bool:
    """Whether single shots form a staircase that goes up after a response, and down after none."""
    if any(row.trials != 1 for row in rows):
        return False
    pairs = [(a, b) for a, b in pairwise(rows) if a.group == b.group]
    backwards = [
        a.responses for a, b in pairs if (b.stimulus - a.stimulus) * (a.responses - 0.5) > 0
    ]
    # A list sorted by level, or one read from its last shot up, is no such staircase.
    forwards_from_end = sum((a.stimulus - b.stimulus) * (b.responses - 0.5) < 0 for a, b in pairs)
    is_staircase = len(backwards) >= max(_FEWEST_MOVES, 0.9 * len(pairs))
    return is_staircase and len(set(backwards)) == 2 and forwards_from_end < len(backwards)


def group_name(group: str | float) -> str:
    """A group as text, so that 1, 1.0 and "1" are one group."""
    return group if isinstance(group, str) else f"{group:.15g}"


def stimulus_title(unit: str | None) -> str:
    return say("assess.word.stimulus_in", unit=unit) if unit else say("assess.word.stimulus")


def _row(index: int) -> str:
    return say("assess.word.row", number=index + 1)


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
                raise Refusal.of(
                    "assess.bad-data.not-an-outcome", "response", place=_row(index), value=hit
                )
        shots = [1] * len(stimuli)
    elif response is None and trials is not None and responses is not None:
        shots = _column("trials", trials, len(stimuli))
        hits = _column("responses", responses, len(stimuli))
    else:
        raise Refusal.of("assess.bad-data.columns", None)
    names = [None] * len(stimuli) if group is None else [group_name(each) for each in group]
    _check_length("group", len(names), len(stimuli))
    return Record(tuple(map(Row, stimuli, shots, hits, names)))


def _column(name: str, values: Iterable[float], length: int) -> list[int]:
    numbers = [float(each) for each in values]
    _check_length(name, len(numbers), length)
    for index, number in enumerate(numbers):
        if not number.is_integer():
            raise Refusal.of(
                "assess.bad-data.not-whole",
                name,
                place=_row(index),
                column=name,
                value=number,
            )
    return [int(number) for number in numbers]


def _check_length(name: str, length: int, wanted: int) -> None:
    if length != wanted:
        raise Refusal.of(
            "assess.bad-data.lengths-differ", name, column=name, length=length, wanted=wanted
        )
