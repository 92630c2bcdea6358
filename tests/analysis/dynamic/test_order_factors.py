"""A `pand` of plain probabilities, with the stated chance of their order."""

import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, errors, run, solve

HANDBOOK = """let share = 0.5
tree T = pand(a, b, order_factor = share) because "Either may come first" {
  phase before_arming
  event a = part.spring(P1 = low)
  event b = 0.01
}
case Safe { share = 1 }
"""


def test_no_order_is_assumed():
    assert codes(errors("tree T = pand(a, b)\nevent a = 0.1\nevent b = 0.2")) == ["no-order"] * 2


@pytest.mark.parametrize(("factor", "value"), [("1", 1), ("1/6", 1 / 6), ("25%", 0.25)])
def test_the_factor_multiplies_the_gate_and_adds_nothing_to_the_order(factor, value):
    tree = solve(f"tree T = pand(a, b, order_factor = {factor}) or c", a=0.1, b=0.2, c=0.3)
    assert tree.probability.exact == approx(0.3 + 0.7 * 0.02 * value)
    assert tree.cut_sets.by_order == {1: 1, 2: 1}


@pytest.mark.parametrize(
    ("gate", "code"),
    [
        ("pand(a, b, order_factor = 2)", "bad-probability"),
        ("pand(a, b, order_factor = 0.5 * 0.5)", "bad-argument"),
        ("por(a, b, order_factor = 0.5)", "bad-argument"),
    ],
)
def test_a_wrong_factor_is_refused(gate, code):
    assert code in codes(errors(f"tree T = {gate}\nevent a = 0.1\nevent b = 0.2"))


def test_it_works_with_ranges_cases_and_improve():
    plain = HANDBOOK.replace("pand(a, b, order_factor = share)", "a and b")
    found, both = analyze(HANDBOOK), analyze(plain).trees["T"]
    assert found.trees["T"].range.high == approx(both.range.high / 2)
    assert found.cases["Safe"].trees["T"].probability.exact == approx(both.probability.exact)
    best, unordered = (fdsl.improve(fdsl.loads(x)).trees["T"].with_all for x in (HANDBOOK, plain))
    assert best == approx(unordered / 2) and best < both.probability.exact / 2


def test_each_copy_has_its_own_order():
    text = """tree T = A and B
    gate A = copy(U)
    gate B = copy(U)
    tree U = pand(a, b, order_factor = 0.5) { event a = 0.1  event b = 0.2 }
    claim T = 1.00e-4"""
    assert analyze(text).claims[0].holds


def test_the_report_lists_it_as_an_assumption(tmp_path):
    (tmp_path / "m.fdsl").write_text(HANDBOOK)
    verdict = run("report", tmp_path / "m.fdsl").out.partition("Cases\n=")[0]
    assert "They occur in the order a → b" in verdict and "Either may come first" in verdict
    found = run("report", tmp_path / "m.fdsl", "--format", "json").json
    assert found["order_factors"] == {"T.order_factor[T]": 0.5}
