"""The `levers` and `vary` of `fdsl improve`'s JSON. Times and rates are in hours."""

from __future__ import annotations

from fdsl.analysis.improve.results import Lever, Levers, PassingValues
from fdsl.report.data.json_values import Json, number, unit_in_hours
from fdsl.report.data.review_fields import outcome_fields, place_fields, verdict_fields


def levers_json(found: Levers) -> Json:
    result = found.result
    return {
        "label": result.label,
        "text": result.text,
        **place_fields(result.span),
        "case": found.case,
        "value": number(result.value),
        "holds": result.holds if found.required else None,
        "inputs": [_lever(each, found.required) for each in found.levers],
    }


def _lever(lever: Lever, required: bool) -> Json:
    def in_hours(amount: float | None) -> float | None:
        return lever.unit.in_hours(amount) if lever.unit and amount is not None else amount

    outcome = outcome_fields(lever.result) or {}
    return {
        "name": lever.name,
        "kind": lever.kind,
        "affects": list(lever.affects),
        "unit": unit_in_hours(lever.unit),
        "now": in_hours(lever.now),
        "trial": in_hours(lever.trial),
        "value": outcome["value"],
        "limit": outcome["limit"] if required else None,
        "passes_at": in_hours(lever.passes_at),
        "breaks": list(lever.breaks),
    }


def passing_values_json(found: PassingValues) -> Json:
    dial, amount = found.dial, found.amount
    return {
        "name": dial.name,
        "unit": unit_in_hours(dial.unit),
        "now": dial.in_hours(dial.now),
        "value": None if amount is None else dial.in_hours(amount),
        "written": None if amount is None else dial.written(amount),
        "monotone": found.monotone,
        "searched": [dial.in_hours(each) for each in found.searched],
        "ranges": [
            {
                "low": dial.in_hours(each.low),
                "high": dial.in_hours(each.high),
                "fails_below": each.fails_below,
                "fails_above": each.fails_above,
            }
            for each in found.ranges
        ],
        "closest": None if found.closest is None else dial.in_hours(found.closest),
        "verdicts": [verdict_fields(each) for each in found.verdicts],
    }
