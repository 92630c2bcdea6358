"""Models written as tables and read back, and the blank workbook."""

import math
from pathlib import Path

import openpyxl
import pytest

import fdsl
from fdsl.formats.tables.node_types import type_named
from tests.helpers import run
from tests.reference import ROOT

MODEL = """
let mission "Mission" = 2 years
let beta = 0.1
tree Train "=HYPERLINK(1)" = pump or (valve and not bypass) because "<r>By hand</r>" {
  event pump = exponential(rate = 200 FIT, time = mission)
  undeveloped valve = 0.3 - 0.1
  house bypass = false
}
tree Plant = atleast(2, A, B, `spare, cold`) or inhibit(x, wet) or cardinality(0, 0, x, y, true)
gate A = copy(Train)
gate B = Train
tree Later = xor(x, unknown)
event `spare, cold` = 0.12345678901234568
event x = lognormal(mean = 0.01, error_factor = 3)
event y = lognormal(mean = 0.01, error_factor = 3)
event unknown
condition wet = 20%
common_cause pair = beta_factor([x, y], beta = beta)
require Plant <= 1
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def figures(path, **options):
    results = fdsl.analyze(fdsl.load(path), samples=0, **options)
    return {
        name: (tree.label, tree.probability.exact, tree.cut_sets.by_order, tree.range)
        for name, tree in results.trees.items()
    }


@pytest.mark.parametrize("language", ["en", "zh"])
@pytest.mark.parametrize("table", ["t.xlsx", "t.csv"])
def test_a_model_goes_to_a_table_and_back(table, language):
    Path("m.fdsl").write_text(MODEL, "utf-8")
    ran = run("convert", "m.fdsl", "-o", table, "--lang", language)
    assert ran.status == 0 and ran.err.count("[not-converted]") == 2 and "`require`" in ran.err
    back = run("convert", table, "-o", "back.fdsl")
    assert back.status == 0 and "not-converted" not in back.err
    for path in (table, "back.fdsl"):
        assert figures(path) == figures("m.fdsl")
        assert fdsl.load(path).trees["Train"].because == "<r>By hand</r>"
        assert fdsl.load(path).lets["mission"].value == 17520


@pytest.mark.parametrize("model", ["handbook_example.fdsl", "mef/cases/ccf_alpha.xml"])
def test_the_examples_keep_their_figures(model):
    assert run("convert", ROOT / "models" / model, "-o", "t.xlsx").status == 0
    assert run("convert", "t.xlsx", "-o", "back.fdsl").status == 0
    assert figures("t.xlsx") == figures("back.fdsl") == figures(ROOT / "models" / model)


def test_a_group_that_splits_a_rate_and_an_event_tree_keep_their_figures():
    Path("m.fdsl").write_text("""
        tree T = a and b
        event a = exponential(rate = 1e-3, time = 1000)
        event b = exponential(rate = 1e-3, time = 1000)
        common_cause g = beta_factor([a, b], beta = 0.1, split = rate)
        event leak = 0.5
        event_tree E = leak { sequence Good = not T sequence Bad = T }
    """)
    assert "no event trees" in run("convert", "m.fdsl", "-o", "t.csv").err
    both_fail = 1 - math.exp(-0.1) * (1 - math.expm1(-0.9) ** 2)
    assert figures("t.csv")["E.Bad"][1] == pytest.approx(0.5 * both_fail)


def test_a_wide_gate_takes_a_row_for_each_input():
    names = [f"event_{n}" for n in range(200)]
    events = "".join(f"event {name} = 1e-3\n" for name in names)
    Path("m.fdsl").write_text(f"tree T = {' or '.join(names)}\n{events}")
    assert run("convert", "m.fdsl", "-o", "t.csv").status == 0
    assert figures("t.csv")["T"][1] == pytest.approx(1 - 0.999**200)


def test_text_warns_of_the_columns_that_it_lacks_and_keeps_their_units():
    rows = "T,OR,a,,,,Plant\na,,,exponential,200,t,\nt,let,,2 years,,,\n"
    Path("t.csv").write_text(f"name,type,inputs,value,rate (FIT),time (h),Owner\n{rows}")
    assert "`Owner`" in run("convert", "t.csv", "-o", "m.fdsl").err
    assert "exponential(rate = 200 FIT, time = t)" in Path("m.fdsl").read_text()


@pytest.mark.parametrize("language", ["en", "zh"])
def test_the_blank_workbook_takes_its_own_example_and_every_type_that_it_offers(language):
    assert run("init", "tree.xlsx", "--lang", language).status == 0
    assert "holds no gates" in run("check", "tree.xlsx").err
    book = openpyxl.load_workbook("tree.xlsx")
    tree, guide = book.worksheets
    for number, row in enumerate(guide.iter_rows(min_row=12, max_row=17, values_only=True), 2):
        for column, value in enumerate(row, 1):
            tree.cell(number, column, value)
    book.save("tree.xlsx")
    [(_, exact, by_order, _)] = figures("tree.xlsx").values()
    assert (exact, by_order) == (None, {1: 1, 2: 3})
    offered = tree.data_validations.dataValidation[0].formula1.strip('"').split(",")
    assert len(offered) == 14 and all(map(type_named, offered))
    assert run("init", "tree.xlsx").status == 2
