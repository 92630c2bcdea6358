"""The record of `fdsl verify`: the installation, and each expected figure beside the computed."""

from __future__ import annotations

import platform
from collections.abc import Sequence
from importlib import metadata
from itertools import groupby
from typing import Any

from fdsl.analysis.verification import Check
from fdsl.base.plain import table
from fdsl.base.wording import Language, say_in
from fdsl.report.data.json_report import number
from fdsl.version import VERSION

_LIBRARIES_THAT_COMPUTE = ("lark", "numpy", "scipy", "numba", "llvmlite")


def installation(kernels: Sequence[str]) -> dict[str, str]:
    found = {"fdsl": VERSION, "python": platform.python_version(), "system": platform.platform()}
    for library in _LIBRARIES_THAT_COMPUTE:
        try:
            found[library] = metadata.version(library)
        except metadata.PackageNotFoundError:
            found[library] = "-"
    return found | {"kernels": ", ".join(kernels)}


def to_document(checks: Sequence[Check], kernels: Sequence[str]) -> dict[str, Any]:
    return {
        "installation": installation(kernels),
        "passes": all(check.agrees for check in checks),
        "checks": [{key: number(v) for key, v in check._asdict().items()} for check in checks],
    }


def to_text(checks: Sequence[Check], kernels: Sequence[str], language: Language) -> str:
    def said(key: str, **values: object) -> str:
        return say_in(language, f"verify.{key}", **values)

    lines = table(installation(kernels).items())
    heads = [said(key) for key in ("result", "figure", "expected", "computed", "tolerance")]
    for case, group in groupby(checks, lambda check: check.case):
        rows = [
            [
                said("agrees" if check.agrees else "differs"),
                check.figure,
                _shown(check.expected),
                _shown(check.computed),
                said("same") if check.tolerance is None else f"{check.tolerance:.0e}",
            ]
            for check in group
        ]
        lines += ["", case, *table([heads, *rows])]
    differing = sum(not check.agrees for check in checks)
    verdict = said("failed" if differing else "passed", total=len(checks), differing=differing)
    return "\n".join([*lines, "", verdict, ""])


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else str(value)
