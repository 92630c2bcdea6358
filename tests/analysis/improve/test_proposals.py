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
