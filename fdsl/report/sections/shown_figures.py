"""The figures that a model's `show` statements ask for."""

from __future__ import annotations

from fdsl.analysis.results import Results, ShownResult
from fdsl.report.document import Block, Line, Piece
from fdsl.report.sections.voice import Voice, code, place


def shown_figures(results: Results, voice: Voice) -> list[Block]:
    def row(each: ShownResult) -> list[Line]:
        label, because = each.label or "", each.because or ""
        return [label, code(each.text), shown_value(each, voice), because, place(each.span)]

    table = voice.table("label figure >value because source+", results.shown, row, "verdict")
    return voice.section("shown", table)


def shown_value(result: ShownResult, voice: Voice, unlike: float | None = None) -> Piece:
    number = voice.bounds(result.bounds) if result.bounds else voice.beside(result.value, unlike)
    return voice.quantity(number, result.unit)
