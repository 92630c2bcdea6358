"""Ordinary inputs that are easy to misread into a wrong number, or to refuse without need.

In `cases.json`, `value` is the right value of the first requirement (for Open-PSA, of the tree
`T`), worked out apart from fdsl. `label` is the label that `T` must keep, and `word` is one that a
refusal must hold. `want` is one of:

    right              it gives `value`
    right or refused   it gives `value`, or exits 2 and names the cause
    refused            it exits 2 and names the cause
    warned             a warning or an error names the cause
    clean              it gives `value` with no message
"""

import json
from pathlib import Path

import pytest

from tests.helpers import run

CASES = Path(__file__).with_name("cases")
PENDING = Path(__file__).with_name("pending")


def traps():
    for trap in json.loads((CASES / "cases.json").read_text("utf-8")):
        name = Path(trap["file"]).stem
        pending = pytest.mark.xfail((PENDING / name).exists(), reason=trap["about"], strict=True)
        yield pytest.param(trap, id=name, marks=pending)


@pytest.mark.parametrize("trap", list(traps()))
def test_a_trap_gives_no_wrong_number(trap):
    ran = run("report", CASES / trap["file"], "--format", "json")
    want, report = trap["want"], ran.json
    if want == "warned":
        assert_names_the_cause(report["diagnostics"], trap)
    elif want == "refused" or (want == "right or refused" and ran.status == 2):
        assert ran.status == 2
        assert_names_the_cause([d for d in report["diagnostics"] if d["severity"] == "error"], trap)
    else:
        assert ran.status != 2, ran.err
        assert value_of(report) == pytest.approx(trap["value"], rel=1e-6, abs=0)
        if "label" in trap:
            assert report["trees"]["T"]["label"] == trap["label"]
        if want == "clean":
            assert (report["diagnostics"], ran.err) == ([], "")


def value_of(report):
    if report["requirements"]:
        return report["requirements"][0]["value"]
    return report["trees"]["T"]["probability"]["exact"]


def assert_names_the_cause(diagnostics, trap):
    """A message with a place in the user's files."""
    said = [f"{each['message']} {each['hint']}" for each in diagnostics if each["file"]]
    assert any(trap.get("word", "") in each for each in said), diagnostics
