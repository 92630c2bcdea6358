"""A figure's complement keeps its digits. T is 1 − 1e-18, which no float can hold."""

from math import exp, expm1

import pytest
from pytest import approx

from tests.helpers import analyze, codes

NEAR = "tree T = a or b or c event a = 0.999999 event b = 0.999999 event c = 0.999999 let t = 10"
HALVES = "tree P = p tree Q = not p event p = 0.3"


def judged(condition, model=NEAR, **options):
    return analyze(f"{model} require {condition}", **options).requirements[0]


@pytest.mark.parametrize(
    ("side", "value"),
    [
        *((f"1 - T.{field}", 1e-18) for field in ("exact", "low", "high", "mean", "p05")),
        ("1 - T.average(over = t)", 1e-18),
        ("-T + 100%", 1e-18),
        ("1 - T * T", 2e-18),
        ("1 - T^3", 3e-18),
        ("1 - T - 4e-19", 6e-19),
        ("-ln(T)", 1e-18),
        ("1 - max(T, 0.5)", 1e-18),
        ("if(T < 1, 1 - T, 5)", 1e-18),
    ],
)
def test_a_complement_keeps_its_digits(side, value):
    found = judged(f"{side} <= 1e-20")
    assert found.value == approx(value, rel=1e-9, abs=0) and not found.holds


@pytest.mark.parametrize("cutoff", [None, 1e-30])
@pytest.mark.parametrize(
    ("condition", "holds"),
    [
        ("T >= 1 - 1e-20", False),
        ("T >= 1 - 1e-17", True),
        ("T <= 0.99999999999999999", False),
        ("T >= 0.99999999999999999", True),
        ("T < 1", True),
        ("T >= 1", False),
        ("T == 1", False),
        ("1 - T <= 1e-20", False),
        ("1 - T <= 2e-18", True),
    ],
)
def test_a_verdict_near_one(condition, holds, cutoff):
    assert judged(condition, cutoff=cutoff).holds == holds


@pytest.mark.parametrize(
    "condition",
    ["P + Q == 1", "49 * (1 / 49) == 1", "T == 1 - 1e-18", "T.min_order == 1", "T.mcub <= 1"],
)
def test_rounding_noise_still_decides_nothing(condition):
    assert judged(condition, f"{NEAR} {HALVES}").holds


def test_the_reliability_of_an_unlikely_top():
    assert not judged("1 - U >= 1 - 1e-20", "tree U = u event u = 1e-18").holds


@pytest.mark.parametrize("condition", ["1 - T.mcub <= 1e-20", "T.mcub >= 1 - 1e-20"])
def test_a_figure_without_the_digits_does_not_pass(condition):
    results = analyze(f"{NEAR} require {condition}")
    assert not results.passes and "undecided" in codes(results.diagnostics)


def test_a_claim_on_a_complement():
    assert analyze(f"{NEAR} claim 1 - T = 1.00e-18").claims[0].holds


def test_the_complement_of_a_curve():
    model = "let t = 10 tree T = a event a = exponential(rate = 1, time = t + 50)"
    average, peak = (judged(f"1 - T.{f}(over = t) > 0", model).value for f in ("average", "peak"))
    assert average == approx(-exp(-50) * expm1(-10) / 10, rel=1e-8, abs=0)
    assert peak == approx(exp(-60), rel=1e-8, abs=0)


def test_the_complement_of_a_percentile_is_the_opposite_one():
    model = "tree T = a event a = 1 - uniform(low = 0, high = 1e-20)"
    assert judged("1 - T.p05 > 0", model).value == approx(0.95e-20, rel=1e-3, abs=0)


@pytest.mark.parametrize(
    ("value", "exactly"),
    [
        ("1 - (r + s - r * s)", 1e-17),
        ("1 - r - s + r * s", 1e-17),
        ("1 - either", 1e-17),
        ("1 - (3 * r^2 - 2 * r^3)", 3e-16 - 2e-24),
    ],
)
def test_a_sum_of_reliabilities_keeps_its_digits_in_an_event(value, exactly):
    lets = "let r = 0.99999999  let s = 0.999999999  let either = r + s - r * s"
    [found] = analyze(f"{lets}  tree T = a  event a = {value}  require T < 1e-18").requirements
    assert found.value == approx(exactly, rel=1e-12, abs=0) and not found.holds


def test_one_may_divide_by_the_complement_of_a_top_that_rounds_to_one():
    tree = "tree T = not (a and b)  event a = 1e-10  event b = 1e-10"
    results = analyze(f"{tree}  show 1 / (1 - T)  require 1 / (1 - T) > 1e19")
    assert results.passes and results.shown[0].value == approx(1e20)
