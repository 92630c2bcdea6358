"""The warnings that depend on a model's values."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.base.numerals import compared
from fdsl.compiler.copy_warnings import copies_not_set
from fdsl.compiler.handbook_events import handbook_warnings
from fdsl.compiler.idle_checks import idle_overrides, loose_limits
from fdsl.compiler.result_units import result_unit_doubts
from fdsl.model.number_dependencies import is_distribution, needed_by, resting_on_laws
from fdsl.model.terms import Constant, Law, Reference, Term, names_used, parts
from fdsl.model.types import Model

_NAMED_EVENTS = 5


def value_warnings(model: Model) -> Iterator[Diagnostic]:
    for event in (*model.events.values(), *model.members.values()):
        known = event.derivation and not math.isnan(event.pair[0])
        # A copy has the very text of its original, which is warned of once.
        if known and model.definitions[event.name].origin is None:
            yield from handbook_warnings(event)
    if model.assessments:
        yield from _assessment_warnings(model)
        yield from result_unit_doubts(model)
    if model.groups:
        yield from _unlike_members(model)
    yield from copies_not_set(model)
    yield from idle_overrides(model)
    yield from loose_limits(model)
    yield from _events_without_number(model)


def _events_without_number(model: Model) -> Iterator[Diagnostic]:
    found = [
        event
        for event in (*model.events.values(), *model.members.values())
        if event.probability is None
        and event.kind != "common_cause"
        and model.definitions[event.name].origin is None
    ]
    if found:
        names = [event.name for event in found[:_NAMED_EVENTS]]
        key = f"unnumbered.no-probability.{'some' if found[_NAMED_EVENTS:] else 'all'}"
        yield warning(key, found[0].span, count=len(found), names=names)


def _unlike_members(model: Model) -> Iterator[Diagnostic]:
    uncertain = resting_on_laws(model, is_distribution)
    for name, group in model.groups.items():
        first, *others = group.members
        spread = _distributions(model, first, uncertain)
        unlike = (each for each in others if _distributions(model, each, uncertain) != spread)
        if other := next(unlike, None):
            span = group.span
            yield warning(
                "model.unlike-members", span, subject=name, group=name, first=first, other=other
            )


def _distributions(model: Model, member: str, uncertain: Collection[str]) -> set[object]:
    """Each distribution that a member rests on, by its name and the numbers and names in it."""
    names = needed_by(model, [member], uncertain)
    used = [(model.lets.get(name) or model.members[name]).term for name in names]
    return {
        (law.name, frozenset(zip(law.names, map(_leaves, law.arguments), strict=True)))
        for term in used
        for law in parts(term)
        if isinstance(law, Law) and is_distribution(law)
    }


def _leaves(term: Term) -> tuple[float | str, ...]:
    leaves = (part for part in parts(term) if isinstance(part, Constant | Reference))
    return tuple(compared(p.value) if isinstance(p, Constant) else p.name for p in leaves)


def _assessment_warnings(model: Model) -> Iterator[Diagnostic]:
    uncertain = resting_on_laws(model, is_distribution)
    for name, assessment in model.assessments.items():
        for each in assessment.outcome.cautions if assessment.outcome else ():
            if each.warns:
                yield Diagnostic("warning", each.code, each.message, assessment.span, subject=name)
        for argument, given in assessment.given.items():
            inner = [part for term in given.terms for part in parts(term)]
            used = [other for term in given.terms for other in names_used(term)]
            drawn = any(isinstance(part, Law) and is_distribution(part) for part in inner)
            if drawn or not uncertain.keys().isdisjoint(used):
                yield warning(
                    "values.mean-used", given.span, subject=name, name=name, argument=argument
                )
