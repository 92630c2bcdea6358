"""The plans of further tests, in the JSON of `fdsl improve`."""

from __future__ import annotations

from fdsl.analysis.evidence.more_tests import EvidencePlan, MoreTests
from fdsl.report.data.json_values import Json
from fdsl.report.data.review_fields import outcome_fields, place_fields


def evidence_plan_json(plan: EvidencePlan) -> Json:
    return {
        "label": plan.label,
        "text": plan.text,
        **place_fields(plan.span),
        "met": plan.met,
        "trimmed": plan.trimmed,
        "tests": [*map(_tests, plan.tests)],
        "alone": [*map(_tests, plan.alone)],
        "verdicts": [
            {"case": v.case, "before": outcome_fields(v.before), "after": outcome_fields(v.after)}
            for v in plan.verdicts
        ],
    }


def _tests(more: MoreTests) -> Json:
    record = more.record
    return {
        "record": record.name,
        "events": list(record.events),
        "more_trials": None if record.trials is None else more.tests,
        "more_exposure": more.amount if record.trials is None else None,
        "unit": record.unit and "h",
    }
