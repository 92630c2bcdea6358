"""What `improve` proposes passes when it is written into the model, or comes with a warning."""

import pytest

import fdsl
from tests.helpers import analyze

# Each test takes the unit out of service, so the average is least near 2,000 hours.
OPTIMUM = """
    let interval = 50000  let life = 87600  tree T = a or away
    event a = periodic_test(rate = 1e-6, interval = interval, time = life)
    event away = 2 / interval
    require T.average(over = life) < 2.05e-3
"""
FLIGHTS = """
    let check = 600  let life = 6000  tree T = a and b
    event a = exponential(rate = 1e-5, time = 10)
    event b = periodic_test(rate = 1e-5, interval = check, time = life)
    require T.per_mission(length = 10, over = life) < 1e-7
"""


def lever(text, name):
    return next(x for x in fdsl.improve(fdsl.loads(text)).levers[0].levers if x.name == name)


def test_an_input_that_passes_only_near_its_optimum_is_found():
    found = lever(OPTIMUM, "interval").passes_at
    assert analyze(OPTIMUM.replace("50000", str(found))).passes
    assert not analyze(OPTIMUM.replace("50000", str(found + 10))).passes


def test_a_weibull_event_moves_by_its_scale():
    text = """
        let life = 10 years  tree T = a  require T.frequency(over = life) < 1e-3 per year
        event a = weibull(scale = 30 years, shape = 2, time = life)
    """
    found = lever(text, "a")  # 1 − exp(−(10 / scale)²) is 0.01 at 99.75 years.
    assert (found.kind, found.passes_at, found.unit.text) == ("scale", 99.8, "years")


@pytest.mark.parametrize("options", [{}, {"vary": "check"}])
def test_a_warning_that_only_the_proposed_value_draws_is_given(options):
    [found] = fdsl.improve(fdsl.loads(FLIGHTS), **options).diagnostics
    assert found.code == "test-in-mission" and found.message.startswith("at check = 199:")


def test_the_present_value_is_tried_with_all_its_digits():
    text = "let x = 3.14159  tree T = a  event a = min(abs(x - 3.1416), 1)  require T < 1e-4"
    assert fdsl.improve(fdsl.loads(text), vary="x").vary.value == 3.14159


def test_the_cut_sets_in_the_way_are_those_of_the_required_figure():
    """At the stated time `a` has just been tested, so the instant would blame `b`."""
    model = fdsl.loads("""
        let life = 1001  tree T = a or b  require T.average(over = life) < 0.01
        event a = periodic_test(rate = 1e-4, interval = 1000, time = life)  event b = 1e-3
    """)
    [obstacle] = fdsl.improve(model).to_dict()["plans"][0]["obstacles"]
    [at_the_instant], [in_the_mean] = obstacle["cut_sets"], obstacle["figure"]["cut_sets"]
    assert at_the_instant["events"] == in_the_mean["events"] == ["a"]
    assert at_the_instant["probability"] == pytest.approx(1e-4, rel=1e-3)
    assert in_the_mean["probability"] == pytest.approx(0.0483, rel=1e-3)


def test_an_open_order_is_passed_over_but_can_be_varied_and_swept():
    text = """
        let r = 1e-3  tree T = pand(a, b)  dependency D = triggers(t, [a, b])  require T < 0.1
        event a = exponential(rate = r, time = 1000)  event b = exponential(rate = r, time = 1000)
        event t = exponential(rate = r, time = 1000)
    """
    model = fdsl.loads(text)
    assert "not-ranked" in [each.code for each in fdsl.improve(model).diagnostics]
    value = fdsl.improve(model, vary="r").vary.value
    assert analyze(text, overrides={"r": value}).passes
    assert not analyze(text, overrides={"r": value * 1.02}).passes
    assert " to " in fdsl.sweep(model, "r", [1e-3]).to_markdown()
