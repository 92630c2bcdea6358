"""The tests of a fit, and the options that answer them. The figures are from scipy."""

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import fdsl
from fdsl.assess import Refusal, counts, k_factor, margin, run_down, sensitivity, success_run
from tests.assess.records import warnings_of
from tests.helpers import analyze
from tests.reference import reference

SOUND = counts([1, 2, 3, 4, 5], [20] * 5, [0, 4, 9, 17, 20])
SCATTERED = counts([1, 2, 2, 3, 3, 4], [25] * 6, [0, 2, 14, 12, 23, 25])
CONTROLLED = counts([0, 2, 4, 6, 8], [50] * 5, [4, 8, 21, 41, 49])
GOAL = {"reliability": 0.999, "confidence": 0.9}


@pytest.mark.parametrize(
    ("name", "figures", "tolerance", "warned"),
    [
        (
            "replicate_scatter",
            {"fit_p_value": 0.996, "row_chi_square": 81.42, "all_fire_upper": 12.742},
            5e-4,
            {"overdispersed"},
        ),
        ("pod_ceiling", {"ceiling": 0.843, "ceiling_ratio": 22.4}, 2e-3, {"ceiling", "poor-fit"}),
        ("no_limit", {"k_needed": 4.353856, "tolerance_limit": 36.732743}, 1e-6, set()),
        ("two_sided", {"k_needed": 2.637740}, 1e-6, set()),
        ("allowed_failures", {"failures": 4}, 0, set()),
    ],
)
def test_a_reference_model(name, figures, tolerance, warned):
    model = fdsl.load(reference("evidence") / "checks" / f"{name}.fdsl")
    (outcome,) = fdsl.analyze(model).assessments.values()
    assert {field: getattr(outcome, field) for field in figures} == approx(figures, rel=tolerance)
    assert warnings_of(outcome) == warned


def test_scatter_within_levels_is_warned_of_by_each_method_that_tests_its_fit():
    assert (
        warnings_of(sensitivity(SCATTERED)) == warnings_of(run_down(SCATTERED)) == {"overdispersed"}
    )


def test_the_scatter_is_set_against_its_moments_over_all_tables_with_the_same_totals():
    tables = [np.array([[j, 5 - j], [6 - j, 3 + j]]) for j in range(6)]
    squares = np.array([stats.chi2_contingency(each, correction=False)[0] for each in tables])
    chances = stats.hypergeom.pmf(range(6), 14, 6, 5)
    mean, variance = chances @ squares, chances @ squares**2 - (chances @ squares) ** 2
    fit = sensitivity(counts([1, 2, 2, 3], [1, 5, 9, 9], [0, 4, 2, 8]))
    assert fit.scatter_p_value == approx(
        stats.gamma.sf(squares[4], mean**2 / variance, scale=variance / mean)
    )


def test_a_stray_response_far_down_is_a_poor_fit():
    fit = sensitivity(counts([-6, 1, 2, 3, 4, 5], [10] * 6, [1, 0, 2, 5, 9, 10]))
    assert fit.floor_p_value < 0.01
    assert "poor-fit" in warnings_of(fit)


def test_heterogeneity_moves_a_profile_bound_as_a_higher_confidence_would():
    wide = sensitivity(SCATTERED, heterogeneity=True, **GOAL)
    confidence = stats.norm.cdf(stats.t.ppf(0.9, 4) * wide.dispersion**0.5)
    same = sensitivity(SCATTERED, reliability=0.999, confidence=confidence)
    assert wide.all_fire_upper == approx(same.all_fire_upper)


def test_either_takes_each_bound_from_the_shape_that_makes_it_worse():
    asked = {"at": 3.5, "bound": "profile", **GOAL}
    either = sensitivity(SOUND, distribution="either", **asked)
    both = {name: sensitivity(SOUND, distribution=name, **asked) for name in ("normal", "logistic")}
    for field, source in either.sources.items():
        worse = max if field.endswith("upper") else min
        values = {name: getattr(fit, field) for name, fit in both.items()}
        assert getattr(either, field) == worse(values.values()) == values[source]
    assert len(either.sources) == 4


def test_either_is_calibrated_unless_told_otherwise():
    either = sensitivity(SOUND, distribution="either", **GOAL)
    logistic = sensitivity(SOUND, distribution="logistic", bound="calibrated", **GOAL)
    assert either.all_fire_upper == logistic.all_fire_upper


@pytest.mark.parametrize(("limit", "is_warned"), [(5, False), (6.6, True), (9, False)])
@pytest.mark.parametrize("distribution", ["normal", "logistic", "either"])
def test_a_verdict_that_turns_on_the_shape_is_warned_of(distribution, limit, is_warned):
    results = analyze(f"""
data d = counts(stimulus = [1, 2, 3, 4, 5], trials = [20, 20, 20, 20, 20],
  responses = [0, 4, 9, 17, 20])
assess S = sensitivity(d, distribution = {distribution}, at = {limit},
  confidence = 0.9, bound = profile)
tree T = a {{ event a = 1 - S.probability_lower }}
require T <= 1e-3
""")
    assert [each.code for each in results.diagnostics] == ["shapes-disagree"] * is_warned


def test_a_background_is_part_of_the_probability_and_of_its_bounds():
    fit = sensitivity(CONTROLLED, background=True, at=3, **GOAL)
    found = fit.probability, fit.probability_lower, fit.probability_upper
    assert found == approx((0.2570024, 0.1941760, 0.3237616), rel=1e-5)
    assert fit.no_fire is fit.no_fire_lower is None
    assert "background" in fit.needs("no_fire")


def test_the_standard_errors_allow_for_the_background():
    fit = sensitivity(CONTROLLED, background=True)

    def response(p):
        return p[2] + (1 - p[2]) * stats.norm.cdf([-np.inf, 2, 4, 6, 8], p[0], p[1])

    best = [fit.mu, fit.sigma, fit.background]
    slopes, p = optimize.approx_fprime(best, response), response(best)
    errors = np.sqrt(np.diag(np.linalg.inv((slopes.T * 50 / (p * (1 - p))) @ slopes)))
    assert (fit.se_mu, fit.se_sigma) == approx(errors[:2], rel=1e-5)


def test_a_clean_control_leaves_the_plain_curve():
    clean = counts([0, 1, 2, 3, 4, 5], [20] * 6, [0, 0, 4, 9, 17, 20])
    fit = sensitivity(clean, scale="log", background=True)
    assert (fit.background, fit.mu) == (0, approx(sensitivity(SOUND, scale="log").mu))


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: sensitivity(CONTROLLED, scale="log"), "`background = true`"),
        (lambda: sensitivity(CONTROLLED, background=True, bound="calibrated"), "does not go"),
        (lambda: sensitivity(CONTROLLED, background=True, bias=1.1), "does not go"),
        (lambda: sensitivity(CONTROLLED, background=True, bound="wald", at=3, **GOAL), "profile"),
        (lambda: sensitivity(CONTROLLED, background=2), "`true` or `false`"),
        (
            lambda: sensitivity(counts([0, 1, 2, 3], [20] * 4, [5, 4, 4, 20]), background=True),
            "no estimate",
        ),
        (lambda: sensitivity(SCATTERED, heterogeneity=True, bound="calibrated"), "does not go"),
        (
            lambda: sensitivity(counts([1, 2, 3, 4], response=[0, 1, 0, 1]), heterogeneity=True),
            "single shots",
        ),
        (lambda: sensitivity(SOUND, distribution="either"), "no bound is asked"),
        (lambda: sensitivity(mu=0, sigma=1, distribution="either"), "needs test data"),
        (lambda: margin(sensitivity(CONTROLLED, background=True), rated=9, **GOAL), "rises from 0"),
        (
            lambda: margin(
                sensitivity(SOUND, distribution="either", bound="wald", **GOAL), rated=9, **GOAL
            ),
            "has two",
        ),
        (lambda: k_factor(values=[1, 2], upper=5, side="lower", confidence=0.9), "does not agree"),
        (lambda: success_run(trials=100, **GOAL), "it takes 2302"),
        (lambda: success_run(trials=9000, failures=1, **GOAL), "without `failures`"),
    ],
)
def test_what_cannot_be_done_is_refused_by_name(call, cause):
    with pytest.raises(Refusal, match=cause):
        call()
