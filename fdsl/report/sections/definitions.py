"""Where every number comes from: events, gates, houses, groups and `let`s, with their places."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from typing import TypeVar

from fdsl.analysis.results import Results
from fdsl.base.numerals import shortest
from fdsl.base.wording import say_in
from fdsl.model.terms import names_used
from fdsl.model.types import Dependency, Event, Gate, Group, House, Let, Model
from fdsl.report.document import Block, Derivations, Line, Piece
from fdsl.report.sections.derivations import derivation
from fdsl.report.sections.event_names import event_label
from fdsl.report.sections.gate_logic import logic_line, operation_word
from fdsl.report.sections.order_dependence import dependency_meaning
from fdsl.report.sections.voice import PAGE_ROWS, Voice, code, name, place
from fdsl.syntax import nodes
from fdsl.syntax.format_line import format_expression

_Defined = TypeVar("_Defined", bound=Group | Let | House | Gate | Dependency)


def shown_events(results: Results, voice: Voice) -> list[Event]:
    """In source order. Where the page cannot hold them all, those in listed cut sets come first."""
    events = [*results.model.members.values(), *results.events.values()]
    if len(results.trees) < len(results.model.trees):
        under = {key for tree in results.with_sequences().trees.values() for key in tree.events}
        under |= {key for key, causes in results.model.causes.items() if under.intersection(causes)}
        events = [event for event in events if event.name in under]
    order = {key: index for index, key in enumerate(results.model.definitions)}
    events.sort(key=lambda event: order.get(event.name, order.get(event.group or "", 0)))
    if len(events) > (voice.most(PAGE_ROWS) or len(events)):
        found = (tree.cut_sets for tree in results.trees.values())
        listed = {key for sets in found if sets for each in sets.listed for key in each.events}
        events.sort(key=lambda event: event.name not in listed)
    return events


def derived_events(results: Results, voice: Voice) -> list[Event]:
    """Those whose derivation from the handbook is set out, which only a page does."""
    shown = shown_events(results, voice)[: voice.most(PAGE_ROWS)] if voice.page else ()
    return [event for event in shown if event.derivation]


def events(results: Results, voice: Voice) -> list[Block]:
    model = results.model

    def row(event: Event) -> list[Line]:
        kind: Line = "" if event.kind == "event" else voice.say(f"kind.{event.kind}")
        if event.group and event.name in model.members:
            kind = [voice.say("kind.member"), name(event.group)]
        return [
            name(event.name),
            event_label(model, event, voice),
            kind,
            voice.given(model.probability_of(event.name)),
            _origin(model, event, voice),
            event.because or "",
            place(event.span),
        ]

    columns = "event label kind >probability written because source"
    blocks = voice.table(columns, shown_events(results, voice), row, "definitions")
    if derived := derived_events(results, voice):
        cards = [derivation(each, as_written(model, each, voice), voice) for each in derived]
        blocks += voice.section("derivations", [Derivations(cards)])
    return voice.section("events", [*blocks, *_other_definitions(results, voice)])


def _origin(model: Model, event: Event, voice: Voice) -> Line:
    if event.name in model.overrides or event.name in model.fixed_causes:
        return Piece(voice.say("status.overridden"), "caution")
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
        if group.by_rate:
            given = Piece(voice.say("common_cause_by_rate", factors=factors), "aside")
        return [code(group.model), " ", name(group.name), " ", given]
    return as_written(model, event, voice)


def as_written(model: Model, defined: Event | Let, voice: Voice) -> Line:
    """The source text, unless it is just the value; on the page, with each name that it reads."""

    def read(key: str) -> Line:
        if key in model.lets:
            return [name(key), " = ", voice.value_of(model.lets[key])]
        return name(key)

    value = defined.value if isinstance(defined, Let) else defined.probability
    if value is None:
        return Piece(say_in(voice.language, "unnumbered.none_given"), "caution")
    if defined.written is None:
        return ""
    if isinstance(defined.written, nodes.Number) and defined.written.value == value:
        return "" if voice.given(value).text == shortest(value) else code(defined.written.spelling)
    written = code(format_expression(defined.written))
    if not voice.page or not (used := dict.fromkeys(names_used(defined.term))):
        return written
    return [written, " ", *voice.some(used, read, rest_in=("events",))]


def _listed(
    key: str,
    columns: str,
    defined: Mapping[str, _Defined],
    cells: Callable[[_Defined], list[Line]],
    voice: Voice,
) -> list[Block]:
    """A section with a row for each: its name and label, its own `cells`, its reason and place."""

    def row(each: _Defined) -> list[Line]:
        label, because = each.label or "", each.because or ""
        return [name(each.name), label, *cells(each), because, place(each.span)]

    table = voice.table(f"{columns} because source", defined.values(), row, "definitions")
    return voice.section(key, table)


def _other_definitions(results: Results, voice: Voice) -> Iterator[Block]:
    model, overridden = results.model, Piece(voice.say("status.overridden"), "caution")

    def group(each: Group) -> list[Line]:
        factors = voice.listing(map(voice.given, each.factors))
        members = [model.members[key] for key in each.members]
        return [code(each.model), factors, voice.some(members, voice.named, rest_in=("events",))]

    def let(each: Let) -> list[Line]:
        remark = overridden if each.name in model.overrides else ""
        return [voice.value_of(each), remark, as_written(model, each, voice)]

    def house(each: House) -> list[Line]:
        return [voice.setting(each.state), overridden if each.name in model.overrides else ""]

    def gate(each: Gate) -> list[Line]:
        exact = voice.number((results.gates or {}).get(each.name))
        if each.copy_of:
            copy = operation_word("copy", voice.language)
            return [exact, [code(f"{copy}("), name(each.copy_of), code(")")]]
        return [exact, logic_line(each.formula, voice)]

    def dependency(each: Dependency) -> list[Line]:
        return [dependency_meaning(model, each, voice)]

    columns = "dependency label effect_of"
    yield from _listed("dependencies", columns, model.dependencies, dependency, voice)
    columns = "group label model factors members"
    yield from _listed("common_cause", columns, model.groups, group, voice)
    yield from _listed("lets", "name label >value remark written", model.lets, let, voice)
    yield from _listed("houses", "name label state remark", model.houses, house, voice)
    if voice.page:
        yield from _listed("gates", "gate label >exact logic", model.gates, gate, voice)
