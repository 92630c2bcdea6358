"""Where units are written in a model, and where only a pure number belongs."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from fdsl.base.diagnostics import Span
from fdsl.base.units import Unit
from fdsl.model import terms, types
from fdsl.model.types import Event, Let, Model


def units_in(written: Iterable[terms.Term]) -> Iterator[Unit]:
    for term in written:
        for part in terms.parts(term):
            if isinstance(part, terms.Constant) and part.unit:
                yield part.unit


def has_units(model: Model) -> bool:
    valued: list[Let | Event] = [
        *model.lets.values(),
        *model.members.values(),
        *model.events.values(),
    ]
    others = (term for term, _, _ in other_pure_terms(model))
    written = [*(each.term for each in valued), *model.tested_terms(), *others]
    stated = [*(c.unit for c in model.claims), *(e.replaced_unit for e in model.lets.values())]
    return any([*stated, model.event_unit]) or any(units_in(written))


def other_pure_terms(model: Model) -> Iterator[tuple[terms.Term, Span, str]]:
    """Each with its place, and the variant of the message for it."""
    for group in model.groups.values():
        yield from ((term, group.span, "factor") for term in group.factor_terms)
    for gate in model.gates.values():
        for operation in types.operations(gate.formula):
            yield from ((term, operation.span, "count") for term in operation.count_terms)
    for data in model.data.values():
        yield from ((term, node.span, "assessment") for node, term in data.numbers.items())
    for assessment in model.assessments.values():
        for given in assessment.given.values():
            yield from ((term, given.span, "assessment") for term in given.terms)
