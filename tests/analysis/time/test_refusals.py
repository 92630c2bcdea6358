"""What a figure over time refuses, and what it warns of."""

import math

import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, errors, run

TESTED = "periodic_test(rate = 1e-4, interval = 100, time = life"
WORN = "exponential(rate = 1e-4, time = life)"
DEMAND = "initiator(rate = 1e-3)"
FREQUENCY = "require T.frequency(over = life) < 1"
BY_RATE = "common_cause G = beta_factor([a, b], beta = 0.1, split = rate)"
UNSURE = "uniform(low = 90, high = 110)"


def model(a, b=WORN, rest=FREQUENCY, top="a and b", life=1000):
    return f"let life = {life}\ntree T = {top}\nevent a = {a}\nevent b = {b}\n{rest}"


def per_mission(length, statistic=""):
    return f"require T.per_mission(length = {length}, over = life){statistic} < 1"


REFUSED = {
    "restores `a` in no time": model(f"{TESTED})", top="xor(a, b)"),
    "the initiator `a` is negated": model(DEMAND, top="b and not a"),
    "`a` is worked out from a law": model(f"0.5 * {WORN}"),
    "`b` is worked out from a law": model(WORN, "1 - q", f"let q = {WORN} {FREQUENCY}"),
    "`a` follows `life` by a formula": model("1e-5 * life"),
    "`b` follows `life` by a formula": model(WORN, "exponential(rate = 1e-9 * life, time = life)"),
    "no event under it has a rate": model(0.1, 0.2),
    "the intensity of `a` is infinite": model(
        "weibull(scale = 100, shape = 0.5, time = life)", rest="require T.frequency < 1", life=0
    ),
    "the intensity of `b` is infinite": model(
        0.1, "weibull(scale = 100, shape = 0.2, time = life, shift = 50)"
    ),
    "it is true at all times": model(1, top="a or b"),
    "`T` has an initiator": model(DEMAND, rest="require T < 1"),
    "would count as 0": model(DEMAND, rest="require T.average(over = life) < 1"),
    "since `a` has none": model(*["weibull(scale = 9, shape = 2, time = life)"] * 2, BY_RATE),
    "since `b` has none": model(WORN, 0.1, BY_RATE),
    "have different laws": model(f"{TESTED})", WORN, BY_RATE),
    "differ in `rate`": model(WORN, WORN.replace("1e-4", "2e-4"), BY_RATE),
    "differ in `repair_rate`": model(f"{TESTED})", f"{TESTED}, repair_time = 8)", BY_RATE),
    "differ in `coverage`": model(f"{TESTED})", f"{TESTED}, coverage = 0.5)", BY_RATE),
    "do not stay equally": model(WORN, WORN.replace("life", "1000"), f"{BY_RATE} {FREQUENCY}"),
    "restored at different rates": model(
        DEMAND, "initiator(rate = 1)", f"{BY_RATE.replace(', split = rate', '')} {FREQUENCY}"
    ),
    "`split` is `rate` or": model(WORN, rest=BY_RATE.replace("= rate", "= time")),
    "`renewal` needs `coverage`": model(f"{TESTED}, renewal = 500)"),
    "only one of them": model(f"{TESTED}, repair_time = 8, repair_rate = 1)"),
    "no mission of length 2000": model(WORN, rest=per_mission(2000)),
    "no mission of length 0": model(WORN, rest=per_mission(0)),
    "`flight`, follows `life`": model(WORN, rest=f"let flight = life / 9 {per_mission('flight')}"),
    "limit of 1,000,000 missions": model(WORN, rest=per_mission(1e-6)),
    "`life` makes": model(WORN, rest="require T.average(over = life).p95 < 1", life=UNSURE),
    "`f` makes": model(WORN, rest=f"let f = {UNSURE} {per_mission('f', '.mean')}"),
    "`gap` makes": model(
        f"{TESTED}, first_test = gap)", rest=f"let gap = {UNSURE} require T.peak(life).p50 < 1"
    ),
    "no statistic `p99`": model(WORN, rest="require T.average(over = life).p99 < 1"),
    "`exponential(…)` has no fields": model(f"2 * {WORN}.mean"),
    "`beta_factor(…)` has no fields": model(WORN, rest=f"{BY_RATE}.mean"),
    "`sil` takes a level": model(WORN, rest="require T.average(over = life) < sil(5)"),
    "stands after `<`": model(WORN, rest="require T.peak(over = life) < sil(2)"),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_it_is_refused_with_its_cause(cause):
    (found,) = errors(REFUSED[cause])
    assert cause in found.message


WARNED = {
    "has two initiators": model(DEMAND, DEMAND),
    "no event in the cut set": model(0.1, top="a or b"),
    "falls inside a mission": model(f"{TESTED})", rest=per_mission(30)),
    "runs at another pace": model(WORN.replace("life", "life / 2")),
    "only a probability is shown": model(DEMAND, f"0.5 * {WORN}", rest=""),
}


@pytest.mark.parametrize("cause", WARNED)
def test_it_gets_a_warning(cause):
    (found,) = analyze(WARNED[cause]).diagnostics
    assert cause in found.message


def test_members_are_compared_by_value_and_not_by_spelling():
    a, b = f"{TESTED}, repair_time = 8)", f"{TESTED}, repair_rate = 0.125, coverage = 1)"
    mixed, alike = (analyze(model(a, each, f"{BY_RATE} {FREQUENCY}")) for each in (b, a))
    assert mixed.requirements[0].value == approx(alike.requirements[0].value)


def test_a_group_is_split_anew_when_an_override_changes_its_rate():
    law, rest = "exponential(rate = r, time = life)", f"let r = 1e-4 {BY_RATE}"
    found = analyze(model(law, law, rest), overrides={"r": 1e-3}).events
    assert found["G[a,b]"].probability == approx(0.09516258)  # 1 − exp(−0.1)


def test_missions_forgive_rounding_noise():
    law = "periodic_test(rate = 1, interval = 0.3, time = life)"
    results = analyze(model(law, 1, per_mission(0.1), life=0.3))
    assert results.requirements[0].value == approx((0.09516258 + 0.18126925 + 0.25918178) / 3)
    assert codes(results.diagnostics) == []


def test_a_pole_at_the_start_of_wear_is_integrated():
    results = analyze(model("weibull(scale = 4000, shape = 0.5, time = life)", 1))
    assert results.requirements[0].value == approx(0.39346934 / 1000)  # F(life) / life


def test_a_gate_called_frequency_stays_that_gate():
    text = "tree T = frequency or b { gate frequency = a }  event a = 0.1  event b = 0.2"
    results = analyze(f"{text} require T.frequency < 1 require T.frequency.p95 < 1")
    assert [each.value for each in results.requirements] == [0.1, 0.1]


@pytest.mark.parametrize(
    ("written", "text"),
    [
        ("initiator", model(DEMAND)),
        ("coverage", model(f"{TESTED}, coverage = 0.5)")),
        ("split = rate", model(WORN, rest=BY_RATE)),
    ],
)
def test_open_psa_refuses_what_it_has_no_form_for(written, text, tmp_path):
    (tmp_path / "m.fdsl").write_text(text, "utf-8")
    ran = run("convert", tmp_path / "m.fdsl", "-o", tmp_path / "m.xml")
    assert (ran.status, f"no form for `{written}`" in ran.err) == (2, True)
    assert not (tmp_path / "m.xml").exists()


def test_a_cut_off_leaves_a_frequency_unproven():
    assert not fdsl.analyze(fdsl.loads(model(DEMAND)), cutoff=1e-9).passes


@pytest.mark.parametrize(("time", "warnings"), [(0.2, []), (4, ["spent-event"])])
def test_a_demand_that_has_probably_occurred_already_is_warned_of(time, warnings):
    text = f"tree T = d and v event d = exponential(rate = 0.5, time = {time}) event v = 0.01"
    found = analyze(f"{text} require T.frequency < 1")
    assert found.requirements[0].value == pytest.approx(0.005 * math.exp(-0.5 * time))
    assert codes(found.diagnostics) == warnings
