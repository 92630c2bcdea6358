"""The JSON document: `report.json`, and `--format json`."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from fdsl.analysis.results import (
    CaseResult,
    ClaimResult,
    RequirementResult,
    Results,
    ShownResult,
)
from fdsl.base.diagnostics import Diagnostic
from fdsl.model.types import Acceptance, Assessment, Derivation, Event, Group, Model, Note
from fdsl.report.data.json_evidence import bounds_json
from fdsl.report.data.json_trees import event_trees_json, trees_json
from fdsl.report.data.json_values import Json, dumps, fields, number, place, unit_in_hours
from fdsl.version import REPORT_FORMAT, VERSION

if TYPE_CHECKING:
    from fdsl.base.receipts import Receipt


def to_json(results: Results) -> str:
    return dumps(to_document(results))


def failure_document(diagnostics: Iterable[Diagnostic], model: Model | None = None) -> Json:
    """The document of a run that gave no results."""
    hashes = model.sources.hashes() if model else {}
    return {
        "format": REPORT_FORMAT,
        "version": VERSION,
        "sources": [{"file": file, "sha256": digest} for file, digest in hashes.items()],
        "tables": [_receipt(each) for each in model.tables] if model else [],
        "overrides": {n: number(v) for n, v in model.overrides.items()} if model else {},
        "trees": {},
        "events": {},
        "assessments": {},
        "requirements": [],
        "claims": [],
        "shown": [],
        "cases": {},
        "diagnostics": [_diagnostic(each) for each in diagnostics],
    }


def to_document(results: Results) -> Json:
    model = results.model
    gates = {} if results.gates is None else {"gates": dict(results.gates)}
    return failure_document(results.diagnostics, model) | {
        "case": results.case,
        "cutoff": results.cutoff,
        "passes": results.passes,
        "complete": results.complete,
        "unfinished": [fields(each) for each in results.unfinished],
        "houses": _houses(model),
        "lets": {name: number(let.value) for name, let in model.lets.items()},
        "units": {name: unit_in_hours(let.unit) for name, let in model.lets.items() if let.unit},
        "trees": trees_json(results.trees),
        **event_trees_json(results.event_trees),
        **gates,
        "events": {name: _event(event) for name, event in model.events.items()},
        "common_cause": {name: _group(each, model) for name, each in model.groups.items()},
        "assessments": {name: _assessment(each) for name, each in model.assessments.items()},
        "requirements": [_requirement(each) for each in results.requirements],
        "confidence_bounds": bounds_json(results.confidence_bounds),
        "claims": [_claim(each) for each in results.claims],
        "shown": [_shown(each) for each in results.shown],
        "cases": {name: _case(each) for name, each in results.cases.items()},
        "notes": [_note(each, results) for each in model.notes],
        "accepted": [_acceptance(*each) for each in results.acceptances.items()],
        "registers": {name: list(each) for name, each in vars(results.registers).items()},
        **_order_statements(results),
    }


def joint_document(documents: Mapping[Path, Json]) -> Json:
    """Several models checked at once: each under `models`, and their lists joined."""
    joint: Json = failure_document([]) | {"accepted": []}
    for path, document in documents.items():
        for part in (
            "sources",
            "tables",
            "requirements",
            "claims",
            "shown",
            "diagnostics",
            "accepted",
        ):
            joint[part] += [
                each | {"file": each["file"] and (path.parent / each["file"]).as_posix()}
                for each in document.get(part, ())
            ]
    return joint | {"models": {path.as_posix(): each for path, each in documents.items()}}


def _case(case: CaseResult) -> Json:
    return {
        "label": case.label,
        "overrides": {each: number(value) for each, value in case.overrides.items()},
        "houses": _houses(case.model),
        "trees": trees_json(case.trees),
        **event_trees_json(case.event_trees),
        "requirements": [_requirement(each) for each in case.requirements],
        "shown": [_shown(each) for each in case.shown],
        "confidence_bounds": bounds_json(case.confidence_bounds),
    }


def _receipt(receipt: Receipt) -> Json:
    from fdsl.base.receipts import runs

    return receipt._asdict() | {
        "at": place(receipt.at),
        "rows": runs(receipt.rows),
        "row_count": len(receipt.rows),
        "hidden_rows": runs(receipt.hidden_rows),
        "columns": [each._asdict() for each in receipt.columns],
        "left_out": [each._asdict() for each in receipt.left_out],
        "other_sheets": list(receipt.other_sheets),
    }


def _houses(model: Model) -> Json:
    return {name: house.state for name, house in model.houses.items()}


def _diagnostic(diagnostic: Diagnostic) -> Json:
    return {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "subject": diagnostic.subject,
        "message": str(diagnostic.message),
        **place(diagnostic.span),
        "hint": diagnostic.hint and str(diagnostic.hint),
        "related": [{"message": each.message, **place(each.span)} for each in diagnostic.related],
    }


def _acceptance(acceptance: Acceptance, warnings: Iterable[Diagnostic]) -> Json:
    return {
        "code": acceptance.code,
        "on": acceptance.on,
        "because": acceptance.because,
        **place(acceptance.span),
        "warnings": list(map(_diagnostic, warnings)),
    }


def _order_statements(results: Results) -> Json:
    dependencies = {
        name: {
            "label": each.label,
            "kind": each.kind,
            "members": list(each.members),
            "probability": each.chance and results.events[each.chance].probability,
            "because": each.because,
        }
        for name, each in results.model.dependencies.items()
    }
    factors = {name: results.events[name].probability for name in results.order_factors}
    found: Json = {"dependencies": dependencies, "order_factors": factors}
    return {key: each for key, each in found.items() if each}


def _event(event: Event) -> Json:
    return {
        "label": event.label and str(event.label),
        "probability": event.probability,
        "kind": event.kind,
        "because": event.because,
        **place(event.span),
        **({"handbook": _derivation(event.derivation)} if event.derivation else {}),
    }


def _group(group: Group, model: Model) -> Json:
    return {
        "label": group.label,
        "model": group.model,
        "factors": list(group.factors),
        "split": "rate" if group.by_rate else "probability",
        "members": {member: _event(model.members[member]) for member in group.members},
        "because": group.because,
    }


def _derivation(derivation: Derivation) -> Json:
    mode = derivation.mode
    assumed = [factor.coefficient.name for factor in derivation.factors if factor.assumed]
    return {
        "mode": mode.name,
        "phase": mode.phase,
        "table": mode.table,
        "clause": mode.clause,
        "low": mode.low,
        "high": mode.high,
        "P1": derivation.p1,
        "coefficients": {factor.coefficient.name: factor.value for factor in derivation.factors},
        "assumed": ["P1"] * derivation.p1_assumed + assumed,
    }


def _assessment(assessment: Assessment) -> Json:
    outcome = assessment.outcome
    return {
        "method": assessment.method,
        "label": assessment.label,
        **{field: number(value) for field, value in outcome.figures().items()},
        "cautions": [
            {"code": each.code, "message": str(each.message)} for each in outcome.cautions
        ],
    }


def _claim(claim: ClaimResult) -> Json:
    return {
        "label": claim.label,
        "subject": claim.subject,
        "stated": claim.stated,
        "computed": number(claim.computed),
        "holds": claim.holds,
        "written": claim.written,
        "unit": unit_in_hours(claim.unit),
        **place(claim.span),
    }


def _shown(shown: ShownResult) -> Json:
    return {
        "label": shown.label,
        "text": shown.text,
        "value": number(shown.value),
        "bounds": fields(shown.bounds),
        "unit": unit_in_hours(shown.unit),
        "because": shown.because,
        **place(shown.span),
    }


def _note(note: Note, results: Results) -> Json:
    figures = (results.quoted[each.shown.span] for each in note.quotations)
    return {
        "title": note.title,
        "markdown": note.markdown,
        "tree": note.tree,
        "last": note.is_last,
        "figures": [*map(_shown, figures)],
        "pictures": [each.file for each in note.pictures.values()],
    }


def _requirement(requirement: RequirementResult) -> Json:
    return {
        "label": requirement.label,
        "text": requirement.text,
        "value": number(requirement.value),
        "holds": requirement.holds,
        "limit": number(requirement.limit),
        "margin": number(requirement.margin),
        "unit": unit_in_hours(requirement.unit),
        **({"bounds": fields(requirement.bounds)} if requirement.bounds else {}),
        **place(requirement.span),
    }
