"""The JSON of `fdsl diff`."""

from __future__ import annotations

from fdsl.analysis.diff.results import (
    CaseChange,
    Cause,
    Comparison,
    CutSetChanges,
    DefinitionChange,
    FigureChange,
    RequirementChange,
    SequenceChange,
    ShownChange,
    TreeChange,
    Value,
)
from fdsl.report.data.json_report import failure_document
from fdsl.report.data.json_values import Json, number, unit_in_hours
from fdsl.report.data.review_fields import cut_set_fields, outcome_fields, place_fields


def comparison_json(found: Comparison) -> Json:
    old, new = failure_document((), found.old), failure_document(found.warnings, found.new)
    return {
        "format": new["format"],
        "version": new["version"],
        "old": {"name": found.names[0], "sources": old["sources"]},
        "new": {"name": found.names[1], "sources": new["sources"]},
        "overrides": new["overrides"],
        "case": found.case,
        "changed": found.changed,
        "passes": found.passes,
        "trees": {name: _tree(tree) for name, tree in found.trees.items()},
        **({"sequences": [*map(_sequence, found.sequences)]} if found.sequences else {}),
        "events": {name: {"old": each.old, "new": each.new} for name, each in found.events.items()},
        "definitions": [_definition(each) for each in found.definitions],
        "requirements": [_requirement(each) for each in found.requirements],
        **({"shown": [*map(_shown, found.shown)]} if found.shown else {}),
        "cases": {
            case: {"trees": {name: _in_case(each) for name, each in trees.items()}}
            for case, trees in found.cases.items()
        },
        "diagnostics": new["diagnostics"],
    }


def _sequence(change: SequenceChange) -> Json:
    old, new = (
        each and {"probability": each.probability, "frequency": each.frequency}
        for each in (change.old, change.new)
    )
    return {"name": change.gate, "case": change.case, "old": old, "new": new}


def _shown(change: ShownChange) -> Json:
    latest = change.latest
    old, new = (number(each.value) if each else None for each in (change.old, change.new))
    told = {"label": latest.label, "text": latest.text, "case": change.case}
    values = {"old": old, "new": new, "unit": unit_in_hours(latest.unit)}
    return told | values | place_fields(latest.span)


def _in_case(tree: CaseChange) -> Json:
    points = cut_set_fields(tree.new_single_points)
    return {"old": tree.old, "new": tree.new, "new_single_points": points} | _figure(tree.figure)


def _tree(tree: TreeChange) -> Json:
    sets = tree.cut_sets
    return {
        "label": tree.label,
        "status": tree.status,
        "old": tree.old,
        "new": tree.new,
        "change": tree.change,
        "cut_sets": {"added": sets.added, "removed": sets.removed},
        **_listed(sets),
        "causes": [_cause(each) for each in tree.causes],
    } | _figure(tree.figure)


def _figure(figure: FigureChange | None) -> Json:
    if figure is None:
        return {}
    events = {name: vars(each) for name, each in figure.events.items()}
    causes = [_cause(each) for each in figure.causes]
    values = {"text": figure.text, "old": figure.old, "new": figure.new, "change": figure.change}
    return {"figure": values | {"causes": causes, "events": events} | _listed(figure.cut_sets)}


def _listed(sets: CutSetChanges) -> Json:
    return {
        "new_single_points": cut_set_fields(sets.new_single_points),
        "closed_single_points": cut_set_fields(sets.closed_single_points),
        "gained": cut_set_fields(sets.gained),
        "lost": cut_set_fields(sets.lost),
    }


def _cause(cause: Cause) -> Json:
    inputs = {"added": list(cause.added), "removed": list(cause.removed)}
    fields = {"subject": cause.subject, "effect": cause.effect, "kind": cause.kind}
    return fields | (inputs if cause.added or cause.removed else {})


def _definition(change: DefinitionChange) -> Json:
    return {
        "name": change.name,
        "kind": change.kind,
        "status": change.status,
        "fields": {f.field: {"old": _value(f.old), "new": _value(f.new)} for f in change.fields},
        "through": list(change.through),
        **place_fields(change.span),
    }


def _value(value: Value) -> object:
    return str(value) if isinstance(value, str) else number(value)


def _requirement(change: RequirementChange) -> Json:
    return {
        "label": change.latest.label,
        "text": change.latest.text,
        "case": change.case,
        "edit": change.edit,
        "flipped": change.flipped,
        "old": outcome_fields(change.old),
        "new": outcome_fields(change.new),
        **place_fields(change.latest.span),
    }
