"""Tables, copies and cases."""

from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fdsl
from fdsl.analysis import workspace as encoding
from tests.helpers import analyze, codes, cut_sets, errors, run

CHANCES = st.integers(1, 99).map(lambda n: n / 100)
CHANNELS = st.recursive(
    st.sampled_from(["{p}x", "{p}y", "{p}on", "shared", "spare"]),
    lambda inner: st.one_of(
        st.builds("({} {} {})".format, inner, st.sampled_from(["and", "or"]), inner),
        st.builds("atleast(2, {}, {}, {})".format, inner, inner, inner),
        st.builds("(not {})".format, inner),
    ),
    max_leaves=7,
)


def figures(tree):
    def plain(name):
        return name.replace("Top.", "").replace(".", "_")

    birnbaum = {plain(name): each.birnbaum for name, each in tree.importance.items()}
    sets = {frozenset(map(plain, each.events)) for each in tree.cut_sets.listed}
    return {"exact": tree.probability.exact, **birnbaum}, sets


@given(CHANNELS, st.tuples(*[CHANCES] * 5), st.integers(1, 3))
def test_tables_copies_and_cases_equal_the_model_written_out(tmp_path_factory, logic, chances, k):
    q, other_q, y, shared, beta = chances
    folder = tmp_path_factory.mktemp("project")
    (folder / "t.csv").write_text(f"Value;Name\n{shared};shared\nq / 2;spare\n", "utf-8")
    short = f"""import csv("t.csv") let q = {q}
        tree Channel = {logic.format(p="")} {{ event x = q event y = {y} house on = true }}
        tree Top = atleast({k}, A, B, C) {{
          gate A = copy(Channel) gate B = copy(Channel) gate C = copy(Channel)
          common_cause G = beta_factor([A.x, B.x, C.x], beta = {beta})
        }}
        case Other {{ q = {other_q}, Top.B.on = false }}"""

    def by_hand(q, b_on):
        channels = "".join(
            f"gate {c} = {logic.format(p=f'{c}_')} event {c}_x = {q} event {c}_y = {y}\n"
            f"house {c}_on = {b_on if c == 'B' else 'true'}\n"
            for c in "ABC"
        )
        return f"""tree Top = atleast({k}, A, B, C) {channels}
            event shared = {shared} event spare = {q / 2}
            common_cause G = beta_factor([A_x, B_x, C_x], beta = {beta})"""

    results = fdsl.analyze(fdsl.loads(short, folder=folder), top=10_000)
    for found, text in (
        (results, by_hand(q, "true")),
        (results.cases["Other"], by_hand(other_q, "false")),
    ):
        numbers, sets = figures(found.trees["Top"])
        expected_numbers, expected_sets = figures(analyze(text, top=10_000).trees["Top"])
        assert numbers == approx(expected_numbers, abs=1e-13)
        assert sets == expected_sets


def test_a_copy_of_a_copy_is_new_hardware_but_outer_names_stay_shared():
    results = analyze("""
        event supply = 0.01
        tree Part = x or supply { event x = 0.1 }
        tree Pair = L and R { gate L = copy(Part) gate R = copy(Part) }
        tree Both = A and B gate A = copy(Pair) gate B = copy(Pair)""")
    assert cut_sets(results.trees["Both"]) == {("supply",), ("A.L.x", "A.R.x", "B.L.x", "B.R.x")}


def test_a_group_inside_a_copied_tree_is_made_anew():
    results = analyze("""
        tree T = a and b {
          event a = 0.1 event b = 0.1 common_cause G = beta_factor([a, b], beta = 1)
        }
        tree U = A and B gate A = copy(T) gate B = copy(T)""")
    assert results.trees["U"].probability.exact == approx(0.01)


def test_copies_that_would_explode_are_refused():
    levels = "".join(
        f"tree T{i + 1} = A or B {{ gate A = copy(T{i}) gate B = copy(T{i}) }}\n" for i in range(60)
    )
    assert codes(errors(f"tree T0 = x {{ event x = 0.1 }}\n{levels}")) == ["limit"]


CASES = """let q = 1e-3 let p = 2 * q let k = 2
    tree T = atleast(k, a, b) or open { event a = p event b = 0.1 house open = false }
    require T <= 1e-3
    case Halved { q = q / 2 }
    case Either "One is enough" { k = 1 }
"""


def test_a_case_flows_through_the_lets_and_the_votes():
    cases = analyze(CASES).cases
    assert cases["Halved"].overrides == {"q": 5e-4}
    assert cases["Halved"].trees["T"].probability.exact == approx(1e-4)
    assert cases["Either"].trees["T"].probability.exact == approx(0.1 + 0.9 * 2e-3)


def test_a_requirement_that_fails_in_one_case_fails_the_run_and_names_it(tmp_path):
    (tmp_path / "m.fdsl").write_text(CASES, "utf-8")
    ran = run("check", tmp_path / "m.fdsl")
    assert ran.status == 1
    assert [line for line in ran.out.splitlines() if "FAIL" in line and "Either" in line]
    assert "in case `Either`" in run("check", tmp_path / "m.fdsl", "--format", "github").out
    assert run("check", tmp_path / "m.fdsl", "--case", "Halved").status == 0


def test_cases_apply_on_top_of_overrides_but_not_when_one_is_taken_alone():
    assert analyze(CASES, overrides={"q": 0.01}).cases["Halved"].overrides == {"q": 0.005}
    alone = analyze(CASES, overrides={"q": 0.01}, case="Halved")
    assert (alone.overrides, alone.cases) == ({"q": 0.01}, {})


def test_a_mistake_that_only_a_case_makes_names_the_case():
    [fault] = errors(f"{CASES} case Wild {{ q = 0.9 }}")
    assert (fault.code, "`Wild`" in fault.message) == ("bad-probability", True)


def test_a_case_cannot_make_a_circle():
    assert codes(errors(f"{CASES} case Round {{ q = p }}")) == ["cycle"]


def test_cases_and_sweeps_that_change_only_numbers_share_one_diagram():
    cases = "".join(f"case C{i} {{ q = {i}e-3 }}" for i in range(1, 11))
    model = fdsl.loads(f"let q = 0.1 tree T = a or b event a = q event b = q {cases}")
    with patch.object(encoding, "solve", wraps=encoding.solve) as solve:
        for q in (0.1, 0.2):
            assert fdsl.analyze(model, {"q": q}).trees["T"].probability.first_term == 2 * q
    assert solve.call_count == 1


@pytest.mark.parametrize(
    "overrides",
    [
        {"qq": 1},
        {"q": "many"},
        {"q": True},
        {"q": float("nan")},
        {"T.open": 0.5},
        {"T.a": 1.1},
        {"T": 0.1},
        {"open": True},
    ],
)
def test_a_wrong_override_is_refused(overrides):
    assert codes(errors(CASES, overrides=overrides)) == ["bad-override"]


def test_a_case_taken_alone_is_not_refused_for_another_cases_sake(tmp_path):
    text = "let q = 0.1 let k = 1 tree T = a event a = q * k case A { k = 5 } case B { k = 0.2 }"
    (tmp_path / "m.fdsl").write_text(text, "utf-8")
    ran = run("report", tmp_path / "m.fdsl", "--case", "B", "--set", "q=2", "--format", "json")
    assert ran.json["trees"]["T"]["probability"]["exact"] == approx(0.4)


def test_a_copy_that_makes_no_new_hardware_gets_a_warning():
    text = "event a = 0.1 tree C = G { gate G = a } tree T = C and A gate A = copy(C)"
    assert codes(analyze(text).diagnostics) == ["empty-copy"]


def test_setting_a_house_but_none_of_its_copies_gets_a_warning():
    text = "tree C = a and on { event a = 0.1 house on = false } tree T = copy(C)"
    assert codes(analyze(f"{text} case X {{ C.on = true }}").diagnostics) == ["copies-not-set"]
    assert codes(analyze(f"{text} case X {{ T.on = true }}").diagnostics) == []


def test_a_count_may_carry_rounding_noise():
    text = "assess R = success_run(trials = 1.1 * 100, confidence = 0.9)"
    assert analyze(text).assessments["R"].trials == 110
