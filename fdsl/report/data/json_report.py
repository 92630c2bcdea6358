"""The JSON document: `report.json`, and `--format json`."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from fdsl.analysis.results import (
    CutSet,
    CutSets,
    EventTreeResult,
    FigureResult,
    RequirementResult,
    Results,
    SequenceResult,
    ShownResult,
    TreeResult,
)
from fdsl.base.diagnostics import Diagnostic, Span
from fdsl.base.receipts import Receipt, runs
from fdsl.base.units import Unit, hourly
from fdsl.model.types import Assessment, Derivation, Event, Model, Note
from fdsl.report.data.json_evidence import bounds_json
from fdsl.version import REPORT_FORMAT, VERSION

Json = dict[str, Any]


def to_json(results: Results) -> str:
    return dumps(to_document(results))


def dumps(document: Json) -> str:
    """A line for each entry of each part, so that two reports compare well in a diff."""
    return _laid_out(document, "") + "\n"


def _laid_out(value: Any, indent: str) -> str:
    inner = indent + " "
    if isinstance(value, dict) and (len(value) > 12 or any(map(_is_nested, value.values()))):
        lines = [f"{_line(key)}: {_laid_out(each, inner)}" for key, each in value.items()]
        return f"{{\n{inner}" + f",\n{inner}".join(lines) + f"\n{indent}}}"
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return f"[\n{inner}" + f",\n{inner}".join(map(_line, value)) + f"\n{indent}]"
    return _line(value)


def _is_nested(value: Any) -> bool:
    return bool(value) and isinstance(value[0] if isinstance(value, list) else value, dict)


_line = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode


def number(value: Any) -> Any:
    """JSON has no infinity, so that is a string; what is undefined is null."""
    if isinstance(value, float) and not math.isfinite(value):
        return None if math.isnan(value) else str(value)
    return value


def _fields(record: Any) -> Json | None:
    if record is None:
        return None
    pairs = vars(record).items()
    return {name: _listed(x) if isinstance(x, tuple) else number(x) for name, x in pairs}


def _listed(values: tuple[Any, ...]) -> list[Any]:
    return list(map(list, values)) if values and isinstance(values[0], tuple) else list(values)


def unit_in_hours(written: Unit | None) -> str | None:
    """That of the number beside it, which is in hours however it was written."""
    hours = written and hourly(written.dimension)
    return hours.text if hours else None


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
        "unfinished": [_fields(each) for each in results.unfinished],
        "houses": _houses(model),
        "lets": {name: number(let.value) for name, let in model.lets.items()},
        "units": {name: unit_in_hours(let.unit) for name, let in model.lets.items() if let.unit},
        "trees": _trees(results.trees),
        **_event_trees(results.event_trees),
        **gates,
        "events": {name: _event(event) for name, event in model.events.items()},
        "common_cause": {
            name: {
                "label": group.label,
                "model": group.model,
                "factors": list(group.factors),
                "split": "rate" if group.by_rate else "probability",
                "members": {member: _event(model.members[member]) for member in group.members},
                "because": group.because,
            }
            for name, group in model.groups.items()
        },
        "assessments": {name: _assessment(each) for name, each in model.assessments.items()},
        "requirements": [_requirement(each) for each in results.requirements],
        "confidence_bounds": bounds_json(results.confidence_bounds),
        "claims": [
            {
                "label": claim.label,
                "subject": claim.subject,
                "stated": claim.stated,
                "computed": number(claim.computed),
                "holds": claim.holds,
                "written": claim.written,
                "unit": unit_in_hours(claim.unit),
                **_place(claim.span),
            }
            for claim in results.claims
        ],
        "shown": [_shown(each) for each in results.shown],
        "cases": {
            name: {
                "label": case.label,
                "overrides": {each: number(value) for each, value in case.overrides.items()},
                "houses": _houses(case.model),
                "trees": _trees(case.trees),
                **_event_trees(case.event_trees),
                "requirements": [_requirement(each) for each in case.requirements],
                "shown": [_shown(each) for each in case.shown],
                "confidence_bounds": bounds_json(case.confidence_bounds),
            }
            for name, case in results.cases.items()
        },
        "notes": [_note(each, results) for each in model.notes],
        "accepted": [
            {
                "code": each.code,
                "on": each.on,
                "because": each.because,
                **_place(each.span),
                "warnings": list(map(_diagnostic, warnings)),
            }
            for each, warnings in results.acceptances.items()
        ],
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


def _receipt(receipt: Receipt) -> Json:
    return receipt._asdict() | {
        "at": _place(receipt.at),
        "rows": runs(receipt.rows),
        "row_count": len(receipt.rows),
        "hidden_rows": runs(receipt.hidden_rows),
        "columns": [each._asdict() for each in receipt.columns],
        "left_out": [each._asdict() for each in receipt.left_out],
        "other_sheets": list(receipt.other_sheets),
    }


def _houses(model: Model) -> Json:
    return {name: house.state for name, house in model.houses.items()}


def _place(span: Span | None) -> Json:
    if span is None:
        return {"file": None, "line": None, "column": None}
    cell = {"cell": span.cell} if span.cell else {}
    return {"file": span.file, "line": span.line, "column": span.column, **cell}


def _diagnostic(diagnostic: Diagnostic) -> Json:
    return {
        "severity": diagnostic.severity,
        "code": diagnostic.code,
        "subject": diagnostic.subject,
        "message": str(diagnostic.message),
        **_place(diagnostic.span),
        "hint": diagnostic.hint and str(diagnostic.hint),
        "related": [{"message": each.message, **_place(each.span)} for each in diagnostic.related],
    }


def _event_trees(found: Mapping[str, EventTreeResult]) -> Json:
    trees = {
        name: {
            "label": tree.label,
            "initiating_event": tree.initiator,
            "sequences": {key: _sequence(each) for key, each in tree.sequences.items()},
        }
        for name, tree in found.items()
    }
    return {"event_trees": trees} if trees else {}


def _sequence(sequence: SequenceResult) -> Json:
    """A tree's fields follow its own, with those of a tree's `probability` under `joint`."""
    analysis = _tree(sequence.analysis) if sequence.analysis else {}
    own = {
        "label": sequence.label,
        "probability": sequence.probability,
        "frequency": sequence.frequency,
        **({"bounds": _fields(sequence.bounds)} if sequence.bounds else {}),
        "can_occur": sequence.can_occur,
        "joint": analysis.pop("probability", None),
    }
    return own | {"cut_sets": None, "importance": None, "uncertainty": None} | analysis


def _trees(trees: Mapping[str, TreeResult]) -> Json:
    return {name: _tree(tree) for name, tree in trees.items()}


def _tree(tree: TreeResult) -> Json:
    probability = _fields(tree.probability) or {}
    if probability.pop("bounds"):
        probability["bounds"] = _fields(tree.probability.bounds)
    figures = {text: _figure(each) for text, each in tree.figures.items()}
    return {
        "label": tree.label,
        "coherent": tree.coherent,
        "probability": probability,
        "cut_sets": _cut_sets(tree.cut_sets),
        "importance": tree.importance and {n: _fields(i) for n, i in tree.importance.items()},
        "range": _fields(tree.range),
        "uncertainty": _fields(tree.uncertainty),
        "curves": {over: _fields(curve) for over, curve in tree.curves.items()},
        "groups": {name: _fields(each) for name, each in tree.groups.items()},
        "categories": {name: _fields(each) for name, each in tree.categories.items()},
        "dependences": [_fields(each) for each in tree.dependences],
        **({"figures": figures} if figures else {}),
        **({"leading": tree.leading.text} if tree.leading else {}),
        **({"unnumbered": list(tree.unnumbered)} if tree.unnumbered else {}),
        **_lifetimes(tree),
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


def _lifetimes(tree: TreeResult) -> Json:
    found: Json = {}
    if tree.mttf_over:
        bounds = _fields(tree.mttf_bounds)
        found |= {"mttf": number(tree.mttf), "mttf_over": tree.mttf_over, "mttf_bounds": bounds}
    if dynamic := tree.dynamic:
        found.setdefault("mttf", None)
        found["dynamic"] = {
            "parts": [vars(each) | {"events": list(each.events)} for each in dynamic.parts],
            "elasticities": dict(dynamic.elasticities),
            "undefined": {field: str(reason) for field, reason in dynamic.undefined.items()},
        }
    return found


def _figure(figure: FigureResult) -> Json:
    found: Json = {
        "value": number(figure.value),
        "importance": figure.importance and {n: _fields(i) for n, i in figure.importance.items()},
        "cut_sets": _cut_sets(figure.cut_sets),
        "first_term": number(figure.first_term),
        "probabilities": figure.probabilities,
        "rates": figure.rates,
        "groups": {name: _fields(each) for name, each in figure.groups.items()},
        "categories": {name: _fields(each) for name, each in figure.categories.items()},
        "uncertainty": _fields(figure.uncertainty),
        "sil": figure.sil,
        "unit": unit_in_hours(figure.unit),
    }
    return found if figure.probabilities is not None else {"value": found["value"]}


def _cut_sets(cut_sets: CutSets | None) -> Json | None:
    if cut_sets is None:
        return None
    by_order = cut_sets.by_order
    return {
        "count": cut_sets.count,
        "complete": cut_sets.complete,
        "by_order": by_order and {str(order): count for order, count in by_order.items()},
        "listed": [_cut_set(each) for each in cut_sets.listed],
        "single_points": [_cut_set(each) for each in cut_sets.single_points],
    }


def _cut_set(cut_set: CutSet) -> Json:
    found = vars(cut_set) | {"events": list(cut_set.events)}
    del found["constraints"]
    constraints = [{"kind": each.kind, "names": list(each.names)} for each in cut_set.constraints]
    return found | {"constraints": constraints} if constraints else found


def _event(event: Event) -> Json:
    return {
        "label": event.label and str(event.label),
        "probability": event.probability,
        "kind": event.kind,
        "because": event.because,
        **_place(event.span),
        **({"handbook": _derivation(event.derivation)} if event.derivation else {}),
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


def _shown(shown: ShownResult) -> Json:
    return {
        "label": shown.label,
        "text": shown.text,
        "value": number(shown.value),
        "bounds": _fields(shown.bounds),
        "unit": unit_in_hours(shown.unit),
        "because": shown.because,
        **_place(shown.span),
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
        **({"bounds": _fields(requirement.bounds)} if requirement.bounds else {}),
        **_place(requirement.span),
    }
