"""Where every number comes from: events, gates, houses, groups and `let`s, with their places."""

from __future__ import annotations

from collections.abc import Callable

from fdsl.analysis.results import Results
from fdsl.base.numerals import shortest
from fdsl.model import printer
from fdsl.model.terms import names_used
from fdsl.model.types import Event, Formula, Gate, Group, House, Let, Model
from fdsl.report.document import Block, Derivations, Line, Piece, pieces
from fdsl.report.sections.derivations import derivation
from fdsl.report.sections.voice import NAMES_IN_A_CELL, PAGE_ROWS, Voice, code, name, place
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression

_NAMES_IN_A_FORMULA = 4 * NAMES_IN_A_CELL


def shown_events(results: Results, voice: Voice) -> list[Event]:
    """In source order. Where the page cannot hold them all, those in listed cut sets come first."""
    events = [*results.model.members.values(), *results.events.values()]
    if len(results.trees) < len(results.model.trees):
        under = {key for tree in results.trees.values() for key in tree.events}
        under |= {key for key, causes in results.model.causes.items() if under.intersection(causes)}
        events = [event for event in events if event.name in under]
    order = {key: index for index, key in enumerate(results.model.definitions)}
    events.sort(key=lambda event: order.get(event.name, order.get(event.group or "", 0)))
    if voice.page and len(events) > PAGE_ROWS:
        found = (tree.cut_sets for tree in results.trees.values())
        listed = {key for sets in found if sets for each in sets.listed for key in each.events}
        events.sort(key=lambda event: event.name not in listed)
    return events


def derived_events(results: Results, voice: Voice) -> list[Event]:
    """Those whose derivation from the handbook is set out, which only a page does."""
    shown = shown_events(results, voice)[:PAGE_ROWS] if voice.page else ()
    return [event for event in shown if event.derivation]


def events(results: Results, voice: Voice) -> list[Block]:
    model = results.model

    def row(event: Event) -> list[Line]:
        kind: Line = "" if event.kind == "event" else voice.say(f"kind.{event.kind}")
        if event.group and event.name in model.members:
            kind = [voice.say("kind.member"), name(event.group)]
        return [
            name(event.name),
            voice.label(event),
            kind,
            voice.given(event.probability),
            _origin(model, event, voice),
            event.because or "",
            place(event.span),
        ]

    columns = "event label kind >probability written because source"
    blocks = voice.table(columns, shown_events(results, voice), row, "definitions")
    if derived := derived_events(results, voice):
        cards = [derivation(each, as_written(model, each, voice), voice) for each in derived]
        blocks += voice.section("derivations", [Derivations(cards)])
    blocks += _groups(model, voice) + _lets(model, voice) + _houses(model, voice)
    if voice.page:
        blocks += _gates(results, voice)
    return voice.section("events", blocks)


def _origin(model: Model, event: Event, voice: Voice) -> Line:
    if found := event.derivation:
        values = (found.p1, *(factor.value for factor in found.factors))
        product = " × ".join(voice.given(value).text for value in values)
        if not voice.page:
            product += voice.say("printed_in", table=found.mode.table, clause=found.mode.clause)
        return [code(found.mode.name), " ", Piece(product, "aside")]
    if event.kind == "common_cause" and event.group:
        group = model.groups[event.group]
        whole = voice.given(model.members[group.members[0]].probability).text
        factors = ", ".join(voice.given(each).text for each in group.factors)
        given = Piece(voice.say("common_cause", whole=whole, factors=factors), "aside")
        return [code(group.model), " ", name(group.name), " ", given]
    return as_written(model, event, voice)


def as_written(model: Model, defined: Event | Let, voice: Voice) -> Line:
    """The source text, unless it is just the value; on the page, with each name that it reads."""

    def read(key: str) -> Line:
        if key in model.lets:
            return [name(key), " = ", voice.given(model.lets[key].value)]
        return name(key)

    value = defined.value if isinstance(defined, Let) else defined.probability
    if defined.written is None:
        return ""
    if isinstance(defined.written, nodes.Number) and defined.written.value == value:
        return "" if voice.given(value).text == shortest(value) else code(defined.written.spelling)
    written = code(format_expression(defined.written))
    if not voice.page or not (used := dict.fromkeys(names_used(defined.term))):
        return written
    return [written, " ", *pieces(voice.some(used, read))]


def _groups(model: Model, voice: Voice) -> list[Block]:
    def row(group: Group) -> list[Line]:
        return [
            name(group.name),
            group.label or "",
            code(group.model),
            voice.listing(map(voice.given, group.factors)),
            voice.some(group.members, name),
            group.because or "",
            place(group.span),
        ]

    columns = "group label model factors members because source"
    return voice.section(
        "common_cause", voice.table(columns, model.groups.values(), row, "definitions")
    )


def _overridden(model: Model, key: str, voice: Voice) -> Line:
    return Piece(voice.say("status.overridden"), "caution") if key in model.overrides else ""


def _lets(model: Model, voice: Voice) -> list[Block]:
    def row(let: Let) -> list[Line]:
        return [
            name(let.name),
            let.label or "",
            voice.given(let.value),
            _overridden(model, let.name, voice),
            as_written(model, let, voice),
            let.because or "",
            place(let.span),
        ]

    columns = "name label >value remark written because source"
    return voice.section("lets", voice.table(columns, model.lets.values(), row, "definitions"))


def _houses(model: Model, voice: Voice) -> list[Block]:
    def row(house: House) -> list[Line]:
        return [
            name(house.name),
            house.label or "",
            voice.setting(house.state),
            _overridden(model, house.name, voice),
            house.because or "",
            place(house.span),
        ]

    columns = "name label state remark because source"
    return voice.section("houses", voice.table(columns, model.houses.values(), row, "definitions"))


def _gates(results: Results, voice: Voice) -> list[Block]:
    def row(gate: Gate) -> list[Line]:
        return [
            name(gate.name),
            gate.label or "",
            voice.number((results.gates or {}).get(gate.name)),
            [code("copy("), name(gate.copy_of), code(")")]
            if gate.copy_of
            else _logic(gate.formula, voice),
            gate.because or "",
            place(gate.span),
        ]

    columns = "gate label >exact logic because source"
    gates = results.model.gates.values()
    return voice.section("gates", voice.table(columns, gates, row, "definitions"))


def _logic(formula: Formula, voice: Voice) -> Line:
    def abridge(operands: tuple[Formula, ...]) -> list[Formula | printer.Word]:
        rest = len(operands) - _NAMES_IN_A_FORMULA
        more = [printer.Word("rest", voice.say("more", count=rest))] if rest > 0 else []
        return [*operands[:_NAMES_IN_A_FORMULA], *more]

    styled: dict[str, Callable[[str], Piece]] = {"name": name, "constant": code}
    words = printer.words(formula, abridge)
    return [styled[role](text) if role in styled else text for role, text in words]
