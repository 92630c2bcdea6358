"""`observed` records, and the confidence bound that `upper` takes from them."""

import json
import math
import random
from itertools import product

import numpy as np
import pytest
from pytest import approx
from scipy import optimize, stats

import fdsl
from fdsl import assess
from fdsl.analysis.options import Options
from fdsl.analysis.session import Session
from fdsl.compiler import compile_files
from tests.helpers import analyze, codes, errors, run
from tests.reference import MODELS

UPPER = "require T.upper(confidence = 0.9) <= 1"
SERIES = {"a": (0, 300), "b": (1, 200), "c": (0, 150), "d": (2, 500)}
BRIDGE = {"a": (1, 60), "b": (0, 100), "c": (2, 150), "d": (0, 80), "e": (1, 40)}
COPIES = """
    tree Valve = stem or coil {
      event stem = observed(trials = 250, failures = 1)
      event coil = observed(failures = 2, exposure = 1e6, time = 1000)
    }
    tree T = Near and Far or air {
      gate Near = copy(Valve)  gate Far = copy(Valve)  event air = 1e-5
    }
"""


def system(logic, **records):
    events = (
        f"event {e} = observed(trials = {n}, failures = {f})" for e, (f, n) in records.items()
    )
    return "\n".join([f"tree T = {logic}", *events, ""])


def bound(text, arguments="confidence = 0.9", **options):
    return analyze(f"{text} require T.upper({arguments}) <= 1", **options).confidence_bounds[0]


def clopper_pearson(failures, trials, confidence=0.9):
    return stats.beta.ppf(confidence, failures + 1, trials - failures)


@pytest.mark.parametrize(
    ("text", "arguments", "expected"),
    [
        (system("a or b or c or d", **SERIES), "0.9", 0.02636024),
        (system("a or b or c or d", **SERIES), "95%", 0.03121791),
        (system("a or b or c or d", **SERIES), "0.9, method = lindstrom_madden", 0.02902488),
        (system("a and b", a=(0, 100), b=(0, 60)), "0.9", 0.0002175525),
        (system("a and b and c", a=(1, 50), b=(2, 100), c=(0, 200)), "0.9", 1.052945e-05),
        (
            system("a and b or c and d or a and e and d or c and e and b", **BRIDGE),
            "0.9",
            6.130972e-4,
        ),
        (COPIES, "0.9", 0.000320411),
    ],
)
def test_the_bounds_that_were_computed_apart(text, arguments, expected):
    assert bound(text, arguments).value == approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("failures", "trials"), [(0, 1), (0, 10**12), (3, 40), (39, 40), (10**6, 10**9), (1, 2)]
)
@pytest.mark.parametrize("confidence", [0.51, 0.9, 0.999999])
def test_one_record_gives_the_clopper_pearson_bound(failures, trials, confidence):
    found = bound(system("a", a=(failures, trials)), confidence)
    assert found.value == approx(clopper_pearson(failures, trials, confidence), rel=1e-8)


def test_an_exposure_gives_the_chi_squared_bound_in_any_unit():
    text = "tree T = a  event a = observed(failures = 2, exposure = 100 years, time = 30 days)"
    found = bound(text)
    expected_count = stats.chi2.ppf(0.9, 6) / 2
    assert found.value == approx(-math.expm1(-expected_count * 720 / 876_000))
    assert found.estimate == approx(-math.expm1(-2 * 720 / 876_000))
    assert codes(errors(text.replace("30 days", "720"))) == ["missing-unit"]


def test_events_that_name_one_let_share_its_record():
    text = """let relay = observed(trials = 400, failures = 1)  let same = relay
        tree T = atleast(2, a, b, c)  event a = relay  event b = relay  event c = same"""
    u, found = clopper_pearson(1, 400), bound(text)
    assert found.value == approx(3 * u**2 - 2 * u**3)
    assert [(each.name, each.events) for each in found.records] == [("relay", ("a", "b", "c"))]


def test_copies_of_copies_add_no_tests():
    text = """tree Part = x { event x = observed(trials = 50, failures = 0) }
        tree Pair = A and B { gate A = copy(Part)  gate B = copy(Part) }
        tree T = C and Pair { gate C = copy(Pair) }"""
    assert bound(text).value == approx(clopper_pearson(0, 50) ** 4)


@pytest.mark.parametrize("failures", [0, 2])
def test_a_common_cause_group_splits_its_members_record(failures):
    text = f"""let pump = observed(trials = 200, failures = {failures})
        tree T = a and b  event a = pump  event b = pump
        common_cause G = beta_factor([a, b], beta = 0.1)"""
    u, found = clopper_pearson(failures, 200), bound(text)
    assert found.value == approx(1 - (1 - 0.1 * u) * (1 - (0.9 * u) ** 2))
    assert found.outside == ()


def test_sure_records_and_negated_plain_events():
    text = system("a and b and not c", a=(5, 5), b=(0, 30)) + "event c = 0.25"
    assert bound(text).value == approx(0.75 * clopper_pearson(0, 30))
    assert bound(system("a or b", a=(5, 5), b=(0, 30)), "0.9, lindstrom_madden").value == 1
    assert bound("tree T = a  event a = observed(failures = 1, exposure = 9, time = 0)").value == 0


def risen(failures, trials, share):
    def loss(p):
        return stats.binom.logpmf(failures, trials, failures / trials) - stats.binom.logpmf(
            failures, trials, p
        )

    limit = clopper_pearson(failures, trials)
    return optimize.brentq(lambda p: loss(p) - share * loss(limit), failures / trials, 0.999999)


@pytest.mark.parametrize("seed", range(4))
def test_no_shares_on_a_grid_give_more(seed):
    draw = random.Random(seed)
    records = {name: (draw.randrange(3), draw.randrange(10, 300)) for name in "abc"}
    grid = np.array([[risen(*each, s / 20) for s in range(21)] for each in records.values()])
    points = [(i, j, 20 - i - j) for i, j in product(range(21), repeat=2) if i + j <= 20]
    a, b, c = grid[[0, 1, 2], points].T
    for logic, top in [
        ("a or b and c", a + (1 - a) * b * c),
        ("atleast(2, a, b, c)", a * b + a * c + b * c - 2 * a * b * c),
    ]:
        assert top.max() * (1 - 1e-6) <= bound(system(logic, **records)).value <= top.max() * 1.02


def test_both_kernels_find_the_same_bound():
    model = compile_files([MODELS / "pump_station.fdsl"])
    found = (Session(kernel=each).analyse(model, Options()) for each in ("python", "numba"))
    plain, compiled = (each.confidence_bounds[0].value for each in found)
    assert plain == approx(compiled, rel=1e-12)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("trials = 10, failures = -1", "whole number"),
        ("trials = 10.5, failures = 0", "whole number"),
        ("trials = 10, failures = 11", "11 failures in only 10"),
        ("trials = 0, failures = 0", "at least 1"),
        ("failures = 0, exposure = 0, time = 1", "above 0"),
        ("failures = 0, exposure = 5, time = -1", "0 or more"),
        ("trials = 10, failures = 0, exposure = 5, time = 1", "not both"),
        ("trials = 10, failures = 0, time = 1", "not both"),
        ("failures = 0, exposure = 5", "both `exposure` and `time`"),
        ("trials = 10", "failures"),
    ],
)
def test_what_is_not_a_record_is_refused(arguments, cause):
    (fault,) = errors(f"tree T = a  event a = observed({arguments})")
    assert cause in fault.message


RECORD = "observed(trials = 50, failures = 0)"
PAIR = f"let r = {RECORD}  event a = r  event b = {RECORD}  event c = r  event p = 0\n"
MADDEN = "0.9, method = lindstrom_madden"


@pytest.mark.parametrize(
    ("text", "arguments", "cause"),
    [
        *(("tree T = a", level, "above 0.5") for level in ("0.5", "0.1", "1", "90")),
        ("tree T = p", "0.9", "no event under it"),
        ("tree T = p and not a", "0.9", "negation"),
        ("tree T = xor(p, a)", "0.9", "negation"),
        ("tree T = a or x  event x = 2 * r", "0.9", "reaches `x` through a calculation"),
        ("tree T = x  let y = r / 2  event x = y", "0.9", "calculation"),
        ("tree T = x  event x = observed(trials = 9, failures = r)", "0.9", "calculation"),
        ("tree T = x  event x = exponential(rate = r, time = 5)", "0.9", "calculation"),
        (
            "tree T = a or x  event x = A.failure_upper "
            "assess A = binomial(trials = 9, failures = r, confidence = 0.9)",
            "0.9",
            "calculation",
        ),
        ("tree T = x  event x = part.spring(P1 = r, phase = before_arming)", "0.9", "handbook"),
        ("tree T = a  common_cause G = beta_factor([a, b], beta = 0.1)", "0.9", "share one"),
        ("tree T = a or b  common_cause G = beta_factor([p, a], beta = 0.1)", "0.9", "share one"),
        ("tree T = a  common_cause G = beta_factor([a, c], beta = r)", "0.9", "a factor"),
        ("tree T = a and b", MADDEN, "only for an OR"),
        ("tree T = a or a and b", MADDEN, "only for an OR"),
        ("tree T = a or c", MADDEN, "share one"),
        ("tree T = a or p", MADDEN, "has none"),
        (
            "tree T = x  event x = observed(failures = 0, exposure = 9, time = 1)",
            MADDEN,
            "exposure",
        ),
    ],
)
def test_what_has_no_bound_is_refused_by_name(text, arguments, cause):
    (fault,) = errors(f"{PAIR}{text}\nrequire T.upper(confidence = {arguments}) <= 1")
    assert fault.code == "no-bound" and cause in fault.message


def test_an_initiator_cannot_make_the_bound_zero():
    text = f"{PAIR} event leak = initiator(rate = 0.1)  tree T = leak and a  {UPPER}"
    assert codes(errors(text)) == ["undefined-result"]


def test_an_unknown_method_is_refused():
    text = f"{PAIR} require a.upper(confidence = 0.9, method = lindstrom) <= 1"
    assert codes(errors(text)) == ["unknown-answer"]


@pytest.mark.parametrize(
    ("read", "warns"),
    [
        *((each, True) for each in ("T", "T.first_term", "T.p95", "x", "r")),
        *((each, False) for each in ("a.upper(confidence = 0.9)", "T.min_order", "seen")),
    ],
)
def test_a_point_value_of_no_failures_is_warned_of(read, warns):
    text = f"""{PAIR} tree T = a or seen  event x = 1e-3 + 2 * r
        event seen = observed(trials = 9, failures = 1)  require {read} <= 1"""
    assert ("zero-estimate" in codes(analyze(text).diagnostics)) == warns


@pytest.mark.parametrize(
    ("law", "read", "has_a_bound"),
    [
        ("0.1", "T", True),
        ("initiator(rate = 1e-3)", "T.frequency", False),
        ("exponential(rate = 1e-3, time = life)", "T.average(over = life)", False),
    ],
)
def test_a_bound_is_offered_only_for_a_figure_that_it_bounds(law, read, has_a_bound):
    text = f"""let life = 10  tree T = demand and valve  event demand = {law}
        event valve = observed(trials = 50, failures = 0)  require {read} <= 1"""
    [found] = [each for each in analyze(text).diagnostics if each.code == "zero-estimate"]
    assert ("T.upper(" in found.hint) == has_a_bound


def test_cases_and_settings_reach_the_counts_and_the_confidence():
    text = """let n = 100  let level = 0.9  case More { n = 400 }
        tree T = a  event a = observed(trials = n, failures = 0)
        require T.upper(confidence = level) <= 1"""
    results = analyze(text, overrides={"level": 0.8})
    assert results.requirements[0].value == approx(clopper_pearson(0, 100, 0.8))
    assert results.cases["More"].confidence_bounds[0].value == approx(clopper_pearson(0, 400, 0.8))
    assert "T at 80% confidence, in case More" in results.to_markdown()


def test_an_override_of_one_copy_or_of_the_original_parts_it_from_the_record():
    text = """tree Part = x { event x = observed(trials = 50, failures = 0) }
        tree T = A and B { gate A = copy(Part)  gate B = copy(Part) }
        case Original { Part.x = 0.5 }
        case Failed { T.A.x = true }
        case Own { T.A.x = observed(trials = 20, failures = 0) }
    """
    values = {n: each.requirements[0].value for n, each in analyze(text + UPPER).cases.items()}
    apart = bound(system("a and b", a=(0, 20), b=(0, 50))).value
    u = clopper_pearson(0, 50)
    assert values == approx({"Original": u**2, "Failed": u, "Own": apart})


def test_a_record_of_exposure_follows_the_clock():
    text = """let mission = 1000  tree T = a  require T.average(over = mission) <= 1
        event a = observed(failures = 2, exposure = 1e4, time = mission)"""
    assert analyze(text).requirements[0].value == approx(1 + math.expm1(-0.2) / 0.2)


def test_in_a_frequency_trials_are_on_demand_and_an_exposure_is_a_rate():
    text = """tree T = a and b  require T.frequency <= 1
        event a = observed(failures = 2, exposure = 1e4, time = 1000)
        event b = observed(trials = 50, failures = 1)"""
    assert analyze(text).requirements[0].value == approx(2e-4 * math.exp(-0.2) * 0.02)


def test_a_gate_called_upper_keeps_its_name():
    text = f"tree T = upper or a {{ event upper = 0.25 }} {PAIR} require T.upper <= 1  {UPPER}"
    gate, figure = (each.value for each in analyze(text).requirements)
    assert (gate, figure) == approx((0.25, 0.25 + 0.75 * clopper_pearson(0, 50)))


def test_the_report_names_the_records_and_the_events_outside(tmp_path):
    results = analyze(COPIES + UPPER)
    (found,) = json.loads(json.dumps(results.to_dict()))["confidence_bounds"]
    assert [each["name"] for each in found["records"]] == ["Valve.stem", "Valve.coil"]
    assert sum(each["share"] for each in found["records"]) == approx(1)
    assert found["outside"] == ["T.air"]
    assert "不在置信度的保证范围内" in results.to_html(language="zh")
    (tmp_path / "m.fdsl").write_text(COPIES + UPPER)
    assert "does not cover 1 other event: T.air" in run("check", tmp_path / "m.fdsl").out


def test_diff_sees_tests_that_leave_the_estimate_at_zero():
    old, new = (
        fdsl.loads(system("a", a=(0, n)) + "require T.upper(confidence = 0.9) <= 0.01")
        for n in (300, 200)
    )
    compared = fdsl.diff(old, new)
    assert compared.requirements[0].newly_fails
    assert "trials = 200" in compared.to_markdown()


def test_python_gives_the_bound_from_cut_sets():
    stem = assess.observed(trials=250, failures=1)
    coil = assess.observed(failures=2, exposure=1e6, time=1000)
    events = {"a": stem, "b": coil, "c": stem, "d": coil, "air": 1e-5}
    found = assess.upper([*product("ab", "cd"), ["air"]], events, confidence=0.9)
    assert found.value == approx(0.000320411, rel=1e-6)
    assert found.shares["a"] + found.shares["b"] == approx(1)
    with pytest.raises(assess.Refusal, match="`z` needs"):
        assess.upper([["a", "z"]], events, confidence=0.9)
    with pytest.raises(assess.Refusal, match="in only 1 trials"):
        assess.observed(trials=1, failures=2)


@pytest.mark.parametrize(
    "call",
    [
        "binomial(trials = 50, confidence = {})",
        "rate(failures = 1, exposure = 1e5, confidence = {})",
        "success_run(reliability = 0.9, confidence = {})",
    ],
)
def test_an_assessment_below_even_confidence_is_warned_of(call):
    for level, count in (0.1, 1), (0.5, 0):
        found = codes(analyze(f"assess A = {call.format(level)}").diagnostics)
        assert found.count("low-confidence") == count


@pytest.mark.parametrize(
    ("value", "failures", "is_warned"),
    [
        ("exponential(rate = r, time = 100)", 0, True),
        ("exponential(rate = r, time = 100)", 1, False),
        ("exponential(rate = R.upper, time = 100)", 0, False),
        ("1 - B.estimate", 0, True),
        ("B.failure_upper", 0, False),
    ],
)
def test_an_assessments_estimate_of_no_failures_is_warned_of(value, failures, is_warned):
    results = analyze(f"""
        assess R = rate(failures = {failures}, exposure = 1e6, confidence = 0.9)
        assess B = binomial(trials = 900, failures = {failures}, confidence = 0.9)
        let r = R.estimate
        tree T = pump or valve  event pump = {value}  event valve = 1e-3
        require T < 0.01""")
    assert ("zero-estimate" in codes(results.diagnostics)) == is_warned
