"""Confidence bounds, as JSON."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from fdsl.analysis.evidence.results import ConfidenceBound, RecordResult


def bounds_json(bounds: Iterable[ConfidenceBound]) -> list[dict[str, Any]]:
    return [
        vars(each) | {"records": [*map(_record, each.records)], "outside": list(each.outside)}
        for each in bounds
    ]


def _record(record: RecordResult) -> dict[str, Any]:
    """Times are in hours, however they were written."""
    return vars(record) | {"events": list(record.events), "unit": record.unit and "h"}
