"""What runs with the clock of a curve, and what keeps its stated value."""

from math import expm1

import pytest
from pytest import approx

from tests.helpers import analyze, codes, errors

MONTHLY = 1 + expm1(-0.073) / 0.073
AVERAGE = "let t = 8760 tree T = a require T.average(over = t) < 1"
VOTE = "tree T = G or c gate G = atleast(k, a, b) event a = 0.1 event b = 0.1 event c = 0"


@pytest.mark.parametrize(
    "text",
    [
        "event a = periodic_test(rate = 1e-4, interval = t / 12, time = t)",
        "event a = periodic_test(rate = 1e-4, interval = 730, first_test = t / 12, time = t)",
        "let q = t / 4 let m = q / 3 event a = periodic_test(rate = 1e-4, interval = m, time = t)",
        "let p = periodic_test(rate = 1e-4, interval = t / 12, time = t) event a = p",
        "let m = t / 12 event a = periodic_test(rate = 1e-4, interval = m, time = 12 * m)",
        "event a = periodic_test(rate = 1e-4, interval = if(t > 8000, 730, 1), time = t)",
    ],
)
def test_a_schedule_written_from_the_clock_keeps_its_value(text):
    results = analyze(f"{AVERAGE} {text}")
    assert results.requirements[0].value == approx(MONTHLY, rel=1e-8)
    assert not results.diagnostics


def test_a_case_states_the_schedule_anew():
    law = "event a = periodic_test(rate = 1e-4, interval = t / 12, time = t)"
    [found] = analyze(f"{AVERAGE} {law} case Long {{ t = 2 * t }}").cases["Long"].requirements
    assert found.value == approx(1 + expm1(-0.146) / 0.146, rel=1e-8)


def test_an_event_that_reads_the_clock_only_in_its_schedule_does_not_follow_it():
    law = "event a = periodic_test(rate = 1e-4, interval = t / 12, time = 100)"
    assert codes(analyze(f"{AVERAGE} {law}").diagnostics) == ["flat-curve", "one-instant"]


@pytest.mark.parametrize(
    ("value", "warned"),
    [
        ("repairable(rate = 1e-4, repair_rate = 100 / t, time = t)", True),
        ("weibull(scale = 3 * t, shape = 2, time = t)", True),
        ("exponential(rate = 1e-4, time = mod(t, t * 2))", True),
        ("exponential(rate = 1e-4, time = mod(t, 730))", False),
        ("exponential(rate = 1e-8 * t, time = 10)", False),
        ("1e-6 * t", False),
    ],
)
def test_a_constant_that_runs_with_the_time_gets_a_warning(value, warned):
    found = codes(analyze(f"{AVERAGE} event a = {value}").diagnostics)
    assert found == ["drifting-constant"] * warned


@pytest.mark.parametrize(
    "text",
    [
        "let t = 100 let k = if(t > 50, 2, 1) require T.peak(over = t) < 1",
        "let t = 100 let k = if(t > 50 and t < 50.01, 1, 2) require T.average(over = t) < 1",
        "let k = 2 require T.peak(over = k) < 1",
        "let k = if(uniform(low = 0, high = 1) > 0.2, 2, 1) require T.p95 < 1",
    ],
)
def test_a_count_that_changes_is_refused(text):
    assert codes(errors(f"{VOTE} {text}")) == ["bad-vote"]


def test_a_count_that_reads_the_clock_and_stays_the_same_is_taken():
    text = f"{VOTE} let t = 100 let k = if(t > 500, 1, 2) require T.peak(over = t) < 1"
    assert analyze(text).requirements[0].value == approx(0.01)


def test_a_condition_can_choose_between_counts_as_the_hint_says():
    text = """let t = 100 condition late = t > 50 event a = 0.1 event b = 0.1
        tree T = late and atleast(2, a, b) or not late and atleast(1, a, b)
        require T.average(over = t) < 1"""
    assert analyze(text).requirements[0].value == approx((0.01 + 0.19) / 2)
