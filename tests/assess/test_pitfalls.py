"""Data that supports no estimate is refused with its cause, and doubtful data gets a warning."""

import math

import pytest
from pytest import approx

from fdsl.assess import (
    Record,
    Refusal,
    Row,
    binomial,
    boltzmann,
    counts,
    run_down,
    sensitivity,
    up_and_down,
)
from fdsl.base.equations import equation
from fdsl.report.equations import text
from tests.assess.records import GROUPED, STAIRCASE, staircase, warnings_of
from tests.helpers import errors


def test_outcomes_that_do_not_overlap_are_refused_naming_the_gap():
    with pytest.raises(Refusal, match=r"do not overlap.*up to 2\.5.*from 3\.5"):
        sensitivity(counts([1, 2.5, 3.5, 4], response=[0, 0, 1, 1]), scale="log")


def test_an_overlap_at_one_level_is_refused_naming_it():
    with pytest.raises(Refusal, match="one level only, 2,"):
        sensitivity(counts([1, 2, 2, 3], response=[0, 0, 1, 1]))


def test_a_spreadsheets_rounding_error_makes_no_overlap():
    with pytest.raises(Refusal, match="one level only"):
        sensitivity(counts([0.1, 0.3, 0.1 + 0.2, 0.5], response=[0, 1, 0, 1]))


@pytest.mark.parametrize("responses", [[9, 5, 1], [5, 5, 5], [2, 8, 2], [10, 0, 0]])
def test_a_response_that_does_not_rise_is_refused(responses):
    with pytest.raises(Refusal, match=r"does not rise.*swapped"):
        sensitivity(counts([0.1, 0.2, 0.3], [10] * 3, responses))


@pytest.mark.parametrize("method", [sensitivity, up_and_down, run_down])
@pytest.mark.parametrize("responses", [0, 5])
def test_one_outcome_only_is_refused_pointing_to_binomial(method, responses):
    with pytest.raises(Refusal, match=r"one outcome only.*`binomial`"):
        method(counts([1, 2, 3], [5] * 3, [responses] * 3))
    assert binomial(trials=15, failures=3 * responses, confidence=0.9).cautions == ()


@pytest.mark.parametrize("method", [sensitivity, up_and_down, run_down])
def test_a_stimulus_of_zero_on_a_log_scale_is_refused_naming_the_row(method):
    record = Record((*GROUPED.rows, Row(0, 49, 0, place="lot.csv:7")))
    with pytest.raises(Refusal, match=r"lot\.csv:7"):
        method(record, scale="log10")


def test_the_formulas_show_the_averaging_of_groups():
    def shows_it(names, groups):
        record = Record(tuple(row._replace(group=x) for x in names for row in GROUPED.rows))
        formulas = map(equation, sensitivity(record, groups=groups).formulas())
        return any(text(each).startswith("μ = 1/m ∑_j μ_j") for each in formulas)

    assert shows_it("ab", "average")
    assert not shows_it("ab", "pool")
    assert not shows_it("a", "average")


def test_averaging_names_the_group_that_has_no_estimate():
    record = Record((*(r._replace(group="a") for r in GROUPED.rows), Row(3, 4, 4, "b")))
    with pytest.raises(Refusal, match="group b has one outcome"):
        sensitivity(record, groups="average")


@pytest.mark.parametrize("distribution", ["normal", "logistic"])
@pytest.mark.parametrize("far", [Row(1e7, 20, 20), Row(-1e7, 20, 0)])
def test_a_level_far_in_a_tail_changes_nothing(distribution, far):
    asked = {"distribution": distribution, "reliability": 0.999, "confidence": 0.95}
    plain, wide = sensitivity(GROUPED, **asked), sensitivity(Record((*GROUPED.rows, far)), **asked)
    for field in ("mu", "sigma", "se_sigma", "all_fire_upper", "no_fire_lower"):
        assert getattr(wide, field) == approx(getattr(plain, field), rel=1e-9)


def test_a_level_of_a_million_shots_beside_single_ones_is_fitted():
    record = counts([-0.2, 1.08015, 1.08016], [1, 1, 10**6], [0, 1, 859870])
    fit = sensitivity(record, distribution="logistic", at=1.08016, confidence=0.9999)
    assert fit.probability_lower < fit.probability == approx(0.85987, abs=1e-5)


@pytest.mark.parametrize("responses", [[1, 5, 10], [0, 5, 9]])
def test_a_run_down_over_part_of_the_range_is_refused(responses):
    with pytest.raises(Refusal, match=r"range is incomplete.*`sensitivity`"):
        run_down(counts([1, 2, 3], [10] * 3, responses))


def test_a_run_down_that_jumps_has_no_variance():
    with pytest.raises(Refusal, match="no positive variance"):
        run_down(counts([0.1, 0.2, 0.3, 0.4], [10] * 4, [0, 0, 10, 10]))


def test_a_falling_rate_is_warned_of_and_not_smoothed():
    fit = run_down(counts([1, 2, 3, 4], [100] * 4, [0, 60, 40, 100]))
    assert "rate-falls" in warnings_of(fit)
    assert (fit.mu, fit.sigma) == approx((2.5, math.sqrt(1.2)))
    assert "rate-falls" not in warnings_of(run_down(GROUPED))


def test_a_small_spread_is_warned_of_with_the_cautious_sigma():
    fit = up_and_down(staircase("XO" * 12, step=20, first=300))
    assert (fit.mu, fit.sigma) == approx((290, 1.62 * 20 * 0.029))
    assert warnings_of(fit) == {"small-spread", "unsuitable-step"}
    assert "10.6" in fit.cautions[0].message
    assert warnings_of(up_and_down(STAIRCASE)) == set()


def test_unequal_steps_are_refused_pointing_to_sensitivity():
    def with_second_level(stimulus):
        return up_and_down(counts([1, stimulus, 3], [5, 10, 5], [0, 5, 5]))

    assert with_second_level(2.25).mu == approx(2)
    with pytest.raises(Refusal, match=r"unequal: row 2 .*`sensitivity`"):
        with_second_level(2.26)


def test_counts_that_no_up_and_down_run_gives_are_warned_of():
    assert "not-up-and-down" in warnings_of(up_and_down(GROUPED))


def test_groups_are_balanced_each_alone():
    climbs = [staircase("OOOXOXXO", group=group).rows for group in "abc"]
    assert "not-up-and-down" not in warnings_of(up_and_down(Record(sum(climbs, ()))))


def test_few_shots_and_a_poor_fit_are_warned_of():
    assert warnings_of(sensitivity(GROUPED)) == set()
    assert warnings_of(sensitivity(staircase("OXOOXXXOOX"))) == {"few-shots"}
    humped = counts([1, 2, 3, 4], [100] * 4, [5, 70, 30, 95])
    assert warnings_of(sensitivity(humped)) == {"poor-fit", "ceiling"}


@pytest.mark.parametrize(
    ("responses", "cause"),
    [
        ([3, 7], "at least 3 points"),
        ([0, 0, 10], "strictly between"),
        ([9, 5, 1], "no rising curve"),
        ([5, 5, 5], "no rising curve"),
        ([0, 5, 10], "vertical step"),
    ],
)
def test_rates_that_give_no_boltzmann_curve(responses, cause):
    with pytest.raises(Refusal, match=cause):
        boltzmann(counts(range(len(responses)), [10] * len(responses), responses))


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        ({"stimulus": [], "response": []}, "no shots"),
        ({"stimulus": [1], "trials": [-1], "responses": [0]}, "row 1: trials must be a whole"),
        ({"stimulus": [1, 2], "trials": [3, 2.5], "responses": [0, 1]}, "row 2: trials must be"),
        ({"stimulus": [1], "trials": [3], "responses": [4]}, "4 responses cannot come from 3"),
        ({"stimulus": [1], "response": [2]}, "0 or 1"),
        ({"stimulus": [1, 2], "response": [1]}, "has 1 values"),
        ({"stimulus": [math.nan], "response": [1]}, "finite"),
        ({"stimulus": [1], "trials": [1]}, "give `trials` and `responses`"),
    ],
)
def test_counts_that_cannot_be(columns, cause):
    with pytest.raises(Refusal, match=cause):
        counts(**columns)


def test_an_unknown_group_is_refused_with_those_there_are():
    record = counts([1, 2], response=[0, 1], group=[1, 2.0])
    assert record.only("2").rows == record.rows[1:]
    with pytest.raises(Refusal, match="the groups are 1, 2"):
        record.only(3)


def test_a_refusal_in_a_model_is_an_error_at_its_argument():
    (fault,) = errors(
        "data shots = counts(stimulus = [1, 2, 2, 3], response = [0, 0, 1, 1])\n"
        "assess S = sensitivity(shots)"
    )
    assert fault.code == "refused"
    assert "one level only" in fault.message
