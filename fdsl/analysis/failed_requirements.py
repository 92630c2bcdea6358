"""The requirements that failed, as messages for `check` and the editor."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.results import (
    RequirementResult,
    Results,
)
from fdsl.base.diagnostics import Diagnostic, error
from fdsl.base.numerals import told_apart
from fdsl.compiler.overrides import in_case


def failures(results: Results) -> Iterator[Diagnostic]:
    """Each failed requirement as a message at its line. One left untested has not failed."""
    left = [each for each in results.unfinished if each.kind == "requirement"]
    untested = {(each.case or results.case, each.name) for each in left}
    in_cases = [(name, each) for name, case in results.cases.items() for each in case.requirements]
    for case, each in (*((results.case, each) for each in results.requirements), *in_cases):
        if not each.holds and (case, each.text) not in untested:
            found = error(
                "analysis.requirement-failed",
                each.span,
                hint=each.label,
                text=each.text,
                value=_failing_value(each),
            )
            yield found if case is None else in_case(case, found)


def _failing_value(result: RequirementResult) -> str:
    """In the unit that the requirement is written in."""
    value, limit, unit = result.value, result.limit or 0, result.unit
    if value is None:
        return "?"
    if unit is None:
        return told_apart(value, limit)
    return unit.after(told_apart(unit.from_hours(value), unit.from_hours(limit)))
