"""`observed` and `upper` for Python, where a system is given by its cut sets."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import NamedTuple

from fdsl.assess.system.allowances import Observed
from fdsl.assess.system.top_bound import Link, top_bound
from fdsl.base.signatures import Refusal
from fdsl.engine import Chances, Logic, solve
from fdsl.laws import observed_failures
from fdsl.laws.observed_failures import BOUND_METHODS


class Upper(NamedTuple):
    """`shares` gives each event that has a record that record's share of the allowance."""

    value: float
    shares: Mapping[str, float]


def observed(
    *,
    trials: int | None = None,
    failures: int,
    exposure: float | None = None,
    time: float | None = None,
) -> Observed:
    """A record of `failures` in `trials`, or in an `exposure` and applied to a `time`."""
    observed_failures.observed(trials=trials, failures=failures, exposure=exposure, time=time)
    return Observed(failures, trials, exposure, time)


def upper(
    cut_sets: Iterable[Iterable[str]],
    events: Mapping[str, Observed | float],
    *,
    confidence: float,
    method: str = BOUND_METHODS[0],
) -> Upper:
    """The upper confidence bound on the chance that all the events of some cut set occur.

    Each event has a record or a probability. Events that are given one object share that record.
    """
    if method not in BOUND_METHODS:
        key = "laws.bad-argument.not-a-choice"
        raise Refusal.of(key, "method", name="method", value=method, choices=BOUND_METHODS)
    logic = Logic()
    index: dict[str, int] = {}
    root = logic.any_of(
        logic.all_of(logic.variable(index.setdefault(name, len(index))) for name in each)
        for each in cut_sets
    )
    records: dict[Observed, int] = {}
    links, fixed = {}, [0.0] * len(index)
    for name, variable in index.items():
        given = events.get(name)
        if isinstance(given, Observed):
            links[name] = Link(variable, records.setdefault(given, len(records)))
        elif given is not None and 0 <= given <= 1:
            fixed[variable] = given
        else:
            raise Refusal.of("evidence.bad-argument.event", "events", name=name)
    chances = Chances(fixed, [1 - each for each in fixed])
    found = top_bound(
        solve(logic, root), chances, [*records], [*links.values()], confidence, method
    )
    shares = {name: found.shares[link.record] for name, link in links.items() if found.shares}
    return Upper(found.value, shares)
