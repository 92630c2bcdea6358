"""The methods' arguments and fields that the worked examples leave untried."""

import math
import subprocess
import sys

import pytest
from pytest import approx
from scipy import stats

from fdsl import assess
from fdsl.assess import (
    Record,
    Refusal,
    binomial,
    boltzmann,
    counts,
    environment_coefficient,
    k_factor,
    margin,
    max_entropy,
    sensitivity,
    success_run,
    up_and_down,
)
from fdsl.assess.methods import METHODS
from tests.assess.records import GROUPED, warnings_of
from tests.helpers import solve
from tests.reference import ROOT

ROOM, COLD = sensitivity(mu=10, sigma=1), sensitivity(mu=11, sigma=1.5)
SAMPLE = {"mean": 0, "sd": 1, "n": 10, "confidence": 0.9}
GOAL = {"reliability": 0.999, "confidence": 0.9}


def test_each_method_can_be_called_from_python():
    assert len(METHODS) == 13
    assert [getattr(assess, name).__name__ for name in METHODS] == list(METHODS)
    assert set(METHODS) < set(dir(assess))


def test_a_model_without_assessments_imports_neither_scipy_nor_numpy_for_them():
    script = (
        "import sys, fdsl.assess.outcome, fdsl.report.sections.assessments\n"
        "assert 'margin' in dir(fdsl.assess) and not hasattr(fdsl.assess, 'nonsense')\n"
        "assert not {'numpy', 'scipy'} & set(sys.modules)\n"
        "fdsl.analyze(fdsl.loads('tree T = a { event a = 0.1 }'))\n"
        "assert 'scipy' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=ROOT)


def test_an_absent_field_names_the_arguments_that_give_it():
    assert ROOM.needs("all_fire_upper") == "`n`, `reliability` and `confidence`"
    assert sensitivity(GROUPED).needs("probability") == "`at`"
    assert ROOM.needs("mu") is ROOM.needs("nonsense") is None


def test_dixon_mood_counts_responses_in_a_tie():
    fit = up_and_down(counts([1, 2, 3], [4, 4, 2], [0, 3, 2]), bias=2)
    assert (fit.mu, fit.spread, fit.sigma) == approx((1.9, 0.24, 2 * 1.62 * 0.269))


def test_a_producers_risk_with_failures_allowed():
    outcome = margin(
        ROOM, rated=13, all_fire_upper=12.5, trials=500, failures=2, risk=0.05, at_margin=1, **GOAL
    )

    def risk(stimulus):
        return stats.binom.sf(2, 500, stats.norm.sf(stimulus, 10))

    assert (outcome.producer_risk, outcome.risk_at_margin) == approx((risk(13), risk(12.5)))
    assert risk(outcome.rated_needed) == approx(0.05)
    assert warnings_of(outcome) == {"bound-below-estimate"}


def test_shots_in_the_reference_environment_count_for_less_in_the_harsh_one():
    outcome = environment_coefficient(coefficient=20, trials=4000, tested="reference", **GOAL)
    assert outcome.equivalent_trials == approx(200)
    assert outcome.converted_reliability == approx(1 - 20 * (1 - 0.1 ** (1 / 4000)))


def test_swapped_environments_and_unlike_units_are_warned_of():
    assert warnings_of(environment_coefficient(COLD, ROOM, at=14)) == set()
    assert warnings_of(environment_coefficient(ROOM, COLD, at=14)) == {"milder-environment"}
    fits = [sensitivity(Record(GROUPED.rows, unit)) for unit in ("cm", "mm")]
    assert warnings_of(environment_coefficient(*fits, at=6)) == {"units-differ"}


def test_a_boltzmann_curve_recovers_a_logistic_one():
    curve = sensitivity(mu=3, sigma=1, distribution="logistic")
    outcome = boltzmann(curve, reliability=0.99, reference=boltzmann(curve))
    assert (outcome.midpoint, outcome.width, outcome.r_squared) == approx((3, 1, 1))
    assert (outcome.points, outcome.error) == (8, approx(math.log(99 / 999)))
    assert warnings_of(outcome) == {"reliabilities-differ"}


@pytest.mark.parametrize("n", [2, 3, 10, 200, 5000])
@pytest.mark.parametrize("confidence", [0.2, 0.9, 0.9999])
def test_tolerance_factors_follow_the_noncentral_t(n, confidence):
    outcome = k_factor(mean=5, sd=2, n=n, lower=-1, confidence=confidence, target=0.99)
    root = math.sqrt(n)
    shown = stats.norm.isf(outcome.failure_upper)
    assert stats.nct.sf(3 * root, n - 1, shown * root) == approx(1 - confidence, rel=1e-6)
    needed = stats.nct.ppf(confidence, n - 1, stats.norm.ppf(0.99) * root) / root
    assert (outcome.k_needed, outcome.tolerance_limit) == approx((needed, 5 - 2 * needed))


def test_the_sample_needed_is_the_least_that_will_do():
    def needed(n, upper):
        return k_factor(**SAMPLE | {"n": n}, upper=upper, target=0.999)

    least = needed(10, 3.1).n_needed
    assert needed(least, 3.1).k_needed <= 3.1 < needed(least - 1, 3.1).k_needed
    assert (needed(10, 3).n_needed, warnings_of(needed(10, 3))) == (None, {"no-sample-enough"})


def test_values_stand_for_their_mean_and_standard_deviation():
    outcome = k_factor(values=[1, 2, 6], upper=2, confidence=0.9)
    assert (outcome.mean, outcome.sd, outcome.n) == approx((3, math.sqrt(7), 3))
    assert warnings_of(outcome) == {"beyond-limit"}


def test_max_entropy_solves_either_way():
    load = {"confidence": 0.9, "factor": 4.5, "variation": 0.2}
    shown = max_entropy(trials=50, **load)
    assert shown.test_reliability == approx(0.1 ** (1 / 50))
    assert max_entropy(trials=49, **load).reliability < 0.99999 < shown.reliability
    assert max_entropy(**GOAL, factor=1, variation=0.1).trials == 2302


def test_success_run_solves_for_each_of_the_three():
    run = success_run(trials=93, reliability=0.95, failures=1)
    assert run.confidence == approx(1 - 0.95**93 - 93 * 0.05 * 0.95**92)
    assert success_run(trials=93, confidence=run.confidence, failures=1).reliability == approx(0.95)
    assert success_run(reliability=0.95, confidence=0.95, failures=1).trials == 93


@pytest.mark.parametrize(("reliability", "confidence"), [(0.9, 0.19), (0.5, 0.75), (0.1, 0.99)])
def test_a_confidence_reached_exactly_needs_no_further_trial(reliability, confidence):
    assert success_run(reliability=reliability, confidence=confidence).trials == 2


def test_when_all_fail_nothing_is_shown():
    assert binomial(trials=3, failures=3, confidence=0.9).figures() == {
        "estimate": 0,
        "reliability": 0,
        "failure_upper": 1,
    }


@pytest.mark.parametrize(
    ("call", "field", "tail"),
    [
        ("sensitivity(mu = 0, sigma = 1, at = 10)", "probability", 7.619853e-24),
        ("binomial(trials = 1e15, confidence = 0.9)", "reliability", 2.302585e-15),
        ("success_run(trials = 1e15, confidence = 0.9)", "reliability", 2.302585e-15),
        ("success_run(trials = 100, reliability = 0.5)", "confidence", 0.5**100),
        (
            "environment_coefficient(coefficient = 1e13, trials = 100, confidence = 0.9)",
            "converted_reliability",
            (1 - 0.1**0.01) / 1e13,
        ),
        (
            "k_factor(mean = 0, sd = 1, n = 1e15, upper = 10, confidence = 0.5)",
            "reliability",
            7.619853e-24,
        ),
    ],
)
def test_one_less_a_figure_near_one_keeps_its_digits(call, field, tail):
    top = solve(f"assess A = {call}\ntree T = a", a=f"1 - A.{field}")
    assert top.probability.exact == approx(tail, rel=1e-6, abs=0)


@pytest.mark.parametrize(
    ("method", "arguments", "cause"),
    [
        (sensitivity, {"mu": 1}, "both `mu` and `sigma`"),
        (sensitivity, {"mu": 1, "sigma": 0}, "above 0"),
        (sensitivity, {"data": GROUPED, "mu": 1, "sigma": 1}, "data is given as well"),
        (sensitivity, {"mu": 1, "sigma": 1, "n": 5, "n_effective": 6}, "more than `n`"),
        (sensitivity, {"mu": 1, "sigma": 0.2, "n": 50, "step": 20}, "scale of the fit"),
        (sensitivity, {"mu": 1, "sigma": 1, "scale": "log", "at": 0}, "above 0 on a log scale"),
        (sensitivity, {"mu": 1, "sigma": 1e300, "bias": 1e300, "n": 50}, "too large"),
        (margin, {"fit": ROOM, "rated": 20, **GOAL}, "without `n`"),
        (margin, {"fit": boltzmann(GROUPED), "rated": 20, **GOAL}, "must be a fit"),
        (margin, {"fit": sensitivity(mu=-9, sigma=1, n=50), "rated": 1, **GOAL}, "above 0"),
        (margin, {"fit": ROOM, "rated": 9, "trials": 2, "failures": 2, **GOAL}, "cannot be failed"),
        (boltzmann, {"source": GROUPED, "grid": ROOM}, "goes with a fit"),
        (environment_coefficient, {"harsh": COLD, "reference": ROOM}, "`at`"),
        (environment_coefficient, {"harsh": COLD, "reference": ROOM, "at": 99}, "not finite"),
        (environment_coefficient, {"coefficient": 2000, **GOAL}, "no harsh reliability"),
        (
            environment_coefficient,
            {"harsh": COLD, "reference": ROOM, "at": 14, "over": [12, 13, 13]},
            "3 or more",
        ),
        (
            environment_coefficient,
            {"coefficient": 50, "trials": 10, "confidence": 0.9, "tested": "reference"},
            "no reliability above 0",
        ),
        (k_factor, SAMPLE, "one limit"),
        (k_factor, {**SAMPLE, "upper": -3, "lower": 3}, "must be below"),
        (k_factor, {**SAMPLE, "upper": 3, "n": 1}, "at least 2"),
        (k_factor, {**SAMPLE, "upper": 3, "values": [1, 2]}, "`values` alone"),
        (k_factor, {"values": [0.1] * 3, "upper": 3, "confidence": 0.9}, "all the same"),
        (max_entropy, {**GOAL, "factor": 0.9, "variation": 0.1}, "at least 1"),
        (max_entropy, {**GOAL, "factor": 2, "variation": 0.33}, "no positive load"),
        (max_entropy, {**GOAL, "factor": 2, "variation": 0.1, "trials": 5}, "exactly one"),
        (binomial, {"trials": 0, "confidence": 0.9}, "at least 1"),
        (binomial, {"trials": 2.5, "confidence": 0.9}, "whole number"),
        (binomial, {"trials": 2, "failures": 3, "confidence": 0.9}, "cannot come from"),
        (success_run, {"trials": 5}, "exactly two"),
        (success_run, {"trials": 5, "failures": 5, "confidence": 0.9}, "cannot be failed"),
    ],
)
def test_arguments_that_are_refused(method, arguments, cause):
    with pytest.raises(Refusal, match=cause):
        method(**arguments)
