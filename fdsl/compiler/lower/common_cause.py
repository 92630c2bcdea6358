"""Common-cause groups: each becomes independent events, one for each set of members."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import combinations

from fdsl.base.diagnostics import Diagnostic, Related, error
from fdsl.base.wording import say
from fdsl.model.terms import Calculation, Constant, Reference, Term
from fdsl.model.types import Event, Group, Model


def apply_groups(model: Model) -> Model:
    """Puts the events of each group in place of its members."""
    events, faults = dict(model.events), list(model.diagnostics)
    groups: dict[str, Group] = {}
    members: dict[str, Event] = {}
    causes: dict[str, list[str]] = {}
    for name, group in model.groups.items():
        if taken := next((members[each] for each in group.members if each in members), None):
            faults.append(_in_two_groups(taken.name, groups[taken.group or ""], group))
            continue
        members |= {each: events.pop(each)._replace(group=name) for each in group.members}
        made: dict[str, tuple[str, ...]] = {}
        has_number = all(members[each].probability is not None for each in group.members)
        for event, failed in group_events(group):
            if event.name in model.definitions or event.name in made:
                key = "model.duplicate-name.group_event"
                faults.append(error(key, group.span, name=event.name, group=name))
            events[event.name] = event if has_number else event.without_number()
            made[event.name] = failed
            for member in failed:
                causes.setdefault(member, []).append(event.name)
        groups[name] = group._replace(events=made)
    return replace(
        model,
        events=events,
        members=members,
        groups=groups,
        causes={member: tuple(names) for member, names in causes.items()},
        diagnostics=tuple(faults),
    )


def _in_two_groups(name: str, first: Group, second: Group) -> Diagnostic:
    key = "model.bad-common-cause.two_groups"
    related = [Related(first.span, say("model.place.first_group"))]
    return error(key, second.span, related=related, name=name, first=first.name, second=second.name)


def group_events(group: Group) -> Iterator[tuple[Event, tuple[str, ...]]]:
    """Each event that the group makes, with the members that it fails."""
    size = len(group.members)
    for together in (1, size) if group.model == "beta_factor" else range(1, size + 1):
        term = share_of(group, together, Reference(group.members[0]))
        for members in combinations(group.members, together):
            short = ",".join(each.removeprefix(f"{group.scope}.") for each in members)
            key = "model.common_cause.alone" if together == 1 else "model.common_cause.together"
            name, label = f"{group.name}[{short}]", say(key, members=short.replace(",", ", "))
            event = Event(name, label, group.because, group.span, group.scope, "common_cause", term)
            yield event._replace(group=group.name), members


def share_of(group: Group, k: int, total: Term) -> Term:
    """What falls to one particular set of k members, of a member's total probability or rate."""
    factors, size = group.factor_terms, len(group.members)

    def combine(operator: str, *operands: Term) -> Term:
        return Calculation(operands, (operator,) * (len(operands) - 1), group.span)

    def one_minus(term: Term) -> Term:
        return combine("-", Constant(1.0), term)

    sets_with_a_member = Constant(math.comb(size - 1, k - 1))
    if group.model == "beta_factor":
        return combine("*", one_minus(factors[0]) if k == 1 else factors[0], total)
    if group.model == "phi_factor":
        return combine("*", factors[k - 1], total)
    if group.model == "mgl":
        goes_no_further = [one_minus(factors[k - 1])] if k < size else []
        share = combine("*", *factors[: k - 1], *goes_no_further, total)
        return combine("/", share, sets_with_a_member)
    weighted = [combine("*", Constant(i), factor) for i, factor in enumerate(factors, 1)]
    share = combine("*", weighted[k - 1], total)
    return combine("/", share, sets_with_a_member, combine("+", *weighted))
