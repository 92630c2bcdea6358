"""The JSON of `fdsl verify`."""

from __future__ import annotations

from collections.abc import Sequence

from fdsl.analysis.verification import Check
from fdsl.report.data.json_values import Json, number
from fdsl.report.sections.self_check import installation


def self_check_json(checks: Sequence[Check], kernels: Sequence[str]) -> Json:
    return {
        "installation": installation(kernels),
        "passes": all(check.agrees for check in checks),
        "checks": [{key: number(v) for key, v in check._asdict().items()} for check in checks],
    }
