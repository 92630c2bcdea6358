"""A model with other values for some of its events, to ask "what if this has failed"."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from fdsl.base.diagnostics import Diagnostic, error
from fdsl.compiler.lower.common_cause import group_events
from fdsl.model.event_laws import is_initiator, named, source_of
from fdsl.model.terms import Calculation, Constant, Term
from fdsl.model.types import Event, Model

_NEVER, _SURE = Constant(0.0), Constant(1.0)


def with_events(model: Model, values: Mapping[str, Term]) -> Model:
    """The events and members have these terms, which are still to be worked out.

    A member that is made sure or impossible keeps its term, which the rest of its group shares out.
    """
    events, members, states = dict(model.events), dict(model.members), dict(model.member_states)
    for name, term in values.items():
        if name in events:
            events[name] = _valued(events[name], _as_its_kind(model, name, term))
        elif term in (_NEVER, _SURE):
            states[name] = term == _SURE
        else:
            members[name] = _valued(members[name], term)
            states.pop(name, None)
    causes = dict(model.causes)
    for name in dict.fromkeys(members[each].group or "" for each in values if each in members):
        group = model.groups[name]
        has_number = all(members[each].probability is not None for each in group.members)
        found: dict[str, list[str]] = {member: [] for member in group.members}
        for event, failed in group_events(group):
            is_alone = len(failed) == 1
            if is_alone and failed[0] in states:
                events[event.name] = _valued(event, _SURE if states[failed[0]] else _NEVER)
            else:
                events[event.name] = event if has_number else event.without_number()
            for member in failed:
                if is_alone or member not in states:
                    found[member].append(event.name)
        causes |= {member: tuple(names) for member, names in found.items()}
    return replace(
        model,
        events=events,
        members=members,
        member_states=states,
        causes=causes,
        text_diagnostics=(*model.text_diagnostics, *lost_initiators(model, values)),
    )


def _as_its_kind(model: Model, name: str, term: Term) -> Term:
    """An initiator that is switched off is still one, so its tree has a frequency of 0."""
    source = source_of(model, name)
    if term == _NEVER and source.law and source.is_initiator:
        rate_in_its_unit = Calculation((*source.law.arguments, _NEVER), ("*",), source.law.span)
        return source.law._replace(arguments=(rate_in_its_unit,))
    return term


def _valued(event: Event, term: Term) -> Event:
    return event._replace(term=term, derivation=None, probability=math.nan, complement=math.nan)


def lost_initiators(model: Model, values: Mapping[str, Term]) -> Iterator[Diagnostic]:
    """With a probability in place of its rate, an initiator would add nothing to a frequency."""
    for name, term in values.items():
        stays = term == _NEVER or is_initiator(named(model, term))
        was = model.lets[name].term if name in model.lets else source_of(model, name).term
        if is_initiator(named(model, was)) and not stays:
            span = model.definitions[name].span
            yield error("values.bad-override.initiator", span, subject=name, name=name)
