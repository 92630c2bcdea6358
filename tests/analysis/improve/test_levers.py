"""What a figure depends on most, and the value of a `let` that just passes."""

import random
from math import exp

import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, run

SMALL = "let q = 0.1\ntree T = a and b\nevent a = q\nevent b = 0.3\n"
TESTED = """let life = 10 years
let interval = 1 year
tree T = a
event a = periodic_test(rate = 4e-6/h, interval = interval, time = life)
"""


def levers(text):
    return {each.name: each for each in fdsl.improve(fdsl.loads(text)).levers[0].levers}


def varied(text, name="q", **ends):
    return fdsl.improve(fdsl.loads(text), vary=name, **ends).vary


def test_each_input_moves_to_the_safe_side_of_its_closed_form():
    found = levers(SMALL + "require T <= 0.02")
    assert {name: each.passes_at for name, each in found.items()} == {
        "q": 0.0666,
        "a": 0.0666,
        "b": 0.2,
    }
    assert found["q"].result.value == approx(0.015)


def test_an_input_that_cannot_do_it_alone_says_so():
    found = levers("tree T = a or b\nevent a = 0.1\nevent b = 0.01\nrequire T < 0.05")
    assert [(name, each.passes_at) for name, each in found.items()] == [("a", 0.0404), ("b", None)]


def test_the_worst_case_decides_and_a_broken_requirement_is_named():
    found = levers(SMALL + 'require T <= 0.04\nrequire "Floor" q >= 0.05\ncase C { b = true }')
    assert (found["q"].passes_at, found["q"].breaks) == (0.04, ("Floor",))
    assert "b" not in found


def test_a_reliability_near_one_moves_up():
    found = levers("let r = 0.999\ntree T = a\nevent a = 1 - r\nrequire 1 - T >= 0.99995")
    assert found["r"].passes_at == 0.99995


def test_an_average_is_followed_where_the_instant_tells_nothing():
    text = TESTED + "require T.average(over = life) < 0.01"
    found = levers(text)
    assert found["a"].kind == "rate"
    assert found["a"].passes_at == approx(2 * 0.01 / 8760, rel=0.01)
    assert analyze(text.replace("4e-6", repr(found["a"].passes_at))).passes


def test_a_frequency_moves_with_its_initiator():
    text = "tree T = d and v\nevent d = initiator(rate = 0.3/year)\nevent v = 0.1\n"
    assert levers(text + "require T.frequency <= 0.01/year")["d"].passes_at == 0.1


def test_members_and_copies_move_together():
    text = "tree P = x { event x = 0.01 }\ntree T = atleast(2, copy(P, 2))\n"
    text += "common_cause G = beta_factor(copies(P.x), beta = 0.1)\nrequire T < 2e-4"
    (lever,) = levers(text).values()
    assert analyze(text.replace("0.01", repr(lever.passes_at))).passes
    assert not analyze(text.replace("0.01", repr(lever.passes_at * 1.01))).passes


def test_an_event_that_is_set_stays_set(tmp_path):
    (model := tmp_path / "model.fdsl").write_text(SMALL + "require T < 0.05")
    (found,) = run("improve", model, "--set", "b=true", "--format=json").json["levers"]
    assert {each["name"]: each["passes_at"] for each in found["inputs"]} == {
        "q": 0.0499,
        "a": 0.0499,
    }


def test_a_tree_without_a_requirement_is_ranked_too():
    assert list(levers("tree T = a or b\nevent a = 0.01\nevent b = 0.1")) == ["b", "a"]


def test_handbook_actions_go_by_the_required_figure():
    example = fdsl.load("models/handbook_example.fdsl")
    text = example.sources.text("handbook_example.fdsl") + "\nlet life = 1000\n"
    text += (
        "tree H = T11 and demand\nevent demand = initiator(rate = 2)\nrequire H.frequency < 1e-8"
    )
    found = fdsl.improve(fdsl.loads(text))
    tree, enabler = found.trees["H"], found.trees["T11"]
    assert tree.figure == "frequency"
    assert [each.value for each in tree.actions] == approx([2 * x.exact for x in enabler.actions])
    assert [(plan.met, plan.proven, len(plan.actions)) for plan in found.plans] == [(True, True, 1)]


@pytest.mark.parametrize(("sign", "expected"), [("<=", 0.2), ("<", 0.199)])
def test_the_value_that_just_holds(sign, expected):
    found = varied(SMALL + f"require T {sign} 0.06")
    assert (found.value, found.monotone) == (expected, True)


def test_the_longest_interval_holds_in_every_case():
    text = (
        TESTED + "require T.average(over = life) < 0.01\ncase Late { interval = interval * 1.25 }"
    )
    found = varied(text, "interval")
    assert found.value == approx(2 * 0.01 / 4e-6 / 1.25, rel=0.03)
    assert analyze(text, overrides={"interval": f"{found.amount} years"}).passes
    assert not analyze(text, overrides={"interval": f"{found.amount + 0.001} years"}).passes


def test_a_narrow_range_between_two_requirements_is_found():
    (passing,) = varied(SMALL + "require T <= 0.156\nrequire T >= 0.153").ranges
    assert (passing.low, passing.high) == (0.51, 0.52)


def test_a_figure_that_falls_and_rises_is_called_so():
    found = varied("let q = 0.5\ntree T = a\nevent a = q / 10 + 1e-4 / q\nrequire T <= 0.007")
    assert not found.monotone
    assert [(each.low, each.high) for each in found.ranges] == [(0.02, 0.05)]
    assert found.value == 0.05


def test_no_value_passes_and_every_value_passes():
    never = varied(SMALL + "require T < 0.01\ncase C { q = 0.5 }")
    assert (never.value, never.ranges) == (None, ())
    always = varied(SMALL + "require T < 0.5")
    assert (always.value, len(always.ranges), always.searched[1]) == (None, 1, 1)


def test_a_count_takes_whole_numbers():
    text = "let q = 2\ntree P = x { event x = 0.1 }\ntree T = atleast(q, copy(P, 6))\n"
    assert varied(text + "require T < 2e-3").value == 4


def test_an_uncertain_value_keeps_its_spread():
    text = SMALL.replace("0.1", "lognormal(mean = 1e-3, error_factor = 3)") + "require T.p95 < 3e-4"
    assert varied(text).value == approx(1e-3 / 2.4, rel=0.05)


def test_a_range_may_be_given_and_the_text_says_what_was_found(tmp_path):
    (model := tmp_path / "model.fdsl").write_text(SMALL.replace("0.1", "0") + "require T <= 0.06")
    assert run("improve", model, "--vary", "q").status == 2
    ran = run("improve", model, "--vary", "q", "--from", "0", "--to", "1")
    assert "just holds at `q` = 0.2." in ran.out and "0.2 or less" in ran.out


@pytest.mark.parametrize("seed", range(10))
def test_whatever_is_reported_passes_in_a_run_of_its_own(seed):
    chance = random.Random(seed)
    terms = ["q", "q ^ 2", "1 - q", "0.05", "mod(7 * q, 0.5)", "q / 3"]
    text = f"let q = 0.1\ntree T = a {chance.choice(['and', 'or'])} b or c and not a\n"
    text += "".join(f"event {name} = {chance.choice(terms)}\n" for name in "abc")
    text += f"case C {{ q = q / 2 }}\nrequire T < {chance.uniform(0.01, 0.3)}"
    model = fdsl.loads(text)
    ranges = fdsl.improve(model, vary="q").vary.ranges
    values = [end for each in ranges for end in (each.low, each.high)]
    ranked = [each for found in fdsl.improve(model).levers for each in found.levers]
    values += [x.passes_at for x in ranked if x.name == "q" and x.passes_at]
    assert all(fdsl.analyze(model, {"q": value}).passes for value in values)
    scanned = [fdsl.analyze(model, {"q": value}).passes for value in (1e-4, 0.01, 0.3, 0.9)]
    assert bool(ranges) >= any(scanned)


def test_the_trials_that_a_confidence_bound_needs():
    text = "let n = 10\ntree T = a\nevent a = observed(trials = n, failures = 0)\n"
    text += "require T.upper(0.9) < 0.1"
    assert levers(text)["n"].passes_at == varied(text, "n").value == 22  # 0.9 ** 22 < 0.1


def test_an_event_tree_sequence_is_followed():
    text = fdsl.load("models/gas_leak.fdsl").sources.text("gas_leak.fdsl")
    found = levers(text + "\nrequire Leak.Fire.frequency < 5e-4/year")
    assert found["leak"].passes_at == 9.77e-3  # 0.02 × 5e-4 / 1.022796e-3, rounded down


SPARE = """let life = 1000
let q = 1e-4
tree T = spare(main, standby)
event main = exponential(rate = q, time = life)
event standby = exponential(rate = q, time = life, dormancy = 0)
"""


def test_a_dynamic_tree_is_followed():
    text = SPARE + "require T.mttf(over = life) >= 3e4"  # Its mean life is 2 / q.
    assert levers(text)["q"].passes_at == varied(text).value == 6.66e-5
    assert analyze(text, overrides={"main": True}).requirements[0].value == approx(1e4)


def test_a_dynamic_tree_gets_handbook_actions_and_a_plan():
    text = SPARE.replace("standby)", "standby) and x")
    text += "event x = elastic.force(phase = before_arming)\n"
    static = fdsl.improve(fdsl.loads(text + "tree X = x")).trees["X"]
    both = 1 - exp(-0.1) * 1.1
    found = fdsl.improve(fdsl.loads(text + f"require T < {0.99 * both * static.exact}"))
    expected = [both * each.exact for each in static.actions]
    assert [each.exact for each in found.trees["T"].actions] == approx(expected)
    assert (found.plans[0].met, len(found.plans[0].actions)) == (True, 1)
