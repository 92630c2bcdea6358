"""A handbook event's probability, factor by factor."""

from __future__ import annotations

from fdsl import handbook
from fdsl.base.wording import translate
from fdsl.model import types
from fdsl.model.terms import Constant
from fdsl.report.document import Derivation, Line, Piece, Step
from fdsl.report.sections.strips import p1_strip
from fdsl.report.sections.voice import Voice, code, place


def derivation(event: types.Event, written: Line, voice: Voice) -> Derivation:
    """The `written` source is shown only if P1 or a coefficient is more than a number."""
    found = event.derivation
    assert found
    mode = found.mode
    about = [
        translate(each.label, voice.language) for each in (mode, handbook.phases()[mode.phase])
    ]
    about.append(voice.on_page("derivation.printed_in", table=mode.table, clause=mode.clause))
    terms = (found.p1_term, *(each.term for each in found.factors))
    return Derivation(
        voice.named(event),
        place(event.span),
        [code(mode.name), " ", " · ".join(about)],
        [_base(found, voice), *(_factor(each, voice) for each in found.factors)],
        event.because or "",
        voice.given(event.probability),
        "" if all(isinstance(term, Constant) for term in terms) else written,
    )


def _base(found: types.Derivation, voice: Voice) -> Step:
    mode, p1 = found.mode, found.p1
    clause = Piece(voice.on_page("derivation.clause", clause=mode.guidance_clause), "aside")
    return Step(
        "P1",
        [translate(mode.guidance, voice.language), " ", clause],
        voice.say("interval", low=voice.given(mode.low).text, high=voice.given(mode.high).text),
        voice.given(p1, unlike=mode.low if p1 < mode.low else mode.high),
        p1_strip(mode, p1),
        _flags(voice, assumed=found.p1_assumed, outside=not mode.covers(p1)),
    )


def _factor(factor: types.Factor, voice: Voice) -> Step:
    answer: Line = voice.on_page(f"answer.{factor.answer}") if factor.answer else ""
    if not factor.applies and factor.value == 1:
        answer = Piece(voice.on_page("derivation.springs_only"), "aside")
    return Step(
        factor.coefficient.name,
        translate(factor.coefficient.question, voice.language),
        answer,
        voice.given(factor.value),
        flags=_flags(voice, outside=not answer, assumed=factor.assumed),
    )


def _flags(voice: Voice, **states: bool) -> list[Piece]:
    return [Piece(voice.say(f"status.{key}"), "caution") for key in states if states[key]]
