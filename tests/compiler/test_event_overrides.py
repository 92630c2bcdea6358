"""`--set`, cases and Python give an event another value."""

import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, errors, run

PAIR = "tree T = a and b\nevent a = 0.1\nevent b = 0.2\n"
GROUP = """
tree Both = a and b
tree A = a
tree B = b
event a = {0}
event b = {0}
common_cause G = beta_factor([a, b], beta = 0.1{1})
"""


def exact(text, **overrides):
    trees = analyze(text, overrides=overrides).trees
    return [tree.probability.exact for tree in trees.values()]


@pytest.mark.parametrize(
    ("value", "expected"), [(True, 0.2), ("false", 0), (0.5, 0.1), ("5%", 0.01)]
)
def test_an_event_takes_a_truth_or_a_probability(value, expected):
    assert exact(PAIR, a=value) == approx([expected])


@pytest.mark.parametrize("value", ["2", "-0.1", "high", "1e-6/h"])
def test_anything_else_is_refused(value):
    assert codes(errors(PAIR, overrides={"a": value})) == ["bad-override"]


def test_a_case_may_build_on_the_value_as_written():
    cases = analyze(PAIR + "case Down { a = true }\ncase Worn { a = a * 3 }").cases
    assert [case.overrides for case in cases.values()] == [{"a": True}, {"a": approx(0.3)}]
    assert [case.trees["T"].probability.exact for case in cases.values()] == approx([0.2, 0.06])


@pytest.mark.parametrize(("value", "code"), [("3", "bad-probability"), ("0.1/h", "wrong-unit")])
def test_a_case_is_checked_as_the_event_would_be(value, code):
    assert codes(errors(PAIR + f"case C {{ a = {value} }}")) == [code]


def test_an_event_without_a_number_gets_one():
    assert exact("tree T = a and b\nevent a\nevent b = 0.2", a=0.5) == approx([0.1])


@pytest.mark.parametrize("member", ["a", "b"])
@pytest.mark.parametrize("state", [True, False])
@pytest.mark.parametrize(
    "text",
    [GROUP.format(0.1, ""), GROUP.format("exponential(rate = 0.1, time = 1)", ", split = rate")],
)
def test_a_member_leaves_its_group_and_the_other_is_as_it_was(text, member, state):
    other = exact(text)[1]
    both, *each = exact(text, **{member: state})
    assert both == approx(other * state)
    assert each == approx([int(state), other] if member == "a" else [other, int(state)])


def test_members_take_a_number_together_or_not_at_all():
    assert exact(GROUP.format(0.1, ""), a=0.2, b=0.2) == approx(exact(GROUP.format(0.2, "")))
    assert codes(errors(GROUP.format(0.1, ""), overrides={"b": 0.2})) == ["bad-common-cause"]


def test_a_member_can_rejoin_its_group():
    text = GROUP.format(0.1, "") + "case Down { a = true }"
    back = analyze(text, case="Down", overrides={"a": 0.1})
    assert back.trees["Both"].probability.exact == approx(exact(text)[0])


def test_members_without_numbers_get_them():
    text = GROUP.format(0.1, "")
    assert exact(text.replace(" = 0.1\n", "\n"), a=0.1, b=0.1) == approx(exact(text))


COPIES = "tree P = x { event x = 0.1 }\ntree T = A and B { gate A = copy(P) gate B = copy(P) }"


def test_a_copy_is_set_by_its_own_name():
    assert exact(COPIES, **{"T.A.x": True}) == approx([0.1, 0.1])
    assert codes(analyze(COPIES, overrides={"P.x": True}).diagnostics) == ["copies-not-set"]


def test_an_initiator_keeps_a_rate():
    text = (
        "tree T = d and v\nevent d = initiator(rate = 0.5)\nevent v = 0.1\nrequire T.frequency < 1"
    )
    assert codes(errors(text, overrides={"d": True})) == ["bad-override"]
    assert codes(errors(text + "\ncase C { d = 0.1 }")) == ["bad-override"]
    assert analyze(text, overrides={"v": True}).requirements[0].value == approx(0.5)
    case = analyze(text + "\ncase C { d = initiator(rate = 2) }").cases["C"]
    assert case.requirements[0].value == approx(0.2)


def test_a_handbook_event_that_is_set_leaves_no_action(tmp_path):
    example = fdsl.load("models/handbook_example.fdsl")
    event = fdsl.improve(example).trees["T11"].actions[0].action.event
    ran = run("improve", "models/handbook_example.fdsl", "--set", f"{event}=1e-3", "--format=json")
    assert event not in {each["event"] for each in ran.json["trees"]["T11"]["actions"]}
    model = tmp_path / "model.fdsl"
    text = example.sources.text("handbook_example.fdsl")
    model.write_text(f"{text}\nrequire T11 < 5e-9\ncase C {{ {event} = false }}", "utf-8")
    assert run("improve", model, "--format=json").json["plans"][0]["met"]


def test_every_face_says_what_was_set(tmp_path):
    model = tmp_path / "model.fdsl"
    (tmp_path / "events.csv").write_text("name,value\nc,0.5\n")
    extra = 'import csv("events.csv")\ntree C = c\ncase Up { b = false, c = 0.25 }'
    model.write_text(GROUP.format(0.1, "") + extra)
    assert run("build", model, "--set", "a=true", "-o", tmp_path / "out").status == 0
    ran = run("report", model, "--set", "a=true")
    assert "a = true" in ran.out and "c = 0.25" in ran.out
    assert run("report", model, "--set", "c=true", "--format=json").json["overrides"] == {"c": True}


def test_a_failed_member_is_not_taken_for_its_test_record():
    text = "let record = observed(failures = 1, trials = 100)\n" + GROUP.format("record", "")
    text += "show Both.upper(0.9) / B.upper(0.9)"
    assert analyze(text, overrides={"a": True}).shown[0].value == approx(1)


def test_a_case_may_switch_off_the_only_initiator():
    results = analyze("""tree T = demand and valve  event valve = 0.1
        event demand = initiator(rate = 2/h)  case Idle { demand = false }
        require T.frequency < 1/h""")
    assert results.requirements[0].value == approx(0.2)
    assert results.cases["Idle"].requirements[0].value == 0
    assert not results.diagnostics


def test_an_initiator_that_a_let_names_keeps_a_rate_too():
    text = "let r = initiator(rate = 0.5) event d = r event e = initiator(rate = 1) tree T = d or e"
    text += " require T.frequency < 1.2"
    assert codes(errors(text, overrides={"r": 0.9})) == ["bad-override"]
    assert codes(errors(text + " case C { r = 0.9 }")) == ["bad-override"]
    assert analyze(text, overrides={"r": 0}).requirements[0].value == approx(1)


def test_a_frequency_keeps_its_unit_when_the_only_event_with_one_is_set():
    text = "event d = initiator(rate = 1/year) event v = 0.1 tree T = d and v"
    found = analyze(text + " case Shut { d = false } require T.frequency < 0.2/year")
    assert found.requirements[0].value == approx(0.1 / 8760)
    assert found.cases["Shut"].requirements[0].value == 0
    assert not found.diagnostics
