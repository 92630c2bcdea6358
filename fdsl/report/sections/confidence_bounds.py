"""Each confidence bound: the records that it rests on, and the events that it does not cover."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from fdsl.analysis.results import Results
from fdsl.base.numerals import compared, shortest
from fdsl.base.wording import say_in
from fdsl.laws.observed_failures import BOUND_METHODS
from fdsl.model.types import Model
from fdsl.report.document import Block, Facts, Line, Paragraph, Piece, Section
from fdsl.report.sections.event_names import named_event
from fdsl.report.sections.voice import Voice, name

if TYPE_CHECKING:
    from fdsl.analysis.evidence.results import ConfidenceBound, RecordResult


def words(voice: Voice, key: str, /, **values: object) -> str:
    return say_in(voice.language, f"evidence.{key}", **values)


def amount(record: RecordResult, size: float, voice: Voice) -> Piece:
    """So many trials, or so much exposure, whichever the record counts in."""
    if record.trials is not None:
        return Piece(words(voice, "report.trials", count=int(size)), "number", size)
    hours = voice.quantity(Piece(shortest(compared(size)), "number", size), record.unit)
    return hours._replace(text=words(voice, "report.exposure", exposure=hours.text))


def record_label(model: Model, record: RecordResult) -> str:
    return (model.lets.get(record.name) or model.event(record.name)).label or ""


def confidence_bounds(results: Results, voice: Voice) -> list[Block]:
    """A case's bound is shown only where the case changes it."""
    written = results.confidence_bounds
    sections = [_section(results.model, each, None, voice) for each in written]
    for case in results.cases.values():
        changed = (each for each in case.confidence_bounds if each not in written)
        sections += [_section(case.model, each, case.name, voice) for each in changed]
    return (
        [Section("confidence_bounds", words(voice, "report.title"), sections)] if sections else []
    )


def uncovered_in_brief(results: Results, voice: Voice) -> Iterator[Block]:
    """Beside a verdict, which would otherwise claim the confidence for every event."""
    for gate, bound in {each.gate: each for each in results.confidence_bounds}.items():
        if bound.outside:
            counts = {"records": len(bound.records), "count": len(bound.outside)}
            said = voice.message(words(voice, "report.with_outside", gate=gate, **counts))
            yield Paragraph([*said, *voice.some(bound.outside, name)])


def _percent(level: float) -> str:
    return f"{shortest(compared(100 * level))}%"


def _section(model: Model, bound: ConfidenceBound, case: str | None, voice: Voice) -> Section:
    title = words(voice, "report.bound", gate=bound.gate, confidence=_percent(bound.confidence))
    method = words(voice, f"report.{bound.method}.name")
    if bound.method != BOUND_METHODS[0]:
        title = words(voice, "report.by_method", title=title, method=method)
    if case is not None:
        title = words(voice, "report.in_case", title=title, case=case)
    facts: list[tuple[str, Line]] = [
        (words(voice, "report.value"), voice.number(bound.value)),
        (words(voice, "report.estimate"), voice.number(bound.estimate)),
        (words(voice, "report.method"), method),
    ]
    if bound.raised_confidence and bound.depth:
        level = voice.beside(100 * bound.raised_confidence, 100 * bound.confidence).text
        depth = voice.figure(bound.depth)
        raised = words(voice, "report.raised_text", depth=depth, confidence=f"{level}%")
        facts.append((words(voice, "report.raised"), raised))
    explained = Paragraph(words(voice, f"report.{bound.method}.text"))
    blocks = [Facts(facts), explained, *_records(model, bound, voice)]
    return Section("confidence_bound", title, [*blocks, *_outside(model, bound, voice)])


def _records(model: Model, bound: ConfidenceBound, voice: Voice) -> list[Block]:
    def row(each: RecordResult) -> list[Line]:
        return [
            name(each.name),
            record_label(model, each),
            amount(each, each.size, voice),
            voice.number(each.failures),
            voice.number(each.estimate),
            voice.number(each.limit),
            "" if each.share is None else voice.share(each.share),
            "" if each.probability is None else voice.number(each.probability),
            "" if each.events == (each.name,) else voice.some(each.events, name),
        ]

    columns = (
        "record label >tested >observed_failures >estimate >own_bound >allowance >at_bound events"
    )
    return voice.table(columns, sorted(bound.records, key=lambda each: -(each.share or 0)), row)


def _outside(model: Model, bound: ConfidenceBound, voice: Voice) -> list[Block]:
    def row(event: str) -> list[Line]:
        label = named_event(model, event, voice).label or ""
        return [name(event), label, voice.number(model.events[event].probability)]

    if not bound.outside:
        return [Paragraph(words(voice, "report.none_outside"))]
    caution = Paragraph(words(voice, "report.outside"), "caution")
    return [caution, *voice.table("event label >probability", bound.outside, row)]
