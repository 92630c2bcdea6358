"""The record of `fdsl verify`: the installation, and each expected figure beside the computed."""

from __future__ import annotations

import platform
from collections.abc import Sequence
from importlib import metadata
from itertools import groupby
from typing import Any

from fdsl.analysis.verification import Check
from fdsl.base.wording import Language, say_in
from fdsl.report.document import Column, Document, Entry, Facts, Line, Paragraph, Piece, Table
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


def self_check(checks: Sequence[Check], kernels: Sequence[str], language: Language) -> Document:
    def said(key: str, **values: object) -> str:
        return say_in(language, f"verify.{key}", **values)

    def row(check: Check) -> list[Line]:
        return [
            Piece(said("agrees"), "pass") if check.agrees else Piece(said("differs"), "fail"),
            check.figure,
            _shown(check.expected),
            _shown(check.computed),
            said("same") if check.tolerance is None else f"{check.tolerance:.0e}",
        ]

    keys = ("result", "figure", "expected", "computed", "tolerance")
    columns = [Column(key, said(key)) for key in keys]
    cases = [
        Entry(case, [Table(columns, [*map(row, group)])], indented=False)
        for case, group in groupby(checks, lambda check: check.case)
    ]
    differing = sum(not check.agrees for check in checks)
    verdict = said("failed" if differing else "passed", total=len(checks), differing=differing)
    found = Facts([*installation(kernels).items()])
    return Document(
        "", language, [found, *cases, Paragraph(verdict, "fail" if differing else "pass")]
    )


def _shown(value: Any) -> str:
    if isinstance(value, list):
        return f"[{', '.join(map(_shown, value))}]"
    return f"{value:.12g}" if isinstance(value, float) else str(value)
