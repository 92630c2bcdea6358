"""An assessment of any method, with its inputs, formulas, results, cautions, plot and data."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from fdsl.analysis.results import Results
from fdsl.assess.life_record import LifeRecord
from fdsl.assess.methods import METHODS
from fdsl.assess.record import Listing, Record
from fdsl.base import numerals
from fdsl.base.equations import equation
from fdsl.base.signatures import said_or
from fdsl.base.units import read_unit
from fdsl.base.wording import say, translate
from fdsl.model.types import Assessment
from fdsl.report.document import (
    Block,
    Chart,
    Column,
    Equations,
    Facts,
    Line,
    Paragraph,
    Piece,
    Section,
    Table,
)
from fdsl.report.sections.voice import PAGE_ROWS, Voice, code, name, place

if TYPE_CHECKING:
    from fdsl.assess.outcome import Outcome

_ROWS_IN_A_BLOCK = 10
_COLUMNS_ACROSS = 12
# Published assessments give four, and readers set their figures beside ours.
_LEAST_DIGITS = 4
_DEFAULTS_SHOWN = ("distribution", "scale", "reliability", "failures", "terminated")
_PLAIN_NUMBERS = r"(?:[-\[, ]*[\d.]+(?:[eE][-+]?\d+)?(?=[],]|$))+[], ]*"


def assessments(results: Results, voice: Voice) -> list[Block]:
    found = results.model.assessments.values()
    return voice.section("assessments", [assessment_section(each, voice) for each in found])


def figures_in_brief(results: Results, voice: Voice) -> list[Block]:
    """Each assessment's verdict in words, and its fields below."""
    blocks: list[Block] = []
    for each in results.model.assessments.values():
        subject: list[str | Piece] = [name(each.name, each.label), " (", code(each.method), ")"]
        verdict = _verdict(each.outcome, voice)
        colon = translate(say("assess.word.colon"), voice.language) if verdict else ""
        figures = [f"{key} = {voice.figure(x)}" for key, x in each.outcome.figures().items()]
        blocks += [
            Paragraph([*subject, colon, verdict]),
            Paragraph([Piece("".join(map(str, voice.listing(figures))), "aside")]),
        ]
    return voice.section("assessments", blocks)


def _verdict(outcome: Outcome, voice: Voice) -> str:
    def shown(field: str) -> str:
        return _shown(outcome, field, getattr(outcome, field), max(voice.digits, _LEAST_DIGITS))

    sentences = [*outcome.verdict(shown)]
    if sentences and any(each.warns for each in outcome.cautions):
        sentences.append(say("assess.verdict.warned"))
    space = translate(say("assess.word.between_sentences"), voice.language)
    return space.join(translate(each, voice.language) for each in sentences)


def assessment_section(assessment: Assessment, voice: Voice) -> Section:
    outcome, method = assessment.outcome, assessment.method
    title = translate(said_or(f"{outcome.words(method)}.title", method), voice.language)
    facts: list[tuple[str, Line]] = [(voice.say("column.method"), title)]
    facts += [
        (
            translate(said_or(f"assess.input.{key}", key), voice.language),
            translate(given, voice.language),
        )
        for key, given in _inputs(assessment)
    ]
    if assessment.because:
        facts.append((voice.say("column.because"), assessment.because))
    blocks: list[Block] = [Paragraph(verdict)] if (verdict := _verdict(outcome, voice)) else []
    blocks.append(Facts([*facts, (voice.say("column.source"), place(assessment.span))]))
    if explanation := said_or(f"{outcome.words(method)}.explanation", METHODS[method].summary):
        blocks.append(Paragraph(voice.message(explanation)))
    if formulas := [*map(equation, outcome.formulas())]:
        blocks.append(Equations(formulas))
    results = [*_results(assessment, voice)]
    blocks += voice.table("field meaning >value remark", results, list, "comparison")
    blocks += [
        Paragraph(voice.message(each.message), "caution" if each.warns else None)
        for each in outcome.cautions
    ]
    names = {**assessment.written, "self": assessment.name}
    if voice.page and (plot := outcome.plot(assessment.label or assessment.name, names)):
        blocks.append(Chart(plot))
    records = [
        each for each in assessment.arguments.values() if isinstance(each, Record | LifeRecord)
    ]
    for data in filter(None, [each.listing() for each in records or (outcome,)]):
        first = data._replace(rows=data.rows[: PAGE_ROWS if voice.page else None])
        blocks += [Paragraph(translate(data.caption, voice.language)), _data_table(first, voice)]
        if len(first.rows) < len(data.rows):
            blocks.append(voice.paragraph("more", count=f"{len(data.rows) - len(first.rows):,}"))
    return Section("assessment", assessment.label or title, blocks, assessment.name)


def _inputs(assessment: Assessment) -> Iterator[tuple[str, str]]:
    for key, parameter in METHODS[assessment.method].parameters.items():
        if key in assessment.written:
            yield key, _given(" ".join(assessment.written[key].split()), assessment.arguments[key])
        elif key in _DEFAULTS_SHOWN and (default := parameter.default) is not None:
            is_worked_out = assessment.outcome.figures().get(key, default) != default
            if not is_worked_out:
                yield key, say("assess.word.by_default", value=_choice(str(default)))


def _choice(word: str) -> str:
    return said_or(f"assess.choice.{word}", word)


def _given(written: str, value: Any) -> str:
    if isinstance(value, Record):
        key = "assess.word.record_from" if value.source else "assess.word.record"
        return say(key, name=written, source=value.source, shots=sum(r.trials for r in value.rows))
    if isinstance(value, LifeRecord):
        key = "assess.word.lives_from" if value.source else "assess.word.lives"
        return say(key, name=written, source=value.source, units=value.units)
    if isinstance(value, str) or written in ("true", "false"):
        return _choice(written)
    if isinstance(value, int | float):
        shown = numerals.shortest(value)
    elif isinstance(value, tuple | list):
        shown = f"[{', '.join(map(numerals.shortest, value))}]"
    else:
        return written
    return written if re.fullmatch(_PLAIN_NUMBERS, written) else f"{written} = {shown}"


def _results(assessment: Assessment, voice: Voice) -> Iterator[list[Line]]:
    outcome, digits = assessment.outcome, max(voice.digits, _LEAST_DIGITS)
    separator = translate(say("assess.word.separator"), voice.language)
    for field, value in outcome.figures().items():
        stated = assessment.arguments.get(field) == value
        shown = numerals.shortest(value) if stated else _shown(outcome, field, value, digits)
        remarks = _remarks(outcome, field, stated, digits)
        remark = separator.join(translate(each, voice.language) for each in remarks)
        meaning = outcome.meaning(assessment.method, field)
        yield [
            code(field),
            meaning and voice.message(meaning),
            Piece(shown, "number", value),
            remark and voice.message(remark),
        ]


def _remarks(outcome: Outcome, field: str, stated: bool, digits: int) -> Iterator[str]:
    declared, value = outcome.declared(field), getattr(outcome, field)
    if stated:
        yield say("assess.word.stated")
    elif declared.is_bound and outcome.bound_kind:
        yield outcome.bound_kind
    if field in outcome.extrapolated() and math.isfinite(value):
        yield say("assess.word.extrapolated")
    other = outcome.alternative if declared.in_tail else None
    if other and (otherwise := getattr(other.outcome, field)) not in (None, value):
        key = "assess.word.refitted" if other.refitted else "assess.word.same_moments"
        yield say(key, shape=other.shape, value=_shown(outcome, field, otherwise, digits))


def _shown(outcome: Outcome, field: str, value: float, digits: int) -> str:
    kind = outcome.declared(field).kind
    if kind == "tail_area" and value in (0, 1):
        return f"≈ {value:.0f}"
    if kind in ("chance", "tail_area"):
        return numerals.chance(value, digits)
    if kind in ("position", "centre") and outcome.location:
        # 1000.02 ± 0.01 must not be printed as 1000.
        centre, spread = map(float, outcome.location)
        digits += math.floor(math.log10(min(max(abs(centre) / spread, 10), 1e11))) - 1
    figure, unit = numerals.significant(value, digits), outcome.unit
    if not unit or not math.isfinite(value):
        return figure
    if kind == "rate":
        time = read_unit(unit)
        return time.inverse.after(figure) if time and time.inverse else f"{figure}/{unit}"
    return f"{figure} {unit}" if kind in ("position", "distance", "time") else figure


def _data_table(data: Listing, voice: Voice) -> Table:
    """A long record is set in blocks side by side, so its rows are numbered."""
    heads = (Column("data", translate(each, voice.language), numeric=True) for each in data.heads)
    columns = [voice.column(">rank"), *heads]
    rows: list[list[Line]] = [
        [
            Piece(str(number), "aside"),
            *(Piece(translate(cell, voice.language), "number") for cell in row),
        ]
        for number, row in enumerate(data.rows, start=1)
    ]
    across = max(min(len(rows) // _ROWS_IN_A_BLOCK, _COLUMNS_ACROSS // len(columns)), 1)
    across = 1 if voice.whole else across
    down = -(-len(rows) // across)
    rows += [[""] * len(columns)] * (across * down - len(rows))
    lines = [[cell for row in rows[line::down] for cell in row] for line in range(down)]
    return Table(columns * across, lines, "comparison")
