"""The time law behind an event, from which a frequency takes the event's intensities."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from fdsl.laws import LAWS
from fdsl.laws.hidden_failures import Schedule
from fdsl.model.calculator import Calculator
from fdsl.model.number_dependencies import is_distribution, needed_by, term_of
from fdsl.model.terms import Constant, Law, Reference, Term, parts, substitute
from fdsl.model.types import Model

_ONE = Constant(1.0)
_LIFETIME_LAWS = ("exponential", "erlang", "weibull", "at_start")


class Source(NamedTuple):
    """An event's value is `share` times `term`. Only a common-cause group makes a share."""

    term: Term
    share: Term = _ONE

    @property
    def law(self) -> Law | None:
        return self.term if isinstance(self.term, Law) and _is_of_time(self.term) else None

    @property
    def is_initiator(self) -> bool:
        return is_initiator(self.term)


def is_initiator(term: Term) -> bool:
    return isinstance(term, Law) and term.name == "initiator"


def _is_of_time(law: Law) -> bool:
    """A record of trials gives a probability on demand, as a plain number does."""
    return not is_distribution(law) and "trials" not in law.names


def source_of(model: Model, name: str) -> Source:
    """That of an event or a member, through any `let`s that merely name it."""
    event = model.event(name)
    group = model.groups[event.group] if event.group and name not in model.members else None
    if group is None or Reference(group.members[0]) not in parts(event.term):
        return Source(named(model, event.term))
    total = Reference(group.members[0])
    share = substitute(event.term, lambda part: _ONE if part == total else part)
    return Source(named(model, total), share)


def lifetime_law(model: Model, event: str) -> Law | None:
    """The event's whole value, if that is a law under which it fails once and for good.

    An event that an override makes sure or impossible is so from the start.
    """
    term, span = named(model, model.events[event].term), model.events[event].span
    if event in model.overrides and term in (_ONE, Constant(0.0)):
        return Law("at_start", ("probability",), (term,), (span,), event, span)
    return term if isinstance(term, Law) and term.name in _LIFETIME_LAWS else None


def named(model: Model, term: Term) -> Term:
    """The term itself, or the one that it is a name for."""
    seen = set()
    while isinstance(term, Reference) and term.name not in seen:
        seen.add(term.name)
        term = term_of(model, term.name) or term
    return term


def time_laws_under(model: Model, names: Iterable[str]) -> Iterator[Law]:
    """Those in these events and `let`s, and in all that they rest on."""
    for name in needed_by(model, names):
        term = term_of(model, name)
        for part in parts(term) if term else ():
            if isinstance(part, Law) and _is_of_time(part):
                yield part


def arguments_called(law: Law, name: str) -> list[Term]:
    return [term for each, term in zip(law.names, law.arguments, strict=True) if each == name]


def schedule_of(law: Law) -> list[Term]:
    """The arguments that say when it is tested."""
    parameters = LAWS[law.name].parameters
    return [a for n, a in zip(law.names, law.arguments, strict=True) if parameters[n].schedule]


def schedules(law: Law, calculator: Calculator) -> list[Schedule]:
    """When it is tested or renewed."""
    intervals, firsts, renewals = (
        [*map(calculator.value, arguments_called(law, name))]
        for name in ("interval", "first_test", "renewal")
    )
    tests = zip(firsts or intervals, intervals, strict=True)
    return [Schedule(*each) for each in (*tests, *zip(renewals, renewals, strict=True))]


def likeness(law: Law, calculator: Calculator) -> dict[str, Any]:
    """What members of a group that is split by rate must agree in: values, and not spellings."""
    given = {name: calculator.value(a) for name, a in zip(law.names, law.arguments, strict=True)}
    repair = 1 / given["repair_time"] if "repair_time" in given else math.inf
    return {
        "rate": given["rate"],
        "time": given.get("time", 0.0),
        "repair_rate": given.get("repair_rate", repair),
        "coverage": given.get("coverage", 1.0),
        "on_demand": given.get("on_demand", 0.0),
    }
