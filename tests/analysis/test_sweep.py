"""Figures against a `let`, held against closed forms."""

import csv
import io
from math import expm1
from unittest.mock import patch

import pytest
from pytest import approx

import fdsl
from fdsl.analysis import workspace
from tests.helpers import codes, run

PAIR = "let q = 0.1\ntree T = a and b\nevent a = q\nevent b = 0.2\n"
TESTED = """let life = 12 years
let interval = 1 year
tree T = a
event a = periodic_test(rate = 1e-6/h, interval = interval, time = life)
"""


def column(found, at=0):
    return [point.figures[at].value for point in found.points]


def test_each_case_applies_on_top_of_each_value():
    model = fdsl.loads(PAIR + "case Twice { q = 2 * q }\nrequire 0.05 > T\nshow 1 / T")
    with patch.object(workspace, "solve", wraps=workspace.solve) as solve:
        found = fdsl.sweep(model, "q", start=0.1, stop=0.3, points=3)
    assert solve.call_count == 1
    assert column(found) == approx([0.02, 0.04, 0.06, 0.04, 0.08, 0.12])
    assert column(found, 1) == approx([1 / each for each in column(found)])
    assert [each.passes for each in found.points] == [True, True, False, True, False, False]


def test_a_range_may_be_in_units_of_time_and_a_tested_tree_gives_its_average():
    found = fdsl.sweep(fdsl.loads(TESTED), "interval", start="6 months", stop="2 years", points=4)
    assert [(each.amount, each.value) for each in found.points[:2]] == [(0.5, 4380), (1, 8760)]
    exposures = [1e-6 * each.value for each in found.points]
    assert column(found) == approx([1 + expm1(-x) / x for x in exposures], rel=1e-7)


def test_equal_ratios():
    found = fdsl.sweep(fdsl.loads(PAIR), "q", start=1e-4, stop=0.1, points=4, log=True, figures="T")
    assert [each.value for each in found.points] == [1e-4, 1e-3, 1e-2, 0.1]


def test_an_uncertain_value_keeps_its_spread():
    model = fdsl.loads(PAIR.replace("0.1", "lognormal(mean = 1e-3, error_factor = 3)"))
    found = fdsl.sweep(model, "q", [1e-3, 2e-3], figures=["T.p95 / T.p50", "T"])
    assert column(found) == approx([3, 3], rel=0.05)
    assert column(found, 1) == approx([2e-4, 4e-4])


@pytest.mark.parametrize(
    ("arguments", "code"),
    [
        ("--vary a --values 1", "usage"),
        ("--vary interval", "usage"),
        ("--vary interval --from 1h", "usage"),
        ("--vary interval --from 1h --to 2h --values 1h", "usage"),
        ("--vary interval --from 1 --to 2years", "usage"),
        ("--vary interval --values 1e-6/h", "usage"),
        ("--vary interval --from 0 --to 1h --log", "usage"),
        ("--vary interval --values 1year -o plot.gif", "usage"),
        ("--vary interval --from 1h --to 2h --points 1001", "limit"),
        ("--vary interval --values soon", "bad-override"),
        ("--vary interval --values 1year --figure U", "unknown-name"),
        ("--vary interval --values 1year --figure T+", "syntax"),
        ("--vary interval --values 1year --figure T+life", "wrong-unit"),
        ("--vary interval --values 1year,0", "bad-argument"),
    ],
)
def test_refusals(tmp_path, arguments, code):
    (model := tmp_path / "model.fdsl").write_text(TESTED)
    ran = run("sweep", model, *arguments.split())
    assert ran.status == 2 and f"error[{code}]" in ran.err


def test_a_value_that_the_model_cannot_take_is_named():
    with pytest.raises(fdsl.ModelError) as raised:
        fdsl.sweep(fdsl.loads(PAIR), "q", [0.5, 1.5])
    assert codes(raised.value.diagnostics) == ["bad-probability"]
    assert "at q = 1.5" in raised.value.diagnostics[0].message


def test_files_agree_and_can_be_written_again(tmp_path):
    (model := tmp_path / "model.fdsl").write_text(PAIR + "require T < 0.03\ncase C { b = true }")
    command = ["sweep", model, "--vary", "q", "--values", "0.1,0.2"]
    files = [f"-o{tmp_path}/q.{ending}" for ending in ("csv", "json", "md", "svg", "png")]
    assert run(*command[:-1], "0.1,0.3", *files).status == 0
    assert run(*command, *files).status == 0
    rows = list(csv.DictReader(io.StringIO((tmp_path / "q.csv").read_text("utf-8-sig"))))
    points = run(*command, "--format", "json").json["points"]
    assert [float(row["T"]) for row in rows] == [point["figures"][0] for point in points]
    assert [row["case"] for row in rows] == ["", "", "C", "C"]
    assert ">Limit<" in (tmp_path / "q.svg").read_text("utf-8")
    assert "基准模型" in run(*command, "--lang", "zh").out
