"""The parts that the JSON documents of `diff` and `improve` share."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.improve.results import Verdict
from fdsl.analysis.results import CutSet, RequirementResult
from fdsl.base.diagnostics import Span
from fdsl.report.data.json_values import Json, number


def place_fields(span: Span) -> Json:
    return {"file": span.file, "line": span.line} | ({"cell": span.cell} if span.cell else {})


def cut_set_fields(cut_sets: Sequence[CutSet]) -> list[Json]:
    return [
        {"events": list(each.events), "probability": each.probability, "order": each.order}
        for each in cut_sets
    ]


def outcome_fields(result: RequirementResult | None) -> Json | None:
    if result is None:
        return None
    figures = {"value": number(result.value), "limit": number(result.limit)}
    return {"text": result.text, **figures, "holds": result.holds}


def verdict_fields(verdict: Verdict) -> Json:
    before, after = outcome_fields(verdict.before), outcome_fields(verdict.after)
    return {"case": verdict.case, "before": before, "after": after}
