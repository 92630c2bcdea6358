"""Each assessment with its inputs, formula, results and cautions."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fdsl.analysis.results import Results
from fdsl.model.types import Assessment
from fdsl.report.document import (
    Block,
    Column,
    Exhibit,
    Facts,
    Line,
    Paragraph,
    Piece,
    Section,
    Table,
)
from fdsl.report.sections.voice import Voice, code, name, place

if TYPE_CHECKING:
    from fdsl.report.assessments.view import AssessmentView, Result
    from fdsl.report.assessments.view import Table as DataTable


_FIGURES_IN_A_LINE = 4
_ROWS_IN_A_BLOCK = 10
_COLUMNS_ACROSS = 12


def assessments(results: Results, voice: Voice) -> list[Block]:
    found = results.model.assessments.values()
    return voice.section("assessments", [_assessment(each, voice) for each in found])


def figures_in_brief(results: Results, voice: Voice) -> list[Block]:
    rows: list[list[Line]] = []
    for each in results.model.assessments.values():
        figures = [
            f"{key} = {voice.figure(value)}" for key, value in each.outcome.figures().items()
        ]
        for start in range(0, len(figures), _FIGURES_IN_A_LINE):
            subject = ("", "") if start else (name(each.name), code(each.method))
            rows.append([*subject, voice.listing(figures[start : start + _FIGURES_IN_A_LINE])])
    return voice.section(
        "assessments", voice.table("name method results", rows, list, "comparison")
    )


def _view(assessment: Assessment, voice: Voice) -> AssessmentView:
    from fdsl.report.assessments import describe

    return describe(assessment, language=voice.language, digits=voice.digits)


def _assessment(assessment: Assessment, voice: Voice) -> Section:
    def row(result: Result) -> list[Line]:
        value = Piece(result.value, "number")
        return [
            code(result.field),
            voice.message(result.meaning),
            value,
            voice.message(result.remark) if result.remark else "",
        ]

    view = _view(assessment, voice)
    facts: list[tuple[str, Line]] = [(voice.say("column.method"), view.title), *view.inputs]
    if assessment.because:
        facts.append((voice.say("column.because"), assessment.because))
    facts.append((voice.say("column.source"), place(assessment.span)))
    blocks: list[Block] = [Facts(facts), Paragraph(voice.message(view.summary))]
    blocks += [
        Exhibit("mathematics", detail=each.mathml) if voice.page else Paragraph(code(each.text))
        for each in view.formulas
    ]
    blocks += voice.table("field meaning >value remark", view.results, row, "comparison")
    blocks += [
        Paragraph(voice.message(each.text), "caution" if each.warns else None)
        for each in view.cautions
    ]
    blocks.append(Exhibit("plot", assessment.name))
    if view.data:
        blocks += [Paragraph(view.data.caption), _test_data(view.data, voice)]
    return Section("assessment", assessment.label or view.title, blocks, assessment.name)


def _test_data(data: DataTable, voice: Voice) -> Table:
    """A long record is set in blocks side by side, so its rows are numbered."""
    columns = [voice.column(">rank"), *(Column("data", each, numeric=True) for each in data.header)]
    rows: list[list[Line]] = [
        [Piece(str(number), "aside"), *(Piece(cell, "number") for cell in row)]
        for number, row in enumerate(data.rows, start=1)
    ]
    across = max(min(len(rows) // _ROWS_IN_A_BLOCK, _COLUMNS_ACROSS // len(columns)), 1)
    down = -(-len(rows) // across)
    rows += [[""] * len(columns)] * (across * down - len(rows))
    lines = [[cell for row in rows[line::down] for cell in row] for line in range(down)]
    return Table(columns * across, lines, "comparison")
