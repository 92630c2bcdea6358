"""What a figure depends on most, and the values of a `let` that pass."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.improve.results import Lever, Levers, PassingRange, PassingValues, Verdict
from fdsl.base.numerals import given, shortest
from fdsl.base.wording import say, say_in
from fdsl.model.types import Model
from fdsl.report.document import Block, Line, Paragraph, Piece, Section, Tone
from fdsl.report.sections.review_cells import outcome, relative
from fdsl.report.sections.voice import Voice, code, name


def levers(found: Levers, model: Model, voice: Voice, top: int) -> Section:
    now = found.result
    fails = found.required and not now.holds

    def row(lever: Lever) -> list[Line]:
        def amount(text: str) -> Piece:
            return Piece(lever.unit.after(text) if lever.unit else text, "number")

        is_value = lever.result.value != now.value
        old, new = (now.value, lever.result.value) if is_value else (now.limit, lever.result.limit)
        old, new, needed = old or 0.0, new or 0.0, lever.passes_at
        passes: Line = voice.message(say("what_if.not_alone")) if fails else ""
        if needed is not None:
            passes = [amount(shortest(needed)), " (", voice.times(needed / lever.now), ")"]
        return [
            _lever_name(lever, model, voice),
            voice.message(say(f"what_if.kind.{lever.kind}")),
            amount(given(lever.now, voice.digits)),
            amount(given(lever.trial, voice.digits)),
            voice.quantity(voice.number(new), now.unit),
            relative(new - old, old, new, voice),
            passes,
            voice.listing(lever.breaks),
        ]

    state: list[str | Piece] = [code(now.text), " = ", voice.number(now.value)]
    if found.required:
        state = [code(now.text), ": ", *outcome(now, None, voice)]
    if found.case is not None:
        state += voice.message(say("what_if.in_case", case=found.case))
    columns = "input kind >now >twofold >gives >relative passes_at breaks"
    table = voice.first_rows(columns, found.levers, row, top)
    title = say_in(voice.language, "what_if.title.levers", name=now.label or now.text)
    return Section("levers", title, [Paragraph(state), *table])


def _lever_name(lever: Lever, model: Model, voice: Voice) -> Line:
    """Events that are one text with their copies go by that; a group's members are all named."""
    texts = dict.fromkeys(model.definitions[each].origin or each for each in lever.affects)
    copies = len(set(lever.affects) - texts.keys())
    names = voice.some(texts or [lever.name], name)
    return [*names, voice.counted("improve.copies", copies)] if copies else names


def passing_values(found: PassingValues, model: Model, voice: Voice) -> list[Block]:
    dial, has_cases = found.dial, bool(model.variants)
    shown = found.closest if found.amount is None else found.amount

    def row(verdict: Verdict) -> list[Line]:
        old, new = verdict.before, verdict.after
        case = voice.case(verdict.case, has_cases)
        return [code(old.text), case, outcome(old, new, voice), outcome(new, old, voice)]

    blocks: list[Block] = [
        Paragraph(voice.message(words), tone) for words, tone in _findings(found, model)
    ]
    if shown is not None:
        key = "closest" if found.amount is None else "verdicts_at"
        at = say(f"what_if.{key}", name=dial.name, value=dial.written(shown))
        blocks.append(Paragraph(voice.message(at)))
    return [*blocks, *voice.table("condition case before after", found.verdicts, row)]


def _findings(found: PassingValues, model: Model) -> Iterator[tuple[str, Tone | None]]:
    dial = found.dial
    low, high = map(dial.written, found.searched)
    where = say("what_if.in_every_case") if model.variants else ""
    told = {"name": dial.name, "where": where, "now": dial.written(dial.now)}
    if not found.ranges:
        yield say("what_if.none_passes", low=low, high=high, **told), "fail"
    elif found.amount is None:
        yield say("what_if.all_pass", low=low, high=high, **told), "pass"
    else:
        yield say("what_if.just_holds", value=dial.written(found.amount), **told), "pass"
        spans = [_range(each, found) for each in found.ranges]
        yield say("what_if.ranges", ranges=spans, low=low, high=high), None
    if not found.monotone:
        yield say("what_if.not_monotone", name=dial.name), "caution"
    if dial.uncertain:
        yield say("what_if.scaled", name=dial.name), None
    if own := [each.name for each in model.cases.values() if dial.name in each.overrides]:
        yield say("what_if.set_by_cases", name=dial.name, cases=own), None


def _range(passing: PassingRange, found: PassingValues) -> str:
    low, high = map(found.dial.written, (passing.low, passing.high))
    if not passing.fails_below:
        return say("what_if.range.at_most", high=high)
    if not passing.fails_above:
        return say("what_if.range.at_least", low=low)
    return low if low == high else say("what_if.range.between", low=low, high=high)
