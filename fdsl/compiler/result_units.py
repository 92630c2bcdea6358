"""Keeps a life in years, or a rate per year, from being taken for one in hours.

An assessment's results are plain numbers in its data's own unit, which is known once that is read.
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any, NamedTuple

from fdsl.base.diagnostics import Diagnostic, error, warning
from fdsl.base.units import TIME, Unit, read_unit
from fdsl.model.terms import AssessmentField, Calculation, Constant, Reference, Term, parts
from fdsl.model.types import Model


def result_unit_doubts(model: Model) -> Iterator[Diagnostic]:
    """Refuses a result that is given another unit, and warns of one that an event takes bare."""
    if not any(each.outcome and each.outcome.unit for each in model.assessments.values()):
        return
    events = [each.term for each in (*model.members.values(), *model.events.values())]
    written = [*events, *(each.term for each in model.lets.values()), *model.tested_terms()]
    for part in dict.fromkeys(part for term in written for part in parts(term)):
        if isinstance(part, Calculation) and (tagged := _tagged(model, part)):
            field, stated = tagged
            own = _unit_of(model, field)
            if own and own.dimension == stated.dimension and own.in_hours(1) != stated.in_hours(1):
                yield error(
                    "assess.result-unit.other", part.span, **_told(field, own), other=stated.text
                )
            elif not own and (measured := _measure_of(model, field)):
                name = f"{field.assessment}.{field.field}"
                yield warning(
                    "assess.result-unit.unknown",
                    part.span,
                    subject=field.assessment,
                    name=name,
                    unit=measured.unit,
                    other=stated.text,
                )
    for field in _bare_results(model, events):
        if (own := _unit_of(model, field)) and not own.is_hourly:
            yield warning(
                "assess.result-unit.bare", field.span, subject=field.assessment, **_told(field, own)
            )


def _told(field: AssessmentField, unit: Unit) -> dict[str, Any]:
    name = f"{field.assessment}.{field.field}"
    return {"name": name, "unit": unit.text, "example": unit.after(f"({name})")}


class _Measure(NamedTuple):
    """`unit` is that of the data, as it is written there: perhaps `km` or `cycles`."""

    unit: str
    is_rate: bool


def _measure_of(model: Model, field: AssessmentField) -> _Measure | None:
    fit = model.assessments.get(field.assessment)
    if not (fit and fit.outcome and fit.outcome.unit and field.field in fit.outcome.figures()):
        return None
    kind = fit.outcome.declared(field.field).kind
    return _Measure(fit.outcome.unit, kind == "rate") if kind in ("time", "rate") else None


def _unit_of(model: Model, field: AssessmentField) -> Unit | None:
    measured = _measure_of(model, field)
    unit = read_unit(measured.unit) if measured else None
    if measured is None or unit is None or unit.dimension != TIME:
        return None
    return unit.inverse if measured.is_rate else unit


def _tagged(model: Model, term: Term) -> tuple[AssessmentField, Unit] | None:
    """The result and the unit, in `(Fit.rate)/year` or in the same with a `let` between."""
    match term:
        case Calculation((inner, Constant(value, Unit() as unit)), ("*" | "/" as operator,)):
            seen: set[str] = set()
            while isinstance(inner, Reference) and inner.name in model.lets.keys() - seen:
                seen.add(inner.name)
                inner = model.lets[inner.name].term
            stated = unit if operator == "*" else unit.inverse
            if isinstance(inner, AssessmentField) and stated and value == unit.in_hours(1):
                return inner, stated
    return None


def _bare_results(model: Model, events: list[Term]) -> Iterator[AssessmentField]:
    """Those that reach an event, through any `let`s, without being given a unit."""
    waiting = [*events]
    seen: set[Term] = set()
    while waiting:
        inner = [*parts(waiting.pop())]
        tagged = {
            id(each.operands[0])
            for each in inner
            if isinstance(each, Calculation) and _tagged(model, each)
        }
        for part in (each for each in inner if id(each) not in tagged):
            if isinstance(part, AssessmentField) and part not in seen:
                seen.add(part)
                yield part
            elif isinstance(part, Reference) and part.name in model.lets and part not in seen:
                seen.add(part)
                waiting.append(model.lets[part.name].term)
