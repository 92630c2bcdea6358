import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from fdsl.base.signatures import Refusal
from fdsl.laws import LAWS, distributions
from fdsl.laws.time_laws import exponential, periodic_test, repairable, weibull

RATES = st.floats(-12, 0).map(lambda power: 10**power)
TIMES = st.floats(1, 5000)


def closely(value):
    return approx(float(value), rel=1e-9, abs=1e-300)


def test_an_exponential_keeps_its_digits_at_both_ends():
    assert exponential(rate=1e-20, time=1).failed == closely(1e-20)
    assert exponential(rate=1, time=100).working == closely(mpmath.exp(-100))


def test_a_weibull_starts_at_its_shift():
    assert weibull(scale=100, shape=2, time=5, shift=10).failed == 0
    failed = weibull(scale=100, shape=2, time=60, shift=10).failed
    assert failed == closely(stats.weibull_min.cdf(60, 2, loc=10, scale=100))


@given(RATES, RATES, TIMES, st.sampled_from([0, 0.02, 1]))
@mpmath.workdps(60)
def test_a_repairable_component_follows_its_markov_model(rate, repair, time, on_demand):
    total = mpmath.mpf(rate) + repair
    failed = (rate - (rate - on_demand * total) * mpmath.exp(-total * time)) / total
    found = repairable(rate=rate, repair_rate=repair, time=time, on_demand=on_demand)
    assert (found.failed, found.working) == (closely(failed), closely(1 - failed))


def test_nothing_fails_at_a_rate_of_zero():
    assert repairable(rate=0, repair_rate=0, time=10, on_demand=0.1).failed == 0.1
    assert periodic_test(rate=0, repair_rate=0, interval=1, time=10).failed == 0


@pytest.mark.parametrize(
    ("first", "interval", "time", "exposed"),
    [
        (300, 1000, 200, 200),
        (300, 1000, 300, 300),
        (300, 1000, 301, 1),
        (300, 1000, 2300, 1000),
        (0, 100, 0, 0),
        (0.1, 0.1, 0.1 * 3, 0.1),
        (None, 730, 8760, 730),
    ],
)
def test_a_tested_component_ages_from_its_last_test(first, interval, time, exposed):
    found = periodic_test(rate=1e-5, interval=interval, first_test=first, time=time)
    assert found.failed == closely(-mpmath.expm1(-1e-5 * exposed))


@given(RATES, RATES, st.integers(0, 30), st.floats(0.01, 0.99), st.booleans())
@mpmath.workdps(120)
def test_repair_after_a_test_follows_the_recurrence(rate, repair, periods, fraction, equal):
    repair = rate if equal else repair
    lam, mu = mpmath.mpf(rate), mpmath.mpf(repair) * (1 + mpmath.mpf(10) ** -40)

    def available(a, s):
        repaired = mu * (mpmath.exp(-lam * s) - mpmath.exp(-mu * s)) / (mu - lam)
        return a * mpmath.exp(-lam * s) + (1 - a) * repaired

    a = mpmath.exp(-lam * 70)
    for _ in range(periods):
        a = available(a, 100)
    time = 70 + 100 * (periods + fraction)
    found = periodic_test(rate=rate, repair_rate=repair, interval=100, first_test=70, time=time)
    assert found.failed == closely(1 - available(a, 100 * mpmath.mpf(fraction)))


SIGMA = np.log(3) / stats.norm.ppf(0.95)


@pytest.mark.parametrize(
    ("ours", "peer"),
    [
        (
            distributions.lognormal(mean=2, error_factor=3),
            stats.lognorm(SIGMA, scale=2 * np.exp(-(SIGMA**2) / 2)),
        ),
        (distributions.lognormal(mu=-5, sigma=0.8), stats.lognorm(0.8, scale=np.exp(-5))),
        (distributions.uniform(low=1, high=3), stats.uniform(1, 2)),
        (distributions.loguniform(low=1e-5, high=1e-2), stats.loguniform(1e-5, 1e-2)),
        (distributions.gaussian(mean=5, sd=1), stats.norm(5, 1)),
        *[
            (distributions.gamma(shape=k, scale=2), stats.gamma(k, scale=2))
            for k in (0.05, 0.5, 3, 1e6)
        ],
        *[
            (distributions.beta(a=a, b=b), stats.beta(a, b))
            for a, b in ((0.5, 0.5), (0.5, 1e6), (2, 38), (3e4, 0.2), (1e5, 1e5))
        ],
    ],
)
def test_a_distribution_agrees_with_scipy(ours, peer):
    levels = np.array([1e-6, 0.001, 0.05, 0.5, 0.95, 0.999, 1 - 1e-6])
    assert ours.mean == approx(peer.mean())
    assert ours.quantile(levels) == approx(peer.ppf(levels), rel=1e-9, abs=0)


def test_a_shape_may_itself_be_uncertain():
    """Beta(a, 1) has the quantile u^(1/a), and a gamma of shape 1 is an exponential."""
    levels, shapes = np.array([0.1, 0.9, 0.5]), np.array([0.7, 12.0, -2.0])
    beta = LAWS["beta"].function(a=shapes, b=1).quantile(levels)
    assert beta == approx([0.1 ** (1 / 0.7), 0.9 ** (1 / 12), np.nan], nan_ok=True)
    gamma = LAWS["gamma"].function(shape=np.array([1.0, 1.0, -1.0]), scale=2).quantile(levels)
    assert gamma == approx([-2 * np.log(0.9), -2 * np.log(0.1), np.nan], nan_ok=True)


@pytest.mark.parametrize(
    ("law", "arguments"),
    [
        (distributions.uniform, {"low": 2, "high": 1}),
        (distributions.lognormal, {"mean": 1}),
        (distributions.lognormal, {"mean": 1, "error_factor": 0.5}),
        (distributions.lognormal, {"mean": 1, "error_factor": 3, "sigma": 1}),
        (periodic_test, {"rate": 1, "interval": 0, "time": 1}),
    ],
)
def test_arguments_that_mean_nothing_are_refused(law, arguments):
    with pytest.raises(Refusal):
        law(**arguments)
