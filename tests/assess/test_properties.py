"""What must hold of any fit, and of any method on any arguments."""

import math
from contextlib import suppress

import pytest
from hypothesis import given, reject, settings
from hypothesis import strategies as st
from pytest import approx

from fdsl.assess import (
    Record,
    Refusal,
    Row,
    boltzmann,
    counts,
    lives,
    run_down,
    sensitivity,
    up_and_down,
)
from fdsl.assess.methods import METHODS
from tests.assess.records import GROUPED

ASKED = {"reliability": 0.99, "confidence": 0.9}
FITS = {
    "normal": lambda data, **more: sensitivity(data, **ASKED, **more),
    "logistic": lambda data, **more: sensitivity(
        data, distribution="logistic", bound="wald", **ASKED, **more
    ),
    "log": lambda data, **more: sensitivity(data, scale="log", bound="standard", **ASKED, **more),
    "up_and_down": lambda data, **more: up_and_down(data, **ASKED, **more),
    "run_down": lambda data, **more: run_down(data, scale="log10", **ASKED, **more),
}
STIMULI = ("median", "mean", "sd", "all_fire", "no_fire", "all_fire_upper", "no_fire_lower")
PURE_NUMBERS = ("n_effective", "fit_p_value", "z", "probability_lower", "probability_upper")
OF_THE_ROWS = {"row_chi_square", "dispersion", "scatter_p_value"}


@st.composite
def records(draw):
    inner = draw(st.lists(st.integers(1, 19), min_size=2, max_size=5).map(sorted))
    responses = [0, *inner, 20]
    return counts(range(3, 3 + len(responses)), [20] * len(responses), responses)


@pytest.mark.parametrize("kind", FITS)
@settings(max_examples=12)
@given(record=records(), unit=st.sampled_from([1e-6, 0.0254, 7.0, 1e6]))
def test_a_fit_does_not_depend_on_the_unit(kind, record, unit):
    converted = Record(tuple(row._replace(stimulus=row.stimulus * unit) for row in record.rows))
    before, after = FITS[kind](record, at=5).figures(), FITS[kind](converted, at=5 * unit).figures()
    for field in before.keys() & STIMULI:
        assert after[field] / unit == approx(before[field], rel=1e-8), field
    for field in before.keys() & PURE_NUMBERS:
        assert after[field] == approx(before[field], rel=1e-8, abs=1e-10), field


@pytest.mark.parametrize("kind", FITS)
@settings(max_examples=12)
@given(record=records(), order=st.randoms())
def test_a_fit_does_not_depend_on_how_rows_are_ordered_or_split(kind, record, order):
    halves = [Row(row.stimulus, 10, row.responses // 2) for row in record.rows]
    halves += [Row(row.stimulus, 10, (row.responses + 1) // 2) for row in record.rows]
    order.shuffle(halves)
    split, whole = FITS[kind](Record(tuple(halves))).figures(), FITS[kind](record).figures()
    assert {field: split[field] for field in split.keys() - OF_THE_ROWS} == whole


@settings(max_examples=12)
@given(record=records())
def test_a_fit_does_not_depend_on_the_zero_of_a_linear_scale(record):
    moved = Record(tuple(row._replace(stimulus=row.stimulus + 1e6) for row in record.rows))
    before, after = FITS["normal"](record), FITS["normal"](moved)
    assert after.sigma == approx(before.sigma, rel=1e-10)
    assert after.all_fire_upper - 1e6 == approx(before.all_fire_upper, rel=1e-8)


SIZES = [5e-324, 1e-150, 1e-6, 0.5, 1, 2, 3, 1e6, 1e150, 1.7e308]
NUMBERS = [0, 1e-17, 0.9, 1 - 2**-53, 50, 2**53, *SIZES, *(-size for size in SIZES)]
OBJECTS = [
    GROUPED,
    lives(time=[1e-200, 1, 1e200], failed=[1, 1, 0]),
    lives(from_=[0, 2, 2, 5], to=[1, 2, 2.000001, None], count=[1, 1, 3, 2**52]),
    lives(time=[9], failed=[0]),
    boltzmann(GROUPED),
    sensitivity(GROUPED, scale="log"),
    sensitivity(mu=3, sigma=1, n=50, distribution="logistic"),
    sensitivity(mu=1e300, sigma=1e-300),
    sensitivity(mu=700, sigma=1e3, n=4, scale="log10"),
]
# Sound calls, of which the test replaces a few arguments, so that most get past the first check.
SOUND = {
    "sensitivity": [{"data": GROUPED, **ASKED}, {"mu": 3, "sigma": 1, "n": 50, "at": 4, **ASKED}],
    "up_and_down": [{"data": GROUPED, **ASKED}],
    "run_down": [{"data": GROUPED, **ASKED}],
    "boltzmann": [{"source": GROUPED}, {"source": OBJECTS[6]}],
    "margin": [{"fit": OBJECTS[5], "rated": 9, "risk": 0.1, "at_margin": 1, **ASKED}],
    "environment_coefficient": [
        {"harsh": OBJECTS[6], "reference": OBJECTS[5], "at": 5, "trials": 50, **ASKED},
        {"coefficient": 5, "trials": 50, **ASKED},
    ],
    "k_factor": [
        {"mean": 0, "sd": 1, "n": 9, "upper": 5, "confidence": 0.9, "target": 0.99},
        {"values": (1, 2, 4), "lower": -9, "confidence": 0.9},
    ],
    "max_entropy": [{"factor": 2, "variation": 0.1, **ASKED}],
    "binomial": [{"trials": 50, "confidence": 0.9}],
    "life": [{"data": OBJECTS[n], "at": 3, **ASKED} for n in (1, 2)],
    "rate": [{"failures": 2, "exposure": 900, "confidence": 0.9, "at": 5}],
    "acceptance": [{"good": 0.01, "bad": 0.2, "producer_risk": 0.1, "consumer_risk": 0.1}],
    "success_run": [ASKED, {"trials": 50, "confidence": 0.9}],
}


def absurd(parameter):
    numbers = st.sampled_from([each for each in NUMBERS if parameter.domain.contains(each)])
    if parameter.kind == "number":
        return numbers
    if parameter.kind == "numbers":
        return st.lists(numbers, max_size=4).map(tuple)
    if parameter.kind == "choice":
        return st.sampled_from(
            [each for each in parameter.choices if each not in ("calibrated", "either")]
        )
    known = st.sampled_from([each for each in OBJECTS if isinstance(each, parameter.classes)])
    stimuli = st.lists(numbers, min_size=5, max_size=5).map(sorted)
    spread = stimuli.map(lambda x: counts(x, [20] * 5, [0, 4, 9, 17, 20]))
    return known | spread if Record in parameter.classes else known


@st.composite
def absurd_calls(draw, method):
    parameters = METHODS[method].parameters
    names = draw(st.lists(st.sampled_from(sorted(parameters)), min_size=1, max_size=3))
    return draw(st.sampled_from(SOUND[method])) | {n: draw(absurd(parameters[n])) for n in names}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=30)
@given(data=st.data())
def test_absurd_arguments_give_numbers_or_a_refusal(method, data):
    figures = None
    with suppress(Refusal):
        figures = METHODS[method].call(data.draw(absurd_calls(method))).figures()
    if figures is None:
        reject()
    assert all(type(each) in (int, float) and not math.isnan(each) for each in figures.values())
