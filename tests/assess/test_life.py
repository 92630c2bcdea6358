"""`life`, `rate` and `acceptance`, against R, closed forms and searches written out here."""

import json
import math
from itertools import count

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import fdsl
from fdsl.assess import Refusal, acceptance, life, lives, rate
from fdsl.assess.life_panels import estimated_shares
from tests.assess.records import warnings_of
from tests.reference import reference

SEALS = lives(time=[300, 700, 1100, 1500], failed=[1, 1, 1, 0], count=[1, 1, 1, 7])
UNFAILED = lives(time=[1000], failed=[0], count=[20])
ASKED = {"at": 200, "reliability": 0.9, "confidence": 0.9}
RISKS = {"producer_risk": 0.05, "consumer_risk": 0.1}
MODELS = "life_fans life_wheels life_stored_valves life_bearings_none rate acceptance controls"


@pytest.mark.parametrize("name", MODELS.split())
def test_a_reference_model_gives_its_figures(name):
    folder = reference("evidence")
    expected = json.loads((folder / "expected.json").read_text("utf-8"))[f"{name}.fdsl"]
    found = fdsl.analyze(fdsl.load(folder / f"{name}.fdsl")).assessments
    for subject, figures in expected["assessments"].items():
        computed = found[subject].figures()
        assert {field: computed[field] for field in figures} == approx(figures, rel=1e-6)
        assert name == "controls" or computed.keys() == figures.keys()


@pytest.mark.parametrize("data", [SEALS, UNFAILED])
def test_a_stated_shape_gives_the_chi_square_bound(data):
    exposure = sum(row.units * row.since**2 for row in data.rows)
    hazard = stats.chi2.ppf(0.9, 2 * data.failures + 2) / (2 * exposure)
    fit = life(data, shape=2, **ASKED)
    assert fit.failure_upper == approx(-math.expm1(-hazard * 200**2))
    assert fit.life_lower == approx(math.sqrt(-math.log(0.9) / hazard))


@pytest.mark.parametrize("seed", range(6))
def test_any_mixture_of_censoring_reaches_the_maximum_and_the_two_bounds_agree(seed):
    random = np.random.default_rng(seed)
    name, law = [("weibull", stats.gumbel_l), ("lognormal", stats.norm)][seed % 2]
    mu, sigma = random.uniform(-5, 15), 10 ** random.uniform(-2, 0.5)
    y = law.rvs(mu, sigma, 24, random_state=random)
    low = y - sigma * np.tile([0, 0.7, np.inf, 0.4], 6)
    high = y + sigma * np.tile([0, 0.3, 0.5, np.inf], 6)

    def loss(point):
        curve, exact = law(mu + sigma * point[0], sigma * math.exp(point[1])), low == high
        between = np.log(curve.sf(low[~exact]) - curve.sf(high[~exact]))
        return -between.sum() - (curve.logpdf(y[exact]) - y[exact]).sum()

    data = lives(from_=np.exp(low), to=np.exp(high))
    fit = life(data, distribution=name, reliability=0.99, confidence=0.95)
    assert fit.log_likelihood == approx(-optimize.minimize(loss, [0, 0]).fun, abs=1e-6)
    assert life(
        data, distribution=name, at=fit.life_lower, confidence=0.95
    ).failure_upper == approx(0.01)


def test_a_share_that_may_have_been_bad_from_the_start_has_no_bound_on_its_life():
    fit = life(
        lives(age=[1, 5], trials=[10, 10], failures=[1, 2]), reliability=0.95, confidence=0.9
    )
    assert fit.life_lower == 0 < fit.life
    assert warnings_of(fit) == {"no-finite-bound"}


def test_two_failures_are_warned_of_unless_the_shape_is_stated():
    data = lives(time=[3, 7, 9], failed=[1, 1, 0])
    assert (warnings_of(life(data)), warnings_of(life(data, shape=2))) == ({"few-failures"}, set())


def test_without_a_failure_an_estimate_is_absent_for_that_reason():
    assert "at least one failure" in life(UNFAILED, shape=2, **ASKED).needs("life")


def test_the_plotted_points_are_kaplan_meier_midpoints_or_pooled_inspections():
    assert estimated_shares(SEALS)[1] == approx([0.05, 0.15, 0.25])
    ages, shares = estimated_shares(lives(age=[1, 2, 3, 4], trials=[10] * 4, failures=[1, 4, 2, 6]))
    assert (list(ages), shares) == ([1, 2, 4], approx([0.1, 0.3, 0.6], abs=1e-5))


@pytest.mark.parametrize(
    ("columns", "arguments", "cause"),
    [
        ({"time": [5, 9], "failed": [1, 0]}, {}, "fewer than 2"),
        ({"time": [5, 5, 4], "failed": [1, 1, 0]}, {}, "one age"),
        ({"from_": [1, 2], "to": [4, 6]}, {}, "one age"),
        ({"age": [1, 2], "trials": [9, 9], "failures": [4, 2]}, {}, "no ageing"),
        ({"age": [1, 2], "trials": [9, 9], "failures": [3, 3]}, {}, "no ageing"),
        ({"from_": [0, 0], "to": [4, 6]}, {"shape": 2}, "first inspected"),
        ({"time": [5], "failed": [0]}, {"shape": 2, "bound": "profile"}, "needs a failure"),
        ({"time": [0], "failed": [1]}, {}, "above 0"),
        ({"from_": [0], "to": [0]}, {}, "above 0"),
        ({"from_": [3], "to": [2]}, {}, "is above `to`"),
        ({"from_": [0], "to": [None]}, {}, "no units"),
        ({"time": [1], "failed": [2]}, {}, "1 for a failure"),
        ({"time": [1], "failed": [1], "count": [1.5]}, {}, "whole number"),
        ({"age": [1], "trials": [2], "failures": [3]}, {}, "more than the 2 trials"),
        ({"time": [1], "trials": [1]}, {}, "life data has"),
        ({"time": [1, 2], "failed": [1]}, {}, "same number"),
        ({"time": [1, 2], "failed": [1, 1]}, {"confidence": 0.5}, "above 0.5"),
        ({"time": [1, 2], "failed": [1, 1]}, {"sigma": 1}, "lognormal"),
        (
            {"time": [1, 2], "failed": [1, 1]},
            {"distribution": "exponential", "shape": 1},
            "weibull",
        ),
    ],
)
def test_life_refuses(columns, arguments, cause):
    with pytest.raises(Refusal, match=cause):
        life(lives(**columns), **arguments)


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        (rate, {"failures": -1}, "whole number"),
        (rate, {"failures": 1.5}, "whole number"),
        (rate, {"exposure": 0}, "above 0"),
        (rate, {"failures": 0, "terminated": "failure"}, "ended at a failure"),
        (acceptance, {"good": 0.1}, "below `bad`"),
        (acceptance, {"bad": 1.1}, "from 0 to 1"),
        (acceptance, {"producer_risk": 0}, "strictly between"),
        (acceptance, {"consumer_risk": 1}, "strictly between"),
        (acceptance, {"lot": 0}, "at least 1"),
        (acceptance, {"lot": 9.5}, "whole number"),
        (acceptance, {"good": 0.0999}, "over 10,000 failures"),
    ],
)
def test_rate_and_acceptance_refuse(method, arguments, cause):
    sound = {
        rate: {"failures": 1, "exposure": 9, "confidence": 0.9},
        acceptance: {"good": 0.01, "bad": 0.1, **RISKS},
    }
    with pytest.raises(Refusal, match=cause):
        method(**sound[method] | arguments)


@pytest.mark.parametrize("lot", [None, 1, 20, 300, 10**7])
@pytest.mark.parametrize(("good", "bad"), [(0, 1), (0.05, 0.2), (0.3, 0.55), (0.9, 1)])
def test_a_plan_is_the_first_that_meets_both_risks(good, bad, lot):
    def accepted(share, rounded, n):
        if lot is None:
            return stats.binom.cdf(range(n + 1), n, share)
        defective = rounded(round(share * lot, 6))
        ways = [math.comb(defective, j) * math.comb(lot - defective, n - j) for j in range(n + 1)]
        return np.cumsum([each / math.comb(lot, n) for each in ways])

    for n in count(1):
        allowed = np.argmax(accepted(good, math.floor, n) >= 0.95 - 1e-13)
        if (risk := accepted(bad, math.ceil, n)[allowed]) <= 0.1 + 1e-13:
            break
    plan = acceptance(good=good, bad=bad, lot=lot, **RISKS)
    assert (plan.trials, plan.failures, plan.consumer_risk) == (n, allowed, approx(risk))


def test_an_interval_among_many_survivors_leaves_the_two_bounds_in_agreement():
    """The search passes through curves so steep that the interval lies where exp overflows."""
    data = lives(from_=[973.977, 970.446, 975.723], to=[973.977, None, 986.7], count=[4, 10**5, 1])
    fit = life(data, reliability=0.9, confidence=0.99)
    assert fit.life_lower == approx(973.817, abs=2e-3)  # From a profile made with scipy.
    assert life(data, at=fit.life_lower, confidence=0.99).failure_upper == approx(0.1, rel=1e-5)
