"""The warnings that stand, and those that were accepted."""

from __future__ import annotations

from fdsl.analysis.results import Results
from fdsl.base.diagnostics import Diagnostic
from fdsl.model.types import Acceptance
from fdsl.report.document import Block, Line
from fdsl.report.sections.voice import Voice, code, place


def warnings(results: Results, voice: Voice) -> list[Block]:
    def row(found: Diagnostic) -> list[Line]:
        words = voice.message(found.message)
        if found.hint:
            words += voice.message(voice.say("register.hint", hint=found.hint))
        return [place(found.span), code(found.code), words]

    table = voice.table("source code warning_text", results.diagnostics, row)
    return voice.section("warnings", table)


def accepted_warnings(results: Results, voice: Voice) -> list[Block]:
    def row(entry: tuple[Acceptance, Diagnostic | None]) -> list[Line]:
        by, found = entry
        words = voice.message(found.message if found else voice.say("register.not_raised"))
        return [place(by.span), code(by.code), code(by.on) if by.on else "", words, by.because]

    taken = results.acceptances.items()
    entries = [(by, each) for by, warnings in taken for each in warnings or (None,)]
    table = voice.table("source code name warning_text because", entries, row)
    return voice.section("accepted_warnings", table)
