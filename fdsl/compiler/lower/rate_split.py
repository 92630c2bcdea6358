"""Common-cause groups with `split = rate`: each of their events has the members' own law.

An override can change a member's law, so this is done anew whenever a model is evaluated.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from fdsl.base.diagnostics import Diagnostic, Related, error
from fdsl.base.numerals import compared
from fdsl.base.wording import say
from fdsl.compiler.lower.common_cause import share_of
from fdsl.laws import LAWS
from fdsl.model.calculator import Calculator
from fdsl.model.event_laws import arguments_called, likeness, source_of
from fdsl.model.terms import Law, Term
from fdsl.model.types import Group, Model

_SHARED_OUT = ("rate", "on_demand")


def split_by_rate(model: Model) -> tuple[Model, list[str]]:
    """The model with the terms of those events, and their names."""
    made = {}
    for group in model.groups.values():
        laws = _laws(model, group) if group.by_rate else {}
        if len(laws) == len(group.members) and len({law.name for law in laws.values()}) == 1:
            for name, failed in group.events.items():
                if name in model.fixed_causes:
                    continue
                term = _share(group, laws[group.members[0]], [laws[each] for each in failed])
                made[name] = model.events[name]._replace(term=term)
    return replace(model, events={**model.events, **made}) if made else model, list(made)


def _laws(model: Model, group: Group) -> dict[str, Law]:
    """Those of the members that have a failure rate. The rate of a stage is none."""
    found = {member: source_of(model, member).law for member in group.members}
    return {
        member: law
        for member, law in found.items()
        if law and "rate" in law.names and "stages" not in law.names
    }


def _share(group: Group, first: Law, failed: list[Law]) -> Law:
    """The first member gives the values, as it gives Q, and the `failed` ones their schedules."""
    parameters = LAWS[first.name].parameters
    given: list[tuple[str, Term]] = [
        (name, share_of(group, len(failed), term) if name in _SHARED_OUT else term)
        for name, term in zip(first.names, first.arguments, strict=True)
        if not parameters[name].schedule and name != "dormancy"
    ]
    dormancies = [arguments_called(law, "dormancy") for law in failed]
    if all(each == dormancies[0] for each in dormancies):
        given += [("dormancy", each) for each in dormancies[0]]
    if "coverage" not in first.names:
        given += [("coverage", c) for law in failed for c in arguments_called(law, "coverage")][:1]
    for law in failed:
        for interval in arguments_called(law, "interval"):
            first_test = next(iter(arguments_called(law, "first_test")), interval)
            given += [("interval", interval), ("first_test", first_test)]
        given += [("renewal", each) for each in arguments_called(law, "renewal")]
    names, arguments = zip(*given, strict=True)
    name = "jointly_tested" if first.name == "periodic_test" and failed[1:] else first.name
    spans = (failed[0].span,) * len(names)
    return Law(name, names, arguments, spans, first.key, failed[0].span)


def check_rates(model: Model, group: Group, calculator: Calculator) -> Iterator[Diagnostic]:
    laws, first = _laws(model, group), group.members[0]

    def fault(cause: str, *members: str, **values: Any) -> Diagnostic:
        key = f"model.bad-common-cause.{cause}"
        places = [
            Related(model.members[n].span, say("model.place.member", name=n)) for n in members
        ]
        return error(
            key, group.span, subject=group.name, related=places, group=group.name, **values
        )

    for member in group.members:
        if member not in laws:
            yield fault("no_rate", member, name=member)
            return
    wanted = likeness(laws[first], calculator)
    for other, law in laws.items():
        if law.name != laws[first].name:
            yield fault("unlike_laws", first, other, first=first, other=other)
            return
        for argument, value in likeness(law, calculator).items():
            if compared(value) != compared(wanted[argument]):
                yield fault("unlike_values", first, other, first=first, other=other, name=argument)
                return
