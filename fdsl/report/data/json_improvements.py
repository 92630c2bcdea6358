"""The JSON of `fdsl improve`."""

from __future__ import annotations

from fdsl.analysis.improve.results import Action, Effect, Improvements, Obstacle, Plan
from fdsl.report.data.json_evidence_plans import evidence_plan_json
from fdsl.report.data.json_levers import levers_json, passing_values_json
from fdsl.report.data.json_report import failure_document
from fdsl.report.data.json_values import Json
from fdsl.report.data.review_fields import cut_set_fields, place_fields, verdict_fields


def improvements_json(found: Improvements) -> Json:
    shared = failure_document(found.diagnostics, found.model)
    return {key: shared[key] for key in ("format", "version", "sources", "overrides")} | {
        "case": found.case,
        "passes": found.passes,
        "trees": {
            name: {
                "label": tree.label,
                "exact": tree.exact,
                "with_all": tree.with_all,
                "figure": tree.figure or "exact",
                "value": tree.exact if tree.value is None else tree.value,
                "value_with_all": tree.with_all if tree.figure is None else tree.value_with_all,
                "actions": [_effect(each) for each in tree.actions],
                "harmful": [_effect(each) for each in tree.harmful],
            }
            for name, tree in found.trees.items()
        },
        "plans": [_plan(each) for each in found.plans],
        "test_plans": [evidence_plan_json(each) for each in found.test_plans],
        "levers": [levers_json(each) for each in found.levers],
        "unexamined": found.unexamined,
        "vary": found.vary and passing_values_json(found.vary),
        "withheld": [_action(each) for each in found.withheld],
        "diagnostics": shared["diagnostics"],
    }


def _effect(effect: Effect) -> Json:
    value = effect.exact if effect.value is None else effect.value
    return _action(effect.action, exact=effect.exact, change=effect.change, value=value)


def _action(action: Action, **figures: float) -> Json:
    return {
        "event": action.event,
        "coefficient": action.coefficient,
        "answer": action.answer,
        **figures,
        "label": action.label,
        "question": str(action.question),
        "affects": list(action.affects),
        "edits": [
            {
                "event": edit.event,
                "current": edit.current,
                "value": edit.value,
                "assumed": edit.assumed,
                "through": list(edit.through),
                **place_fields(edit.span),
            }
            for edit in action.edits
        ],
    }


def _plan(plan: Plan) -> Json:
    return {
        "label": plan.label,
        "text": plan.text,
        **place_fields(plan.span),
        "met": plan.met,
        "proven": plan.proven,
        "actions": [_action(each) for each in plan.actions],
        "verdicts": [verdict_fields(each) for each in plan.verdicts],
        "obstacles": [_obstacle(each) for each in plan.obstacles],
        "breaks": [verdict_fields(each) for each in plan.breaks],
    }


def _obstacle(found: Obstacle) -> Json:
    fields: Json = {
        "case": found.case,
        "gate": found.gate,
        "cut_sets": cut_set_fields(found.cut_sets),
    }
    if found.figure:
        weighed = cut_set_fields(found.weighed)
        fields["figure"] = {"text": found.figure.unsampled.text, "cut_sets": weighed}
    return fields
