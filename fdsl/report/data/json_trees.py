"""The results of trees and event trees, as JSON."""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from fdsl.analysis.results import CutSet, CutSets, FigureResult, TreeResult
from fdsl.report.data.json_values import Json, fields, number, unit_in_hours

if TYPE_CHECKING:
    from fdsl.analysis.sequence_results import EventTreeResult, SequenceResult


def trees_json(trees: Mapping[str, TreeResult]) -> Json:
    return {name: _tree(tree) for name, tree in trees.items()}


def event_trees_json(found: Mapping[str, EventTreeResult]) -> Json:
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
        **({"bounds": fields(sequence.bounds)} if sequence.bounds else {}),
        "can_occur": sequence.can_occur,
        "joint": analysis.pop("probability", None),
    }
    return own | {"cut_sets": None, "importance": None, "uncertainty": None} | analysis


def _tree(tree: TreeResult) -> Json:
    probability = fields(tree.probability) or {}
    if probability.pop("bounds"):
        probability["bounds"] = fields(tree.probability.bounds)
    figures = {text: _figure(each) for text, each in tree.figures.items()}
    return {
        "label": tree.label,
        "coherent": tree.coherent,
        "probability": probability,
        "cut_sets": _cut_sets(tree.cut_sets),
        "importance": tree.importance and {n: fields(i) for n, i in tree.importance.items()},
        "range": fields(tree.range),
        "uncertainty": fields(tree.uncertainty),
        "curves": {over: fields(curve) for over, curve in tree.curves.items()},
        "groups": {name: fields(each) for name, each in tree.groups.items()},
        "categories": {name: fields(each) for name, each in tree.categories.items()},
        "dependences": [fields(each) for each in tree.dependences],
        **({"figures": figures} if figures else {}),
        **({"leading": tree.leading.text} if tree.leading else {}),
        **({"unnumbered": list(tree.unnumbered)} if tree.unnumbered else {}),
        **_lifetimes(tree),
    }


def _lifetimes(tree: TreeResult) -> Json:
    found: Json = {}
    if tree.mttf_over:
        bounds = fields(tree.mttf_bounds)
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
        "importance": figure.importance and {n: fields(i) for n, i in figure.importance.items()},
        "cut_sets": _cut_sets(figure.cut_sets),
        "first_term": number(figure.first_term),
        "probabilities": figure.probabilities,
        "rates": figure.rates,
        "groups": {name: fields(each) for name, each in figure.groups.items()},
        "categories": {name: fields(each) for name, each in figure.categories.items()},
        "uncertainty": fields(figure.uncertainty),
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
