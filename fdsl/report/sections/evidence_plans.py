"""How many more tests, and on which parts, would meet a requirement on a confidence bound."""

from __future__ import annotations

from fdsl.analysis.evidence.more_tests import MOST_TESTS, EvidencePlan, MoreTests, Retest
from fdsl.model.types import Model
from fdsl.report.document import Block, Line, Paragraph, Section
from fdsl.report.sections.confidence_bounds import amount, record_label, words
from fdsl.report.sections.review_cells import outcome
from fdsl.report.sections.voice import Voice, code, name

_COLUMNS = "record label >tested >observed_failures >more_tests >tested_in_all"


def evidence_plan(plan: EvidencePlan, model: Model, voice: Voice) -> Section:
    def tests(each: MoreTests) -> list[Line]:
        record = each.record
        return [
            name(record.name),
            record_label(model, record),
            amount(record, record.size, voice),
            voice.number(record.failures),
            amount(record, each.amount, voice),
            amount(record, record.size + each.amount, voice),
        ]

    def verdict(each: Retest) -> list[Line]:
        old, new = each.before, each.after
        case = voice.case(each.case, bool(model.variants))
        return [code(old.text), case, outcome(old, new, voice), outcome(new, old, voice)]

    blocks: list[Block] = [
        Paragraph(words(voice, "plan.enough"))
        if plan.met
        else Paragraph(words(voice, "plan.none", most=MOST_TESTS), "fail"),
        *voice.table(_COLUMNS, plan.tests, tests),
        *voice.table("condition case now with_tests", plan.verdicts, verdict),
    ]
    if plan.met and not plan.trimmed:
        blocks.append(Paragraph(words(voice, "plan.not_trimmed"), "caution"))
    if others := [each for each in plan.alone if (each,) != plan.tests]:
        blocks += [Paragraph(words(voice, "plan.alone")), *voice.table(_COLUMNS, others, tests)]
    return Section(
        "evidence_plan", words(voice, "plan.title", name=plan.label or plan.text), blocks
    )
