"""Figures over time where a sample, a formula or a cut-off could hide the truth."""

from math import expm1

import pytest
from pytest import approx

from tests.helpers import analyze, codes, errors


def required(event, figure, **options):
    text = f"let L = 1000  tree T = a  event a = {event}  require T.{figure} < 1"
    return analyze(text, **options)


@pytest.mark.parametrize(
    ("event", "statistic", "failed"),
    [
        (
            "weibull(scale = 1e5, shape = uniform(low = 0.3, high = 2), time = L)",
            "p95",
            0.01**0.385,
        ),
        ("exponential(rate = lognormal(median = 1e-3, error_factor = 30), time = L)", "p95", 30),
    ],
)
def test_a_sample_may_be_far_steeper_than_the_point_value(event, statistic, failed):
    """What fails once has the mean frequency Q(L)/L."""
    results = required(event, f"frequency(over = L).{statistic}", samples=2000)
    assert results.requirements[0].value == approx(-expm1(-failed) / 1000, rel=5e-3)


def test_a_frequency_is_not_sampled_with_an_uncertain_start_of_wear():
    law = "weibull(scale = 1e4, shape = 1, shift = uniform(low = 0, high = 900), time = L)"
    text = f"let L = 1000  tree T = a  event a = {law}  require T.frequency(over = L).p05 < 1"
    assert codes(errors(text)) == ["undefined-result"]


def test_no_sample_has_a_better_coverage_than_1():
    coverage = "gaussian(mean = 0.95, sd = 0.1)"
    law = f"periodic_test(rate = 1e-5, interval = 100, time = L, coverage = {coverage})"
    results = required(law, "average(over = L).p05", samples=200)
    assert results.requirements[0].value == approx(1 + expm1(-1e-3) / 1e-3)


def test_clamped_samples_are_warned_of_where_no_tree_is_reported():
    law = "lognormal(mean = 0.5, error_factor = 10)"
    results = required(law, "average(over = L).mean", samples=200, trees=[])
    assert "samples-clamped" in codes(results.diagnostics)


def test_a_reset_by_mod_comes_after_the_reading_of_a_mission():
    law = "exponential(rate = 1e-4, time = mod(L, 100))"
    results = required(law, "per_mission(length = 100, over = L)")
    assert results.requirements[0].value == approx(-expm1(-0.01))


@pytest.mark.parametrize(("value", "warned"), [("1 - exp(-1e-4 * L)", True), ("0.1", False)])
def test_a_formula_in_the_time_is_no_silent_enabler(value, warned):
    results = analyze(f"""
        let L = 1000  tree T = a and b  require T.frequency < 1
        event a = {value}  event b = exponential(rate = 1e-9, time = L)
    """)
    assert codes(results.diagnostics) == ["uncounted-cut-set"] * warned


@pytest.mark.parametrize(
    "figure",
    ["average(over = L)", "peak(over = L)", "frequency", "per_mission(length = 5, over = L)"],
)
def test_a_cutoff_names_the_figure_that_it_leaves_unknown(figure):
    text = "let L = 1000  tree T = a  event a = exponential(rate = 1e-9, time = L)"
    results = analyze(f"{text}  require T.{figure} < 1  show T.{figure}", cutoff=1e-12)
    assert not results.passes and results.shown[0].value is None
    assert [f"`T.{figure}`" in each.message for each in results.diagnostics] == [True, True]
