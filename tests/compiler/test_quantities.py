"""Times and rates with units. Expected values are worked out by hand in hours."""

import math
import random

import pytest

import fdsl
from fdsl.syntax.formatter import format_text
from tests.helpers import analyze, codes, errors, run


def with_event(value, more=""):
    return f"tree T = a\nevent a = {value}\n{more}"


@pytest.mark.parametrize(
    ("written", "hours"),
    [
        ("90 min", 1.5),
        ("72h", 72),
        ("3 days + 2 weeks", 408),
        ("6 months", 4380),
        ("15 年", 131400),
        ("１５年", 131400),
        ("1 second", 1 / 3600),
        ("(1 + 2) years", 26280),
        ("10^5 h", 1e5),
        ("10^-6 per hour", 1e-6),
        ("2e-6/h", 2e-6),
        ("2e-6 / h", 2e-6),
        ("2e-6 h^-1", 2e-6),
        ("2×10⁻⁶ h⁻¹", 2e-6),
        ("8.76 次/年", 1e-3),
        ("1%/year", 0.01 / 8760),
        ("5 per 10^6 h", 5e-6),
        ("5 / 10^6 h", 5e-6),
        ("3/1000/h", 3e-3),
        ("1 / 2e-6/h", 5e5),
        ("200 FIT + 0.4 FPMH", 6e-7),
        ("sqrt(2 h * 8 h)", 4),
        ("(2 days)^2 / 1 day", 96),
        ("min(90 min, 2 h)", 1.5),
        ("if(1 day > 23 h, 1 week, 0)", 168),
        ("floor(400 days / 1 year)", 1),
        ("uniform(low = 0, high = 2 days)", 24),
    ],
)
def test_a_quantity_is_in_hours_and_survives_formatting(written, hours):
    text = f"let x = {written} require x > 0"
    for each in (text, format_text(text, "m.fdsl")):
        results = analyze(each)
        assert results.requirements[0].value == pytest.approx(hours)
        assert not results.diagnostics


def test_a_name_of_the_model_wins_over_a_unit():
    lets = fdsl.loads("let h = 4 let x = 2e-6/h let y = 8 / 2/h let z = 3 h let w = 2 per h").lets
    assert [lets[name].value for name in "xyzw"] == [5e-7, 1, 3, 2]
    assert [bool(lets[name].unit) for name in "xyzw"] == [False, False, True, True]


@pytest.mark.parametrize("value", ["3 / years_run", "0.1 * 3 / hours", "0.1 * year", "0.1 / d"])
def test_a_let_that_was_left_out_is_not_taken_for_a_unit(value):
    assert codes(errors(with_event(value))) == ["unknown-name"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (with_event("3 h"), "wrong-unit"),
        (with_event("2e-6/h"), "wrong-unit"),
        (with_event("0.1 * r", "let r = 200 FIT"), "wrong-unit"),
        (with_event("lognormal(mean = 1e-6/h, error_factor = 3)"), "wrong-unit"),
        (with_event("exponential(rate = 5 years, time = 1 year)"), "wrong-unit"),
        (with_event("exponential(rate = 1e-6/h, time = 1/year)"), "wrong-unit"),
        (with_event("weibull(scale = 9 h, shape = 2 h, time = 1 h)"), "wrong-unit"),
        (with_event("0.1", "require T <= 1e-5/h"), "wrong-unit"),
        (with_event("0.1", "claim T = 0.1/year"), "wrong-unit"),
        ("let x = 1 h + 1/h", "wrong-unit"),
        ("let x = floor(90 min)", "wrong-unit"),
        ("let x = sqrt(4 h)", "wrong-unit"),
        ("let t = 1 h case C { t = 1/h }", "wrong-unit"),
        ("assess A = success_run(trials = 59 h, confidence = 0.95)", "wrong-unit"),
        (with_event("exponential(rate = 0.01/year, time = 10)"), "missing-unit"),
        (with_event("exponential(rate = 200 FIT, time = t)", "let t = 15"), "missing-unit"),
        (with_event("exponential(rate = 0.01, time = 1 h + 1 year)"), "missing-unit"),
        (with_event("periodic_test(rate = 1e-6/h, interval = 3, time = 1 year)"), "missing-unit"),
        (with_event("1 - exp(-0.01/year * 10)"), "missing-unit"),
        ("let t = 6 years require t >= 5", "missing-unit"),
        ("let t = 1 / 0.01/year case C { t = 10 }", "missing-unit"),
        ("let t = uniform(low = 1, high = 2 years)", "missing-unit"),
    ],
)
def test_a_quantity_out_of_place_is_refused(text, code):
    assert codes(errors(text))[0] == code


@pytest.mark.parametrize(
    ("value", "warnings"),
    [
        ("exponential(rate = 1e-6/h, time = 8760)", ["assumed-hours"]),
        ("exponential(rate = 1e-6, time = 8760 h)", ["assumed-hours"]),
        ("1 - exp(-1e-6/h * 8760)", ["assumed-hours"]),
        ("exponential(rate = 1e-6, time = 8760)", []),
        ("1 - exp(-1000 FIT * 1 year)", []),
        ("exponential(rate = 2 * 500 FIT, time = 1 year)", []),
        ("weibull(scale = 1e6 h, shape = 1, time = 12 months, shift = 0)", []),
        ("repairable(rate = 1 FPMH, repair_rate = 0, time = 365 days)", []),
    ],
)
def test_a_plain_number_beside_hours_is_in_hours(value, warnings):
    results = analyze(with_event(value))
    assert results.trees["T"].probability.exact == pytest.approx(-math.expm1(-0.00876))
    assert codes(results.diagnostics) == warnings


MISSION = with_event("exponential(rate = 1e-6/h, time = t)", "let t = 1 year\n")


def test_an_override_has_a_unit_like_the_value_that_it_replaces():
    assert analyze(MISSION, overrides={"t": "2 years"}).overrides == {"t": 17520}
    assert analyze(MISSION + "case C { t = t / 2 }").cases["C"].overrides == {"t": 4380}
    assert codes(errors(MISSION, overrides={"t": 2})) == ["missing-unit"]
    assert codes(errors(MISSION, overrides={"t": "2/h"})) == ["wrong-unit"]
    assert codes(errors(MISSION, overrides={"t": "1 year + 2"})) == ["bad-override"]
    hourly = analyze(MISSION.replace("1 year", "1 h"), overrides={"t": 2})
    assert codes(hourly.diagnostics) == ["assumed-hours"]


def test_a_claim_is_checked_to_its_digits_in_its_own_unit():
    text = "let t = 50000 h claim t = 5.7 years claim t = 5.8 years claim 1 / t = 0.18/year"
    claims = analyze(format_text(text, "m.fdsl")).claims
    assert [each.holds for each in claims] == [True, False, True]
    assert (claims[0].written, claims[0].stated) == ("5.7 years", pytest.approx(49932))


def test_repair_time_is_the_mean_and_excludes_the_rate():
    steady = with_event("repairable(rate = 1e-3/h, repair_time = 10 h, time = 9 years)")
    assert analyze(steady).trees["T"].probability.exact == pytest.approx(1 / 101)
    for repair in ("", "repair_time = 0,", "repair_time = 10, repair_rate = 0.1,"):
        text = with_event(f"repairable(rate = 1e-3, {repair} time = 1)")
        assert codes(errors(text)) == ["bad-argument"]


def test_the_report_gives_hours_beside_what_was_written(tmp_path):
    file = tmp_path / "m.fdsl"
    file.write_text(MISSION + "require T / t <= 0.01/year")
    shown = run("report", file, "--set", "t=2years").out
    assert "t = 17520 h (2 years)" in shown
    assert "(0.01/year)" in shown
    assert " 17520 " not in shown.replace("17520 h", "")
    document = run("report", file, "--format", "json").json
    assert (document["lets"], document["units"]) == ({"t": 8760}, {"t": "h"})
    assert document["requirements"][0]["unit"] == "/h"


HOURS_IN = {"s": 1 / 3600, "min": 1 / 60, "h": 1, "days": 24, "周": 168, "months": 730, "年": 8760}
HOURS_PER = {"/h": 1, "/year": 8760, " per day": 24, " 每月": 730, " FIT": 1e9, " FPMH": 1e6}


def figures_of_a_model(numbers, units):
    """`numbers` draws the quantities, and `units` their units. Without it they are plain hours."""

    def time(about):
        hours = about * numbers.uniform(0.5, 2)
        unit = units and units.choice([*HOURS_IN])
        return f"{hours / HOURS_IN[unit]!r} {unit}" if unit else repr(hours)

    def rate(about):
        hourly = about * numbers.uniform(0.5, 2)
        unit = units and units.choice([*HOURS_PER])
        return f"{hourly * HOURS_PER[unit]!r}{unit}" if unit else repr(hourly)

    results = analyze(
        f"""
        let mission = {time(9000)}
        let r = lognormal(median = {rate(1e-5)}, error_factor = 3)
        tree T = a or b and c or d or e
        event a = exponential(rate = r + {rate(1e-6)}, time = mission)
        event b = repairable(rate = {rate(1e-3)}, repair_time = {time(50)}, time = mission)
        event c = weibull(scale = {time(2e4)}, shape = 2, shift = {time(100)}, time = mission)
        event d = periodic_test(
          rate = 1 / {time(1e5)}, interval = {time(2000)}, repair_rate = {rate(0.1)}, time = mission
        )
        event e = 1 - exp(-{rate(1e-6)} * min(mission, {time(9000)}))
        require T.average(over = mission) <= 0.2
        require T.p95 / mission <= {rate(3e-5)}
        case Longer {{ mission = mission + {time(5000)} }}
        """,
        samples=200,
    )
    tested = (*results.requirements, *results.cases["Longer"].requirements)
    figures = [number for each in tested for number in (each.value, each.limit)]
    return figures, codes(results.diagnostics)


@pytest.mark.parametrize("seed", range(8))
def test_figures_stay_the_same_when_each_quantity_is_in_another_unit(seed):
    expected, warnings = figures_of_a_model(random.Random(seed), None)
    for choice in range(2):
        found = figures_of_a_model(random.Random(seed), random.Random(f"{seed} {choice}"))
        assert found == (pytest.approx(expected, rel=1e-9), warnings)


def test_a_rate_in_words_may_be_the_last_argument_of_a_call():
    model = fdsl.loads("event a = exponential(time = 2 years, rate = 0.5 per year)")
    assert model.events["a"].complement == pytest.approx(0.36787944)  # 1 / e
