"""The figures of dynamic trees, against closed forms."""

import math

import mpmath
import pytest
from pytest import approx
from scipy.integrate import quad

import fdsl
from tests.helpers import analyze, codes, errors, spawn


def model(text, **rates):
    """`t` is 1 unless it is set. Each keyword is an event's rate, and perhaps more arguments."""
    events = (
        f"event {name} = exponential(time = t, rate = {rate})" for name, rate in rates.items()
    )
    return "\n".join(["let t = 1", text, *events])


def top(text, overrides=None, **rates):
    return analyze(model(text, **rates), overrides=overrides).trees["T"]


def pand(a, b, t=1):
    with mpmath.workdps(80):
        a, b = mpmath.mpf(a), mpmath.mpf(b)
        return float(1 - mpmath.exp(-b * t) - b / (a + b) * (1 - mpmath.exp(-(a + b) * t)))


@pytest.mark.parametrize(("a", "b"), [(1, 2), (1e-10, 2e-9), (1e-30, 1e-25), (1e7, 1e-6), (3, 1e9)])
def test_a_small_probability_keeps_its_digits_however_far_apart_the_rates(a, b):
    found = top("tree T = pand(a, b)", a=a, b=b).probability.exact
    assert found == approx(pand(a, b), rel=1e-12, abs=0)


def test_survival_keeps_its_digits_too():
    survival = 61 * math.exp(-60)
    text = f"tree T = spare(a, b)\nrequire 1 - T <= {survival * 1.000001}\n"
    text += f"require 1 - T <= {survival * 0.999999}"
    found = analyze(model(text, a=60, b="60, dormancy = 0")).requirements
    assert [each.holds for each in found] == [True, False]


def test_the_outputs_of_a_part_are_not_independent():
    text = "tree T = pand(a, b) and c or not pand(b, a) and a and d\nevent c = 0.3\nevent d = 0.6"
    only_a = (1 - math.exp(-1)) * math.exp(-2)
    expected = pand(1, 2) * (1 - 0.7 * 0.4) + only_a * 0.6
    assert top(text, a=1, b=2).probability.exact == approx(expected, rel=1e-12)


def test_a_pand_takes_weibull_events():
    text = """tree T = pand(a, b or c)
    event a = weibull(scale = 2, shape = 0.4, time = t)
    event b = weibull(scale = 0.8, shape = 3, shift = 0.25, time = t)"""

    def in_order(u):
        age = max(u - 0.25, 0) / 0.8
        density = (3 * age**2 / 0.8 + 0.5) * math.exp(-(age**3) - 0.5 * u)
        return -math.expm1(-((u / 2) ** 0.4)) * density

    found = top(text, c=0.5)
    assert found.probability.exact == approx(quad(in_order, 0, 1, points=[0.25])[0], rel=1e-8)
    assert found.mttf == math.inf
    assert codes(errors(model(text.replace("b or c", "b or a"), c=1))) == ["bad-part"]


def test_wide_independent_inputs_need_no_chain():
    rates = {f"e{i}": 1 + i / 7 for i in range(40)}
    names = list(rates)
    text = f"tree T = pand({' or '.join(names[:20])}, {' or '.join(names[20:])})"
    found, values = top(text, {"t": 0.01}, **rates), list(rates.values())
    assert found.probability.exact == approx(
        pand(sum(values[:20]), sum(values[20:]), 0.01), rel=1e-10
    )
    assert [part.states for part in found.dynamic.parts] == [None]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("tree T = a and b", 1 + 1 / 2 - 1 / 3),
        ("tree T = a and b or c\nevent c = 0.25", 0.75 * (1 + 1 / 2 - 1 / 3)),
        ("tree T = a and b and c\nevent c = 0.25", math.inf),
        (
            "tree T = c\nevent c = weibull(scale = 3, shape = 0.3, time = t)",
            3 * math.gamma(1 + 1 / 0.3),
        ),
        (
            "tree T = c\nevent c = weibull(scale = 3, shape = 9, shift = 2, time = t)",
            2 + 3 * math.gamma(10 / 9),
        ),
        ("tree T = c\nevent c = erlang(rate = 2, stages = 40, time = t / 4)", 80),
        ("tree T = spare(a, b) or c\nevent c = exponential(rate = 1e-9, time = t)", 7 / 6),
        (
            "tree T = spare(a, c) and b\n"
            "event c = exponential(rate = 1e-9, time = t, dormancy = 0)",
            1e9 + 1,
        ),
    ],
)
def test_the_mean_time_to_failure(text, expected):
    found = analyze(model(f"{text}\nrequire T.mttf(over = t) > 0", a=1, b=2))
    assert found.requirements[0].value == found.trees["T"].mttf == approx(expected, rel=1e-8)


@pytest.mark.parametrize(
    "value",
    [
        "repairable(rate = 1, repair_rate = 2, time = t)",
        "0.1 * t",
        "exponential(rate = 1, time = t^2)",
        "exponential(rate = 1, time = 1)",
        "0.5 * exponential(rate = 1, time = 1)",
        "repairable(rate = 1, repair_rate = 2, time = 1)",
    ],
)
def test_an_event_without_a_lifetime_leaves_no_mean_time(value):
    (fault,) = errors(model(f"tree T = c\nevent c = {value}\nrequire T.mttf(over = t) > 1"))
    assert "no mean time" in fault.message


def test_a_mean_time_has_the_unit_of_a_time():
    text = "let m = 1 h\ntree T = a\nevent a = exponential(rate = 0.1/year, time = m)\n"
    found = analyze(
        text + "require T.mttf(over = m) >= 9 years\nrequire T.mttf(over = m) > 11 years"
    )
    assert [each.holds for each in found.requirements] == [True, False]


def test_a_requirement_must_hold_in_every_open_order():
    text = """tree T = pand(a, b)
    dependency D = triggers(c, [a, b])
    require T <= 0.7
    require T <= 0.3
    require 1 - T >= 0.3"""
    found = analyze(model(text, a=0, b=0, c=1))
    chance = found.trees["T"].probability
    assert (chance.exact, chance.bounds.lower) == (None, 0)
    assert chance.bounds.upper == approx(1 - math.exp(-1))
    assert [each.holds for each in found.requirements] == [True, False, True]
    assert codes(found.diagnostics) == ["undecided"]


def test_averages_and_peaks():
    text = "tree T = pand(a, b)\nrequire T.average(over = t) < 1\nrequire T.peak(over = t) < 1"
    average, peak = (each.value for each in analyze(model(text, a=1, b=2)).requirements)
    assert (average, peak) == approx((quad(lambda t: pand(1, 2, t), 0, 1)[0], pand(1, 2)), rel=1e-9)


@pytest.mark.parametrize("other", [2, 5000])
def test_uncertain_rates_are_sampled(other):
    found = top("tree T = pand(a, b)", a="uniform(low = 1, high = 3)", b=other).uncertainty
    assert found.mean == approx(quad(lambda a: pand(a, other), 1, 3)[0] / 2, rel=1e-4)
    assert found.p95 == approx(pand(2.9, other), rel=1e-3)


def test_importance_inside_a_part_is_signed_and_tells_equal_rates_apart():
    found = top("tree T = por(a, b) or c\nevent c = 0.1", a=1, b=1)

    def log(a, b):
        return math.log(0.1 + 0.9 * a / (a + b) * (1 - math.exp(-a - b)))

    expected = {"a": log(1.00001, 1) - log(0.99999, 1), "b": log(1, 1.00001) - log(1, 0.99999)}
    assert found.dynamic.elasticities == approx(
        {n: x / 2e-5 for n, x in expected.items()}, rel=1e-5
    )
    assert found.importance["a"].birnbaum is None
    assert found.importance["c"].birnbaum == approx(1 - (1 - math.exp(-2)) / 2)


def test_a_cut_set_has_its_order():
    found = top("tree T = spare(a, s) or pand(c, spare(b, s))", a=1, b=1, c=1, s=1).cut_sets
    needs = {each.events: [(c.kind, c.names) for c in each.constraints] for each in found.listed}
    assert needs == {
        ("a", "s"): [],
        ("a", "b"): [("claims", ("spare(b, s)", "s", "spare(a, s)"))],
        ("b", "c", "s"): [("pand", ("c", "spare(b, s)"))],
    }


@pytest.mark.parametrize(
    "figure",
    ["first_term", "mcub", "frequency", "upper(confidence = 0.9)", "average(over = t).p95"],
)
def test_a_figure_that_takes_no_heed_of_order_is_refused(figure):
    (fault,) = errors(model(f"tree T = pand(a, b)\nrequire T.{figure} <= 0.5", a=1, b=1))
    assert fault.code == "undefined-result" and "dynamic" in fault.message


def test_cases_houses_and_copies_reach_a_part():
    text = """tree T = A and B
    gate A = copy(Unit)
    gate B = copy(Unit)
    house Fitted = true
    tree Unit = spare(a, b or not Fitted) {
      event a = exponential(rate = 1, time = t)
      event b = exponential(rate = 1, time = t, dormancy = 0)
      event c = at_start(0.5)
      dependency D = triggers(c, [b], probability = 0.2)
    }
    case Bare { Fitted = false }"""
    found, alone = analyze(model(text)), 1 - math.exp(-1)
    unit = 0.1 * alone + 0.9 * (1 - 2 * math.exp(-1))
    assert found.trees["T"].probability.exact == approx(unit**2)
    assert found.cases["Bare"].trees["T"].probability.exact == approx(alone**2)


def test_an_event_that_is_set_to_1_has_failed_from_the_start():
    found = top("tree T = spare(a, b)", {"a": 1}, a=1, b="2, dormancy = 0")
    assert found.probability.exact == approx(1 - math.exp(-2))


def test_a_trigger_alone_takes_plain_probabilities():
    text = "tree T = a and b\ndependency D = triggers(c, [a, b], probability = 0.5)\n"
    found = analyze(text + "event a = 0.1\nevent b = 0.2\nevent c = 0.3").trees["T"]
    assert found.probability.exact == approx(0.15 + 0.85 * 0.02)
    assert [each.events for each in found.cut_sets.single_points] == [("c", "probability[D]")]


def test_events_without_numbers_still_have_cut_sets():
    found = analyze("tree T = pand(a, b)\nevent a\nevent b").trees["T"]
    assert found.probability.exact is None
    assert [(each.events, each.probability) for each in found.cut_sets.listed] == [
        (("a", "b"), None)
    ]


def test_the_new_words_stay_usable_as_names():
    text = "tree T = pand or dependency or mttf {\n event pand = 0.1\n event dependency = 0\n"
    found = analyze(text + " event mttf = 0.5\n}\nrequire T.mttf == 0.5")
    assert found.passes and found.trees["T"].probability.exact == approx(0.55)


def test_a_limit_names_the_part():
    rates = {f"e{i}": 1 + i for i in range(30)}
    text = f"tree T = Big\ngate Big = spare(s, {' and '.join(rates)})"
    with pytest.raises(fdsl.ModelError) as raised:
        analyze(model(text, s=1, **rates), time_limit=0.3)
    assert "dynamic part `Big`" in str(raised.value) and "time limit" in str(raised.value)


def test_a_static_model_loads_no_dynamic_code(tmp_path):
    (tmp_path / "m.fdsl").write_text(model("tree T = a and b", a=1, b=1))
    listing = "import atexit, sys; atexit.register(lambda: print(*sys.modules, file=sys.stderr))"
    loaded = spawn("report", tmp_path / "m.fdsl", before=listing).err.split()
    assert "fdsl.analysis.solver" in loaded
    assert [each for each in loaded if "dynamic" in each or "chains" in each] == []


@pytest.mark.parametrize(("gate", "warnings"), [("and", ["endless-mean"]), ("or", [])])
def test_an_infinite_mean_time_does_not_pass_unremarked(gate, warnings):
    text = f"tree T = a {gate} v\nevent v = 0.01\nrequire T.mttf(over = t) > 1"
    found = analyze(model(text, a=0.01))
    assert found.requirements[0].value == approx(math.inf if warnings else 99)
    assert codes(found.diagnostics) == warnings


@pytest.mark.parametrize("law", ["repairable(repair_time = 1e-3", "periodic_test(interval = 0.1"])
@pytest.mark.parametrize("trigger", ["r", "G"])
def test_a_trigger_that_is_restored_is_refused(law, trigger):
    text = f"tree T = q event q = 1e-6 event r = {law}, rate = 1, time = t) gate G = r or a"
    (fault,) = errors(model(f"{text} dependency D = triggers({trigger}, [q])", a=1))
    assert "`r` is restored" in fault.message


GROUP = "common_cause G = beta_factor([a, b], beta = 0.25, split = rate)"


@pytest.mark.parametrize(
    ("dormancy", "unshocked"),
    [(0, 1.75 * math.exp(-0.75)), (1, 1 - math.expm1(-0.75) ** 2)],
)
def test_a_common_cause_strikes_a_dormant_spare_too(dormancy, unshocked):
    found = top(f"tree T = spare(a, b)\n{GROUP}", a=1, b=f"1, dormancy = {dormancy}")
    assert found.probability.exact == approx(1 - math.exp(-0.25) * unshocked)
    assert [each.events for each in found.cut_sets.single_points] == [("G[a,b]",)]


@pytest.mark.parametrize(("dormancy", "waiting_rate"), [(0, 0), (1, 1)])
def test_each_member_of_a_group_keeps_its_own_dormancy(dormancy, waiting_rate):
    text = f"tree T = spare(c, a or b)\n{GROUP}"
    found = top(text, a="1, dormancy = 0", b=f"1, dormancy = {dormancy}", c=2)
    assert found.mttf == approx(1 / 2 + 2 / (2 + waiting_rate) / 1.75)


def test_a_trigger_reaches_a_member_of_a_group():
    text = f"tree T = spare(a, s)\n{GROUP}\ndependency D = triggers(c, [a])"
    assert top(text, a=1, b=1, c=3, s="2, dormancy = 0").mttf == approx(1 / 4 + 1 / 2)


def test_the_rate_of_a_stage_is_not_split():
    events = "".join(f"\nevent {name} = erlang(rate = 1, stages = 2, time = 1)" for name in "ab")
    assert codes(errors(f"tree T = a and b\n{GROUP}{events}")) == ["bad-common-cause"]


def test_an_open_order_has_bounds_however_far_apart_the_rates():
    text = "tree T = pand(a, b)\ndependency D = triggers(c, [a, b])"
    bounds = top(text, a=1e7, b=1e-3, c=1).probability.bounds
    a_first = pand(1e7, 1.001)
    tied = -math.expm1(-1e7 - 1.001) / (1e7 + 1.001)
    assert (bounds.lower, bounds.upper) == approx((a_first, a_first + tied), rel=1e-11)


def test_what_acts_only_after_the_top_has_failed_joins_no_parts():
    text = "tree T = c or spare(a, s) or pand(b or c, d)\ndependency D = triggers(c, [a, d])"
    found = top(text, a=1, s="1, dormancy = 0", b=1, c=0.5, d=2)
    survival = math.exp(-0.5) * 2 * math.exp(-1) * (1 - pand(1, 2))
    assert found.probability.exact == approx(1 - survival, rel=1e-12)
    assert sorted(part.events for part in found.dynamic.parts) == [("a", "s"), ("b", "d")]


def test_an_inner_gate_that_needs_far_more_work_than_the_top_has_no_figure(monkeypatch):
    monkeypatch.setattr("fdsl.engine.chains.dynamic_parts._SPARE_STATES", 0)
    rates = {f"e{i}": 1 + i for i in range(9)}
    text = f"tree T = All or Inner or spare(a, b)\ngate All = {' or '.join(rates)}\n"
    text += f"gate Inner = por(s, {' and '.join(rates)})"
    found = analyze(model(text, s=1, a=1, b=1, **rates), gates=True, importance=False)
    assert found.gates["Inner"] is None
    assert found.gates["T"] == found.trees["T"].probability.exact == approx(1)


@pytest.mark.parametrize("gate", ["a and b", "b and a"])
def test_like_events_differ_if_one_has_a_trigger_that_also_acts_outside_the_part(gate):
    text = f"tree T = pand({gate}, c) and x\ndependency D = triggers(f, [a, x])"

    def at(u):
        """The density of `c` at u, with `a` and `b` failed by then and `x` by the end."""
        own, late = -math.expm1(-u), math.exp(-u) - math.exp(-1)
        return math.exp(-u) * own * (own + own * (late + math.exp(-1) * -math.expm1(-1)))

    found = top(text, **dict.fromkeys("abcfx", 1))
    assert found.probability.exact == approx(quad(at, 0, 1)[0], rel=1e-10)
