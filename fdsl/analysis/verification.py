"""Runs the reference cases that ship with fdsl, whose answers were worked out apart from it."""

from __future__ import annotations

import json
import math
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from fdsl.analysis.options import Options
from fdsl.analysis.results import Results, TreeResult
from fdsl.analysis.session import Session
from fdsl.base import monitor
from fdsl.base.diagnostics import ModelError
from fdsl.compiler import compile_files, sound
from fdsl.engine.native.runner import machine_code

_TOLERANCE = 1e-9
_CLOSED_FORMS = (
    "closed_forms.fdsl",
    "closed_form_bounds.fdsl",
    "gas_leak.fdsl",
    "closed_form_dynamic.fdsl",
)


class Check(NamedTuple):
    """`tolerance` is relative, and None where the two must be the same."""

    case: str
    figure: str
    expected: Any
    computed: Any
    tolerance: float | None
    agrees: bool


def models_folder() -> Path:
    shipped = Path(__file__).parents[1] / "models"
    return shipped if shipped.is_dir() else Path(__file__).parents[2] / "models"


def kernels() -> list[str]:
    """Those that can run on this installation."""
    return ["python", "numba"] if machine_code() else ["python"]


def verify(folder: Path) -> list[Check]:
    examples = sorted(folder.glob("expected/*.expected.json"))
    cases = _read(folder / "mef" / "cases.json")
    checks = [each for name in _CLOSED_FORMS for each in _closed_forms(folder / name)]
    for name, expected in _read(folder / "time" / "expected.json").items():
        checks += _over_time(folder / "time" / name, expected)
    with monitor.task("analysis.task.verifying", len(examples) + len(cases)) as verifying:
        for file in examples:
            checks += _example(folder / file.name.replace(".expected.json", ".fdsl"), _read(file))
            verifying.advance()
        for case in cases:
            checks += _open_psa(folder / "mef", case)
            verifying.advance()
    return checks


def _read(file: Path) -> Any:
    return json.loads(file.read_text(encoding="utf-8"))


def _solve(files: list[Path], kernel: str | None = None) -> Results:
    return Session(kernel=kernel).analyse(sound(compile_files(files)), Options())


def _compare(
    case: str, figure: str, expected: Any, computed: Any, tolerance: float = _TOLERANCE
) -> Iterator[Check]:
    """A check for each figure that is expected, through any nesting."""
    if isinstance(expected, dict):
        for key, each in expected.items():
            found = computed.get(key) if isinstance(computed, Mapping) else None
            yield from _compare(case, f"{figure}.{key}".lstrip("."), each, found, tolerance)
    elif isinstance(expected, float) or expected in ("inf", "-inf"):
        agrees = computed is not None and math.isclose(float(expected), computed, rel_tol=tolerance)
        yield Check(case, figure, float(expected), computed, tolerance, agrees)
    else:
        yield Check(case, figure, expected, computed, None, expected == computed)


def _figures(tree: TreeResult) -> dict[str, Any]:
    assert tree.cut_sets and tree.cut_sets.by_order is not None and tree.importance is not None
    return vars(tree.probability) | {
        "cut_set_count": tree.cut_sets.count,
        "by_order": {str(order): count for order, count in tree.cut_sets.by_order.items()},
        "cut_sets": sorted(list(each.events) for each in tree.cut_sets.listed),
        "range": tree.range and vars(tree.range),
        "importance": {name: vars(each) for name, each in tree.importance.items()},
    }


def _example(file: Path, expected: dict[str, Any]) -> Iterator[Check]:
    tolerance = expected.pop("tolerance", _TOLERANCE)
    expected = {part: sorted(set(e)) if isinstance(e, list) else e for part, e in expected.items()}
    for kernel in kernels() if "trees" in expected else [None]:
        results = _solve([file], kernel)
        # The handbook's answers name a claim by its label, and the papers' by its subject.
        claims = [(c.label if results.trees else c.subject, c.holds) for c in results.claims]
        computed = {
            "trees": {name: _figures(tree) for name, tree in results.trees.items()},
            "events": {name: event.probability for name, event in results.events.items()},
            "assessments": {name: each.figures() for name, each in results.assessments.items()},
            "outside_handbook_range": sorted(results.registers.outside_handbook),
            "claims_that_hold": sorted({str(name) for name, holds in claims if holds}),
            "claims_that_differ": sorted({str(name) for name, holds in claims if not holds}),
        }
        case = f"{file.name} ({kernel})" if kernel else file.name
        yield from _compare(case, "", expected, computed, tolerance)


def _open_psa(folder: Path, case: dict[str, Any]) -> Iterator[Check]:
    files = [folder / file for file in case["files"]]
    if "error" in case:
        try:
            _solve(files)
            refusal = "no refusal"
        except ModelError as fault:
            refusal = fault.diagnostics[0].message
        agrees = case["error"] in refusal
        yield Check(files[0].name, "refusal", case["error"], refusal, None, agrees)
        return
    expected = {key: each for key, each in case.items() if key not in ("files", "shows", "top")}
    if "cut_sets" in expected:
        expected["cut_sets"] = sorted(map(sorted, expected["cut_sets"]))
    for kernel in kernels():
        computed = _figures(_solve(files, kernel).trees[case["top"]])
        yield from _compare(f"{files[0].name} ({kernel})", case["top"], expected, computed)


def _over_time(file: Path, expected: dict[str, Any]) -> Iterator[Check]:
    """`expected` has each claim's figure by its label, and may have importance and shares."""
    results = _solve([file])
    computed: dict[str, Any] = {str(claim.label): claim.computed for claim in results.claims}
    computed["importance"], computed["cut_set_shares"] = {}, {}
    for name, tree in results.trees.items():
        found = tree.figures.items()
        computed["importance"][name] = {
            text: {event: vars(each) for event, each in (figure.importance or {}).items()}
            for text, figure in found
        }
        computed["cut_set_shares"][name] = {
            text: {" ".join(each.events): each.share for each in figure.cut_sets.listed}
            for text, figure in found
            if figure.cut_sets
        }
    for key, each in expected.items():
        tolerance = 1e-2 if key.startswith("sampled:") else 1e-6
        yield from _compare(file.name, key, each, computed[key], tolerance)
    differing = [claim.subject for claim in results.claims if not claim.holds]
    yield from _compare(file.name, "claims_that_differ", [], differing)


def _closed_forms(file: Path) -> Iterator[Check]:
    """The model states these answers itself, each to the digits that it can be held to."""
    for claim in _solve([file]).claims:
        half_a_unit = 5 * 10.0 ** (math.floor(math.log10(claim.stated)) - claim.digits)
        tolerance = float(f"{half_a_unit / claim.stated:.1g}")
        agrees = bool(claim.holds)
        yield Check(file.name, claim.subject, claim.stated, claim.computed, tolerance, agrees)
