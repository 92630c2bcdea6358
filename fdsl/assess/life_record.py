"""Life data, as `life` takes it: each unit is known to fail between two ages."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import ClassVar, NamedTuple

from fdsl.assess.record import MOST_TRIALS, Listing
from fdsl.base.numerals import shortest
from fdsl.base.receipts import Receipt
from fdsl.base.signatures import Refusal
from fdsl.base.wording import say

# The columns that each form of life data needs. All but the last may also have a `count`.
FORMS = (("time", "failed"), ("from", "to"), ("age", "trials", "failures"))


class Lifetime(NamedTuple):
    """Units that failed between two ages, which may be equal. `to` is inf for those that work."""

    since: float
    to: float
    units: int


@dataclass(frozen=True)
class LifeRecord:
    """Made by `lives`, or by the reader of a table, which check each row with `lifetimes_of`."""

    kind_key: ClassVar[str] = "assess.kind.lives"

    rows: tuple[Lifetime, ...]
    unit: str | None = None
    source: str = ""
    receipt: Receipt | None = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if not any(row.units and (row.since or row.to < math.inf) for row in self.rows):
            source = self.source or say("assess.word.unnamed_data")
            raise Refusal.of("assess.bad-data.no-units", None, source=source)

    @property
    def units(self) -> int:
        return sum(row.units for row in self.rows)

    @property
    def failures(self) -> int:
        return sum(row.units for row in self.rows if row.to < math.inf)

    def listing(self) -> Listing:
        def told(since: float, to: float) -> tuple[str, str]:
            if to == math.inf:
                return shortest(since), working
            return shortest(to) if since == to else f"{shortest(since)} – {shortest(to)}", failed

        working, failed = say("assess.word.working"), say("assess.word.failed")
        heads = (age_title(self.unit), say("assess.word.state"), say("assess.word.units"))
        rows = [(*told(since, to), str(units)) for since, to, units in self.rows]
        return Listing(say("assess.word.life_data"), heads, rows)


def age_title(unit: str | None) -> str:
    return say("assess.word.age_in", unit=unit) if unit else say("assess.word.age")


def lifetimes_of(row: dict[str, float], number: int) -> Iterator[Lifetime]:
    """What one row says, given the columns of one of the `FORMS`. A refusal blames a column."""

    def fault(variant: str, column: str, **values: object) -> Refusal:
        key = f"assess.bad-data.{variant}"
        place = say("assess.word.row", number=number)
        return Refusal.of(key, column, place=place, column=column, value=row[column], **values)

    for column, value in row.items():
        if column in ("count", "trials", "failures"):
            if not (0 <= value <= MOST_TRIALS and value == int(value)):
                raise fault("not-units", column)
        elif column == "failed":
            if value not in (0, 1):
                raise fault("not-a-state", column)
        elif not (0 < value < math.inf or (column, value) in (("from", 0), ("to", math.inf))):
            raise fault("not-an-age", column)
    units = int(row.get("count", 1))
    if "time" in row:
        yield Lifetime(row["time"], row["time"] if row["failed"] else math.inf, units)
    elif "from" in row:
        if row["from"] > row["to"]:
            raise fault("from-above-to", "from", to=row["to"])
        yield Lifetime(row["from"], row["to"], units)
    else:
        trials, failures = int(row["trials"]), int(row["failures"])
        if failures > trials:
            raise fault("more-failures-than-trials", "failures", trials=trials)
        both = (
            Lifetime(0.0, row["age"], failures),
            Lifetime(row["age"], math.inf, trials - failures),
        )
        yield from (each for each in both if each.units)


def lives(
    *,
    time: Iterable[float] | None = None,
    failed: Iterable[float] | None = None,
    from_: Iterable[float] | None = None,
    to: Iterable[float | None] | None = None,
    count: Iterable[float] | None = None,
    age: Iterable[float] | None = None,
    trials: Iterable[float] | None = None,
    failures: Iterable[float] | None = None,
    unit: str | None = None,
) -> LifeRecord:
    """Life data from `time` and `failed`; `from_` and `to`; or `age`, `trials` and `failures`.

    A `to` of None is a unit that still works. The first two forms may have a `count` for each row.
    """
    ends = None if to is None else (math.inf if each is None else each for each in to)
    given = {"time": time, "failed": failed, "from": from_, "to": ends, "age": age}
    given |= {"trials": trials, "failures": failures, "count": count}
    columns = {name: [*map(float, each)] for name, each in given.items() if each is not None}
    if tuple(columns) not in (*FORMS, *((*form, "count") for form in FORMS[:-1])):
        raise Refusal.of("assess.bad-data.life-columns", None)
    if len({*map(len, columns.values())}) > 1:
        raise Refusal.of("assess.bad-data.uneven-columns", None, columns=list(columns))
    rows = [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
    found = (each for n, row in enumerate(rows, 1) for each in lifetimes_of(row, n))
    return LifeRecord(tuple(found), unit)
