"""A model with other values for some `let`s, houses and events: `--set`, and cases."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import replace

from fdsl.base.diagnostics import (
    Diagnostic,
    ModelError,
    Span,
    did_you_mean,
    in_source_order,
    mistake,
    nearest,
)
from fdsl.base.wording import say
from fdsl.compiler.evaluation import evaluate, measured
from fdsl.compiler.event_overrides import lost_initiators, with_events
from fdsl.compiler.number_expressions import UNKNOWN, Numbers
from fdsl.compiler.symbol_table import EVENT_KINDS, Symbols
from fdsl.model import terms
from fdsl.model.acceptance import sifted
from fdsl.model.calculator import Calculator
from fdsl.model.types import Model
from fdsl.syntax.spelling import name_from

Settings = Mapping[str, float | bool | str]
"""Values by name. A string is read as the command line reads it: `true`, `0.2%`, `2 years`."""


def checked_settings(model: Model, settings: Settings) -> dict[str, terms.Term | bool]:
    faults: list[Diagnostic] = []
    checked: dict[str, terms.Term | bool] = {}
    for written, value in settings.items():
        try:
            name = written if written in model.definitions else name_from(written.replace("`", ""))
            checked[name] = _checked(model, name, value)
        except ModelError as fault:
            faults += fault.diagnostics
    if faults:
        raise ModelError(faults)
    return checked


def _checked(model: Model, name: str, value: float | bool | str) -> terms.Term | bool:
    shown = str(value).strip().lower()
    if name in model.houses:
        if shown in ("true", "false"):
            return shown == "true"
        raise mistake("values.bad-override.house", subject=name, name=name, value=value)
    if name in model.lets:
        number = UNKNOWN if shown in ("true", "false") else number_from_setting(value)
        if math.isfinite(number.value):
            return number
        raise mistake("values.bad-override.number", subject=name, name=name, value=value)
    events = [each for each, symbol in model.definitions.items() if symbol.kind in EVENT_KINDS]
    if name in events:
        if shown in ("true", "false"):
            return shown == "true"
        if 0 <= (number := number_from_setting(value)).value <= 1 and number.unit is None:
            return number
        raise mistake("values.bad-override.event", subject=name, name=name, value=value)
    if name in model.definitions:
        raise mistake("values.bad-override.kind", subject=name, name=name)
    settable = [*model.lets, *model.houses, *events]
    inside = [each for each in settable if each.endswith(f".{name}")]
    meant = inside[0] if len(inside) == 1 else nearest(name, () if inside else settable)
    raise mistake("values.bad-override.unknown", hint=did_you_mean(meant), subject=name, name=name)


def number_from_setting(value: float | str) -> terms.Constant:
    """Its value is NaN if it is no number."""
    try:
        return terms.Constant(float(value))
    except (TypeError, OverflowError):
        return UNKNOWN
    except ValueError:
        from fdsl.syntax.parser import parse_value

    from fdsl.model.dimensions import Dimensions

    symbols = Symbols([], whole=True)
    try:
        term = Numbers(symbols, "").term(parse_value(str(value), Span("")))
        has_law = any(isinstance(part, terms.Law) for part in terms.parts(term))
        dimensions = Dimensions()
        unit = dimensions.measure(term).shown_in
        if symbols.diagnostics or has_law or dimensions.misfits:
            return UNKNOWN
        return terms.Constant(float(Calculator({}, {}).value(term)), unit)
    except ModelError:
        return UNKNOWN


def overridden(model: Model, overrides: Mapping[str, terms.Term | bool]) -> Model:
    """The model with these definitions replaced. Its values are still to be worked out again."""
    before = measured(model)[0]
    lets, houses = dict(before.lets), dict(model.houses)
    events: dict[str, terms.Term] = {}
    for name, value in overrides.items():
        if isinstance(value, bool) and name in houses:
            houses[name] = houses[name]._replace(state=value)
        elif isinstance(value, bool):
            events[name] = terms.Constant(float(value))
        elif name not in lets:
            written = model.event(name)
            events[name] = _in_place_of(name, written.term, value)
        else:
            let = lets[name]
            term = _in_place_of(name, let.term, value)
            lets[name] = let._replace(term=term, unit=None, replaced_unit=let.unit)
    stated = {name: x if isinstance(x, bool) else math.nan for name, x in overrides.items()}
    lost = lost_initiators(model, {name: lets[name].term for name in overrides if name in lets})
    model = replace(
        model,
        lets=lets,
        houses=houses,
        overrides={**model.overrides, **stated},
        event_unit=before.event_unit,
        text_diagnostics=(*model.text_diagnostics, *lost),
    )
    return with_events(model, events) if events else model


def _in_place_of(name: str, old: terms.Term, new: terms.Term) -> terms.Term:
    """In `mission = mission / 2`, the name on the right is the value as written."""

    def as_written(leaf: terms.Term) -> terms.Term:
        return old if isinstance(leaf, terms.Reference) and leaf.name == name else leaf

    return terms.substitute(new, as_written)


def settled(model: Model, changed: list[str] | None) -> Model:
    """The model evaluated, with the value of each override stated."""
    if changed is not None:
        groups = (model.members[name].group or "" for name in changed if name in model.members)
        changed = [*changed, *(each for group in {*groups} for each in model.groups[group].events)]
    model = evaluate(model, changed)
    stated = {
        name: given if isinstance(given, bool) else _value_of(model, name)
        for name, given in model.overrides.items()
    }
    standing, accepted = sifted(model, model.diagnostics)
    return replace(model, overrides=stated, diagnostics=standing, accepted=accepted)


def _value_of(model: Model, name: str) -> float:
    value = model.lets[name].value if name in model.lets else model.probability_of(name)
    return math.nan if value is None else value


def with_cases(model: Model) -> Model:
    """The model with each case worked out, and with the messages that only a case gives."""
    variants = {
        name: settled(overridden(replace(model, variants={}), case.overrides), list(case.overrides))
        for name, case in model.cases.items()
    }
    known = set(model.diagnostics)
    only_in_cases = [
        in_case(name, each)
        for name, variant in variants.items()
        for each in variant.diagnostics
        if each not in known
    ]
    diagnostics = in_source_order([*model.diagnostics, *only_in_cases])
    accepted = [
        each._replace(warning=in_case(name, each.warning))
        for name, variant in variants.items()
        for each in variant.accepted
        if each not in model.accepted
    ]
    return replace(
        model, variants=variants, diagnostics=diagnostics, accepted=(*model.accepted, *accepted)
    )


def in_case(case: str, diagnostic: Diagnostic) -> Diagnostic:
    return diagnostic._replace(message=say("model.in_case", case=case, message=diagnostic.message))
