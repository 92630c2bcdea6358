"""The four bounds, against their definitions worked out another way."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, special, stats

from fdsl.assess import Record, Refusal, counts, margin, run_down, sensitivity, up_and_down
from fdsl.assess.curve import LINEAR
from fdsl.assess.shots import groups_of
from fdsl.assess.simulation import Replay, binomial_quantiles
from fdsl.base import monitor
from tests.assess.records import GROUPED, STAIRCASE, remarks_of, staircase, warnings_of

ASKED = {"reliability": 0.999, "confidence": 0.95}
LAWS = {"normal": stats.norm, "logistic": stats.logistic}
X, N, Y = np.array([row[:3] for row in GROUPED.rows]).T


def log_likelihood(law, z):
    return np.sum(Y * law.logcdf(z) + (N - Y) * law.logsf(z))


@pytest.mark.parametrize("distribution", LAWS)
def test_a_profile_bound_is_where_the_likelihood_has_fallen_by_half_the_cutoff_squared(
    distribution,
):
    law, fit = LAWS[distribution], sensitivity(GROUPED, distribution=distribution, at=4.5, **ASKED)
    greatest = log_likelihood(law, (X - fit.mu) / fit.sigma)
    for stimulus, probability in [
        (fit.all_fire_upper, 0.999),
        (fit.no_fire_lower, 0.001),
        (4.5, fit.probability_lower),
        (4.5, fit.probability_upper),
    ]:
        best = optimize.minimize_scalar(
            lambda b, q=stimulus, p=probability: -log_likelihood(law, law.ppf(p) + b * (X - q)),
            bounds=(0, 20),
            options={"xatol": 1e-9},
        )
        assert 2 * (greatest + best.fun) == approx(stats.norm.ppf(0.95) ** 2, rel=1e-7)
    assert fit.no_fire_lower < fit.no_fire < fit.all_fire < fit.all_fire_upper
    assert fit.probability_lower < fit.probability < fit.probability_upper


def test_two_levels_are_fitted_through_their_rates():
    fit = sensitivity(counts([1, 3], [10, 10], [2, 9]))
    sigma = 2 / (stats.norm.ppf(0.9) - stats.norm.ppf(0.2))
    assert (fit.mu, fit.sigma) == approx((1 - sigma * stats.norm.ppf(0.2), sigma), rel=1e-11)
    assert fit.fit_p_value is None


@pytest.mark.parametrize("distribution", LAWS)
def test_a_wald_bound_keeps_the_covariance(distribution):
    law = LAWS[distribution]
    fit = sensitivity(GROUPED, distribution=distribution, bound="wald", at=4.5, **ASKED)
    z = (X - fit.mu) / fit.sigma
    design = np.array([np.ones(5), z])
    covariance = np.linalg.inv(design * N * law.pdf(z) ** 2 / law.cdf(z) / law.sf(z) @ design.T)

    def width(u):
        return stats.norm.ppf(0.95) * math.sqrt([1, u] @ covariance @ [1, u])

    assert fit.all_fire_upper == approx(fit.all_fire + fit.sigma * width(law.ppf(0.999)))
    assert fit.no_fire_lower == approx(fit.no_fire - fit.sigma * width(law.ppf(0.001)))
    assert fit.probability_lower == approx(law.cdf(fit.z - width(fit.z)))
    assert fit.probability_upper == approx(law.cdf(fit.z + width(fit.z)))


def test_a_standard_bound_uses_the_two_sided_student_value():
    fit = sensitivity(mu=10, sigma=2, n=22, se_mu=0.3, se_sigma=0.2, at=14, confidence=0.95)
    width = 2.228139 * 0.5 / 2
    assert fit.probability_lower == approx(stats.norm.cdf(2 - width))
    assert fit.probability_upper == approx(stats.norm.cdf(2 + width))


def test_the_dixon_mood_factors_for_a_step_of_sigma():
    fit = sensitivity(mu=5, sigma=1, n=200, **ASKED)
    assert (10 * fit.se_mu, 10 * fit.se_sigma) == approx((1.004, 1.384), abs=5e-4)


def test_a_missing_step_is_warned_of_only_where_a_bound_uses_it():
    curve = sensitivity(mu=5, sigma=1, n=50)
    assert warnings_of(curve) == set()
    assert warnings_of(sensitivity(mu=5, sigma=1, n=50, **ASKED)) == {"assumed-step"}
    assert warnings_of(margin(curve, rated=20, **ASKED)) == {"assumed-step"}
    assert warnings_of(margin(curve, rated=20, all_fire_upper=9, **ASKED)) == set()


def test_the_default_is_profile_unless_the_curve_is_not_the_likeliest():
    def upper(**options):
        return sensitivity(GROUPED, **ASKED, **options).all_fire_upper

    assert upper() == upper(bound="profile") != upper(bound="standard")
    assert upper(bias=1.1) == upper(bias=1.1, bound="standard")
    assert upper(groups="average") == upper(bound="standard")


@pytest.mark.parametrize("bound", ["profile", "calibrated"])
@pytest.mark.parametrize("options", [{"bias": 1.1}, {"groups": "average"}, {"confidence": 0.5}])
def test_what_a_likelihood_ratio_bound_refuses(bound, options):
    with pytest.raises(Refusal, match=bound):
        sensitivity(GROUPED, bound=bound, **ASKED | options)


@pytest.mark.parametrize("bound", ["wald", "profile", "calibrated"])
def test_only_a_likelihood_fit_has_more_than_the_standard_bound(bound):
    for fit in (up_and_down(STAIRCASE), run_down(GROUPED), sensitivity(mu=3, sigma=1, n=50)):
        with pytest.raises(Refusal, match="`sensitivity` from data"):
            margin(fit, rated=20, bound=bound, **ASKED)


def test_a_standard_bound_needs_two_of_the_rarer_outcome():
    with pytest.raises(Refusal, match="at least 2"):
        up_and_down(staircase("OOX"), **ASKED)


@pytest.mark.parametrize("bound", ["profile", "calibrated"])
@pytest.mark.parametrize(("scale", "lowest"), [("linear", -math.inf), ("log", 0)])
def test_too_few_shots_give_an_endless_bound_and_keep_the_estimates(bound, scale, lowest):
    fit = sensitivity(
        counts([1, 2, 3, 4], response=[0, 1, 0, 1]), scale=scale, bound=bound, **ASKED
    )
    assert (fit.no_fire_lower, fit.all_fire_upper) == (lowest, math.inf)
    assert math.isfinite(fit.all_fire)
    assert "no-finite-bound" in warnings_of(fit)


def test_an_endless_bound_leaves_no_margin_and_none_needed():
    fit = sensitivity(counts([1, 2, 3, 4], response=[0, 1, 0, 1]))
    outcome = margin(fit, rated=50, bound="profile", risk=0.05, at_margin=2, **ASKED)
    assert (outcome.margin, outcome.margin_needed, outcome.risk_at_margin) == (0, None, None)
    assert warnings_of(outcome) == {"no-finite-bound", "no-margin"}


def test_a_calibrated_bound_is_wider_than_the_profile_one_and_follows_its_seed():
    def upper(**options):
        return margin(sensitivity(STAIRCASE), rated=30, **ASKED, **options)

    first, again, other = (upper(bound="calibrated", seed=seed) for seed in (1, 1, 2))
    assert first.all_fire_upper == again.all_fire_upper != other.all_fire_upper
    assert first.all_fire_upper > upper(bound="profile").all_fire_upper
    assert "replayed" in remarks_of(first)
    assert "uncalibrated" in remarks_of(upper(bound="profile"))


def signed_root_and_slope(x, y, q, u):
    """r(q) of single shots, and the slope of the likeliest curve through (q, u), by scipy."""

    def loss(a, b):
        return -special.log_ndtr((2 * y - 1) * (a + b * (x - q))).sum()

    free = optimize.minimize(lambda line: loss(*line), [u, 1])
    held = optimize.minimize_scalar(lambda b: loss(u, b), bounds=(0, 20), options={"xatol": 1e-9})
    return np.sign(free.x[0] - u) * math.sqrt(2 * (held.fun - free.fun)), held.x


def test_a_calibrated_bound_is_where_the_data_outranks_enough_replayed_tests(monkeypatch):
    monkeypatch.setattr("fdsl.assess.ratio.SIMULATED_TESTS", 39)
    x, _, y = np.array([row[:3] for row in STAIRCASE.rows]).T
    u = stats.norm.ppf(0.999)

    def outranked(q):
        root, slope = signed_root_and_slope(x, y, q, u)
        count = 0
        for uniforms in np.random.default_rng(0).random((39, len(x))):
            levels = [x[0]]
            for uniform in uniforms:
                responds = uniform < special.ndtr(u + slope * (levels[-1] - q))
                levels.append(levels[-1] + (-1 if responds else 1))
            replayed = np.array(levels[:-1]), (np.diff(levels) < 0).astype(int)
            count += signed_root_and_slope(*replayed, q, u)[0] < root
        return count

    fit = sensitivity(STAIRCASE, reliability=0.999, confidence=0.9, bound="calibrated")
    assert outranked(fit.all_fire_upper - 0.005) < 0.9 * 40 <= outranked(fit.all_fire_upper)


def test_a_calibrated_probability_bound_inverts_the_stimulus_bound():
    asked = {"bound": "calibrated", "confidence": 0.9}
    at = margin(sensitivity(GROUPED), rated=9, reliability=0.99, **asked).all_fire_upper
    fit = sensitivity(GROUPED, at=at, **asked)
    assert 1 - fit.probability_lower == approx(0.01, rel=0.03)
    assert fit.probability < fit.probability_upper < 1
    assert "fixed-levels" in remarks_of(fit)


def test_a_calibrated_bound_stops_at_the_time_limit():
    with pytest.raises(monitor.LimitReached), monitor.watching(seconds=0):
        sensitivity(STAIRCASE, bound="calibrated", **ASKED)


def test_each_group_is_replayed_from_its_own_start_by_its_own_step():
    record = Record(staircase("OXX", 10, 1, "a").rows + staircase("XO", 20, 4, "b").rows)
    (tests,) = Replay(list(groups_of(record, LINEAR).values()), 3, 0).tests(lambda t: t > 11.5)
    fired = sorted(zip(tests.t[0], tests.sign[0], tests.shots[0], strict=True))
    assert fired == [(10, -1, 1), (11, -1, 1), (12, 1, 1), (16, 1, 1), (20, 1, 1)]


@pytest.mark.parametrize(("last", "replayed"), [(11.3, True), (11.5, False), (9, False)])
def test_a_record_is_up_and_down_if_each_move_is_within_a_quarter_of_the_mean(last, replayed):
    record = counts([10, 11, 10, last], response=[0, 1, 0, 1])
    assert bool(Replay(list(groups_of(record, LINEAR).values()), 1, 0).staircases) is replayed


def test_simulated_counts_are_binomial_quantiles():
    trials, p = np.array([1, 10, 200, 10**6, 7, 7]), np.array([0.3, 0.9, 0.01, 0.4, 0, 1])
    uniforms = np.random.default_rng(0).random((200, 6))
    assert binomial_quantiles(uniforms, trials, p) == approx(stats.binom.ppf(uniforms, trials, p))
