"""Requirements in every case, and claims beside the right values."""

from __future__ import annotations

from itertools import groupby

from fdsl.analysis.findings import Check, checks, is_unproven, misstatement, slack
from fdsl.analysis.incomplete import names_of
from fdsl.analysis.results import ClaimResult, RequirementResult, Results
from fdsl.base import numerals
from fdsl.base.wording import say
from fdsl.report.document import UNKNOWN, Block, Line, Paragraph, Piece
from fdsl.report.sections.voice import Voice, code, place

_CHECKS_IN_A_VERDICT = 20
_SIGNS = {"<=": "≤", ">=": "≥", "==": "=", "!=": "≠"}


def headline(results: Results, voice: Voice) -> Paragraph:
    stated = len(results.requirements)
    failed = [check for check in checks(results) if not check.result.holds]
    if not results.complete:
        return _incomplete(results, failed, voice)
    if not stated:
        return Paragraph(voice.say("verdict.no_requirements"), "neutral")
    if not failed:
        where = voice.say("verdict.in_cases") if results.cases else ""
        return Paragraph(voice.counted("verdict.holds", stated, where=where), "pass")
    # With no cut-off, bounds are those of an open order, and some order does break the limit.
    refuted = [
        check
        for check in failed
        if not is_unproven(check.result) or (check.result.bounds and results.cutoff is None)
    ]
    named, key = (refuted, "fails") if refuted else (failed, "unproven")
    where = _failed_in(named, voice) if results.cases or results.case else ""
    if stated == 1:
        return Paragraph(voice.say(f"verdict.{key}.only", where=where), "fail")
    count = len({check.position for check in named})
    words = voice.counted(f"verdict.{key}", count, stated=stated, where=where)
    if left_open := len({check.position for check in failed}) - count:
        words += voice.counted("verdict.also_unproven", left_open)
    return Paragraph(words, "fail")


def _incomplete(results: Results, failed: list[Check], voice: Voice) -> Paragraph:
    words = voice.message(say("limits.unfinished.headline", names=names_of(results.unfinished)))
    if not all(is_unproven(check.result) for check in failed):
        words += voice.message(say("limits.unfinished.also_fails"))
    return Paragraph(words, "fail")


def _failed_in(failed: list[Check], voice: Voice) -> str:
    places = [
        voice.say("verdict.as_written") if case is None else voice.say("verdict.case", name=case)
        for case in dict.fromkeys(check.case for check in failed)
    ]
    return voice.say("verdict.failed_in", places=voice.say("comma").join(places))


def requirements(results: Results, voice: Voice) -> list[Block]:
    def row(check: Check) -> list[Line]:
        result = check.result
        return [
            status(result, voice),
            result.label or "",
            code(result.text),
            voice.case(check.case, bool(results.cases)),
            value(result, voice),
            limit(result, voice),
            voice.times(result.margin),
            result.because or "",
            place(result.span),
        ]

    columns = "result requirement condition case >value >limit >margin because source+"
    tested = checks(results)
    most = voice.most(_CHECKS_IN_A_VERDICT)
    shown = _telling(tested) if most and len(tested) > most else tested
    blocks = voice.table(columns, shown, row, "verdict")
    if len(shown) < len(tested):
        blocks.append(voice.paragraph("verdict.other_cases", count=len(tested) - len(shown)))
    return voice.section("requirements", blocks)


def _telling(tested: list[Check]) -> list[Check]:
    """Of each requirement: as written, every case that fails, and the closest of the rest."""
    kept = []
    for _, group in groupby(tested, key=lambda check: check.position):
        written, *varied = group
        passed = [check for check in varied if check.result.holds]
        closest = min(passed, key=lambda check: slack(check.result), default=None)
        kept += [written, *(each for each in varied if each is closest or not each.result.holds)]
    return kept


def status(result: RequirementResult, voice: Voice) -> Piece:
    if result.holds:
        return Piece(voice.say("status.pass"), "pass")
    return Piece(voice.say("status.unproven" if is_unproven(result) else "status.fail"), "fail")


def value(result: RequirementResult, voice: Voice) -> Piece:
    if result.value is not None or result.bounds is None:
        return voice.quantity(voice.beside(result.value, result.limit), result.unit)
    return voice.quantity(voice.bounds(result.bounds, unlike=result.limit), result.unit)


def limit(result: RequirementResult, voice: Voice) -> Piece:
    if result.limit is None:
        return UNKNOWN
    sign = _SIGNS.get(result.comparison, result.comparison) if voice.page else result.comparison
    shown = voice.quantity(voice.given(result.limit, unlike=result.value), result.unit)
    return shown._replace(text=f"{sign} {shown.text}")


def claims_in_brief(results: Results, voice: Voice) -> list[Block]:
    if not results.claims:
        return []
    return [voice.paragraph("claims.in_brief", held=_held(results), count=len(results.claims))]


def _held(results: Results) -> int:
    return sum(claim.holds is True for claim in results.claims)


def claims(results: Results, voice: Voice) -> list[Block]:
    def row(claim: ClaimResult) -> list[Line]:
        state = {True: "holds", False: "differs", None: "unknown"}[claim.holds]
        off = misstatement(claim)
        precise = voice._replace(digits=min(max(voice.digits, claim.digits + 2), 15))
        computed = precise.beside(claim.computed, None if claim.holds else claim.stated)
        return [
            Piece(voice.say(f"status.{state}"), "pass" if claim.holds else "caution"),
            claim.label or "",
            code(claim.subject),
            Piece(claim.written, "number", claim.stated),
            precise.quantity(computed, claim.unit),
            "" if off is None else Piece(f"{numerals.signed(100 * off, 2)}%", "number", off),
            claim.because or "",
            place(claim.span),
        ]

    if not results.claims:
        return []
    columns = "result claim figure >stated >computed >difference because source+"
    tally = voice.paragraph("claims.tally", held=_held(results), count=len(results.claims))
    return voice.section("claims", [tally, *voice.table(columns, results.claims, row, "verdict")])
