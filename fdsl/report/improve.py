"""A model's improvements as text, as Markdown and as a JSON document."""

from __future__ import annotations

from fdsl.analysis.improve.results import Action, Effect, Improvements, Plan, Verdict
from fdsl.base.wording import Language
from fdsl.report.data.json_report import Document, failure_document
from fdsl.report.document import Section
from fdsl.report.markdown import as_markdown
from fdsl.report.review.advice import Content
from fdsl.report.review.fields import cut_set_fields, outcome_fields, place_fields
from fdsl.report.review.voice import ReviewVoice
from fdsl.report.text import as_text


def text(found: Improvements, *, top: int = 10, language: Language = "en", digits: int = 3) -> str:
    return as_text(Content(found, ReviewVoice(language, digits), top).blocks(), level=2)


def markdown(
    found: Improvements, *, top: int = 10, language: Language = "en", digits: int = 3
) -> str:
    voice = ReviewVoice(language, digits)
    title = voice.say("improve.title", name=found.model.name)
    return as_markdown([Section("improve", title, Content(found, voice, top).blocks())], level=2)


def to_document(found: Improvements) -> Document:
    shared = failure_document(found.diagnostics, found.model)
    return {key: shared[key] for key in ("format", "version", "sources", "overrides")} | {
        "case": found.case,
        "passes": found.passes,
        "trees": {
            name: {
                "label": tree.label,
                "exact": tree.exact,
                "with_all": tree.with_all,
                "actions": [_effect(each) for each in tree.actions],
                "harmful": [_effect(each) for each in tree.harmful],
            }
            for name, tree in found.trees.items()
        },
        "plans": [_plan(each) for each in found.plans],
        "withheld": [_action(each) for each in found.withheld],
        "diagnostics": shared["diagnostics"],
    }


def _effect(effect: Effect) -> Document:
    return _action(effect.action, exact=effect.exact, change=effect.change)


def _action(action: Action, **figures: float) -> Document:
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


def _plan(plan: Plan) -> Document:
    return {
        "label": plan.label,
        "text": plan.text,
        **place_fields(plan.span),
        "met": plan.met,
        "proven": plan.proven,
        "actions": [_action(each) for each in plan.actions],
        "verdicts": [_verdict(each) for each in plan.verdicts],
        "obstacles": [
            {"case": each.case, "gate": each.gate, "cut_sets": cut_set_fields(each.cut_sets)}
            for each in plan.obstacles
        ],
        "breaks": [_verdict(each) for each in plan.breaks],
    }


def _verdict(verdict: Verdict) -> Document:
    before, after = outcome_fields(verdict.before), outcome_fields(verdict.after)
    return {"case": verdict.case, "before": before, "after": after}
