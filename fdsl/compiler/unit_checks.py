"""Checks that every time, rate and pure number of a model stands where one belongs."""

from __future__ import annotations

from dataclasses import replace

from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.base.units import PER_HOUR, RATE, Unit, hourly
from fdsl.base.wording import say
from fdsl.compiler.unit_places import other_pure_terms, units_in
from fdsl.model import terms, types
from fdsl.model.dependency_order import gate_order
from fdsl.model.dimensions import (
    PLAIN,
    Dimensions,
    Measure,
    kind_of,
    leading_unit,
    measure_of,
)
from fdsl.model.event_laws import is_initiator, source_of, time_laws_under
from fdsl.model.number_dependencies import definitions_in_order
from fdsl.model.types import Claim, Let, Model, Requirement


def with_checked_units(model: Model) -> tuple[Model, list[Diagnostic]]:
    dimensions = Dimensions()
    lets = dict(model.lets)
    for name in filter(lets.__contains__, definitions_in_order(model)[0]):
        dimensions.lets[name] = found = _let(lets[name], dimensions)
        dimensions.literals[name] = dimensions.literal(lets[name].term)
        lets[name] = lets[name]._replace(unit=found.shown_in)
    _check_pure_numbers(model, dimensions)
    events = [each.term for each in (*model.members.values(), *model.events.values())]
    used = [dimensions.lets.get(name, PLAIN) for term in events for name in terms.names_used(term)]
    unit = leading_unit([*units_in(events), *(each.unit for each in used)]) or model.event_unit
    dimensions.results = unit
    _check_rates_in_figures(model, dimensions)
    requirements = tuple(_requirement(each, dimensions) for each in model.requirements)
    for claim in model.claims:
        _check_claim(claim, dimensions)
    shown = tuple(_shown(each, dimensions) for each in model.shown)
    notes = tuple(_note(each, dimensions) for each in model.notes)
    diagnostics = [each.diagnostic for each in dimensions.misfits]
    return replace(
        model, lets=lets, requirements=requirements, shown=shown, notes=notes, event_unit=unit
    ), diagnostics


def _let(let: Let, dimensions: Dimensions) -> Measure:
    """An override is set beside the value that it replaces."""
    found, replaced = dimensions.measure(let.term), let.replaced_unit
    if replaced is None or found.dimension == replaced.dimension:
        return found
    if found == PLAIN:
        who = say("units.subject.override", name=let.name)
        dimensions.plain_beside(replaced, replaced.dimension, let.span, who)
    elif not found.fits_all:
        kinds = {"wanted": kind_of(replaced.dimension), "found": kind_of(found.dimension)}
        dimensions.refuse("override", let.span, False, name=let.name, **kinds)
    return measure_of(replaced)


def _check_pure_numbers(model: Model, dimensions: Dimensions) -> None:
    for event in (*model.members.values(), *model.events.values()):
        symbol = model.definitions.get(event.name)
        # A copy has the very text of its original, and a group's events that of its members.
        is_own = event.written is not None and not (symbol and symbol.origin)
        if is_own or event.name in model.overrides:
            dimensions.probability(event.term, (event.written or event).span, event.name)
    for term, span, place in other_pure_terms(model):
        dimensions.pure(dimensions.measure(term), span, place)


def _check_rates_in_figures(model: Model, dimensions: Dimensions) -> None:
    """A probability is the same in any unit of time, but a frequency adds up its events' rates."""
    if dimensions.results is None:
        return
    figures = terms.figures_in(*model.tested_terms())
    asked = {each.gate for each in figures if each.kind.dimension}
    has_initiators = any(source_of(model, name).is_initiator for name in model.events)
    doubted: dict[Span, Unit] = {}
    for gate in sorted(asked | (model.trees.keys() if has_initiators else set())):
        below = gate_order(model.gates, {gate} & model.gates.keys())[0]
        names = {gate}.union(*(types.inputs(model.gates[each].formula) for each in below))
        laws = [*time_laws_under(model, sorted(names & model.events.keys()))]
        units = [_unit_of(law, dimensions) for law in laws]
        is_started = any(map(is_initiator, laws))
        for law, unit in zip(laws, units, strict=True):
            if unit or law.name == "at_start" or not (gate in asked or any(units)):
                continue
            if is_initiator(law) or (gate in asked and not is_started):
                doubted[law.span] = leading_unit(units) or dimensions.results
            elif gate in asked:  # Beside an initiator, only its probability may count.
                doubted.setdefault(law.span, PER_HOUR)
    for span, unit in doubted.items():
        dimensions.plain_beside(unit, RATE, span, say("units.subject.rate"))


def _unit_of(law: terms.Law, dimensions: Dimensions) -> Unit | None:
    apart = Dimensions(dimensions.lets)  # Its mistakes have been reported.
    found = [apart.measure(each) for each in law.arguments]
    return leading_unit(each.unit for each in found) or (None if PLAIN in found else PER_HOUR)


def _requirement(requirement: Requirement, dimensions: Dimensions) -> Requirement:
    if requirement.sil:  # The level brings its own unit.
        power = dimensions.measure(requirement.left).dimension
        return requirement._replace(unit=hourly(power) if power else None)
    sides = [dimensions.measure(side) for side in (requirement.right, requirement.left)]
    both = dimensions.alike(sides[::-1], requirement.span)
    # The limit's own unit is the one that its reader thinks in.
    shown = next((side.shown_in for side in sides if side.dimension), None)
    return requirement._replace(unit=shown if both.dimension else None)


def _shown(shown: types.Shown, dimensions: Dimensions) -> types.Shown:
    return shown._replace(unit=dimensions.measure(shown.term).shown_in)


def _note(note: types.Note, dimensions: Dimensions) -> types.Note:
    found = (x._replace(shown=_shown(x.shown, dimensions)) for x in note.quotations)
    return note._replace(quotations=tuple(found))


def _check_claim(claim: Claim, dimensions: Dimensions) -> None:
    stated = dimensions.measure(terms.Constant(claim.stated.value, claim.unit))
    dimensions.alike([dimensions.measure(claim.term), stated], claim.span)
