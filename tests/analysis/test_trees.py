import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, cut_sets, solve
from tests.reference import MODELS


def test_a_failure_behind_a_condition_is_still_a_single_point_failure():
    top = solve("tree T = inhibit(a, c) or b and d condition c = 0.2", a=0.1, b=0.1, d=0.1)
    assert [each.events for each in top.cut_sets.single_points] == [("a", "c")]
    assert top.cut_sets.by_order == {1: 1, 2: 1}


def test_a_normal_event_is_shown_but_not_counted():
    top = solve("tree T = n or m and a normal n normal m", a=0.1)
    assert (cut_sets(top), top.cut_sets.by_order) == ({("n",), ("a", "m")}, {0: 1, 1: 1})


def test_a_negated_house_leaves_a_tree_coherent():
    top = solve("tree T = a and not h house h = false", a=0.1)
    assert (top.coherent, cut_sets(top)) == (True, {("a",)})


def test_cut_sets_are_listed_by_probability_and_then_by_name():
    top = solve("tree T = z and y or c and d or m", z=0.1, y=0.3, c=0.05, d=0.6, m=0.5)
    assert [each.events for each in top.cut_sets.listed] == [("m",), ("c", "d"), ("y", "z")]


def test_top_limits_what_is_listed_and_never_what_is_summed():
    top = analyze("tree T = a or b event a = 0.01 event b = 0.02", top=1).trees["T"]
    assert (cut_sets(top), top.cut_sets.count) == ({("b",)}, 2)
    assert top.cut_sets.listed[0].share == approx(2 / 3)


def test_a_first_term_far_above_the_exact_value_gets_a_warning():
    results = analyze("tree T = a or b event a = 0.7 event b = 0.7")
    assert results.trees["T"].probability.first_term == 1.4
    assert codes(results.diagnostics) == ["first-term-high"]


@pytest.mark.parametrize(
    ("count", "last", "expected"),
    [
        (30, "z event z = 0.5", []),
        (31, "z event z = 0.5", ["underflow"]),
        (40, "z event z = 0.5", ["underflow"]),
        (40, "not z event z = 0.5", ["underflow"]),
        (40, "z event z = 0", []),
        (40, "not z event z = 1", []),
        (40, "not e0", []),
    ],
)
def test_a_probability_too_small_to_compute_is_told_from_an_impossible_one(count, last, expected):
    events = " ".join(f"event e{i} = 1e-10" for i in range(count))
    inputs = " and ".join(f"e{i}" for i in range(count))
    assert codes(analyze(f"{events} tree T = {inputs} and {last}").diagnostics) == expected


def test_the_complement_of_a_near_certain_event_keeps_its_digits():
    top = solve("tree T = not a", a="exponential(rate = 1, time = 50)")
    assert top.probability.exact == approx(1.9287498479639178e-22, rel=1e-12, abs=0)


def test_the_inputs_of_an_and_are_shown_to_share_an_event_or_none():
    text = """tree T = Pumps or c and d gate Pumps = L and R
        gate L = a or mains gate R = b or mains"""
    found = solve(text, a=0.1, b=0.1, c=0.1, d=0.1, mains=0.1).dependences
    assert {each.inputs: each.shared for each in found} == {("L", "R"): ("mains",), ("c", "d"): ()}


def test_members_of_a_group_share_its_common_event():
    text = "tree T = atleast(2, a, b, c) common_cause G = beta_factor([a, b], beta = 0.1)"
    [vote] = solve(text, a=0.1, b=0.1, c=0.1).dependences
    assert vote.shared == ("G[a,b]",)


def test_a_handbook_category_has_the_importance_of_its_events_together():
    human = "human.misassembly(phase = functioning, P1 = 2e-5)"
    top = solve("tree T = a and b or c", a=human, b=human, c=6e-10)
    assert top.categories["human"].fussell_vesely == approx(0.4)


def test_a_transfer_is_shaded_by_what_goes_with_it():
    results = fdsl.analyze(fdsl.load(MODELS / "handbook_example.fdsl"), gates=True)
    shares = results.trees["T21"].shares
    assert shares["T11.B11"] == approx(6.04 / 7.24, rel=1e-3)
    assert shares["T11"] == approx(0, abs=1e-12)


def test_the_registers_list_what_a_board_will_ask_about():
    registers = analyze("""tree T = a or b or c or n normal n
        let q = 0.01 undeveloped a = q because "a guess" event b = 0.01
        event c = fit.clearance(phase = functioning, P1 = 1e-3) because "x" """).registers
    assert vars(registers) == {
        "undeveloped": ("a",),
        "unexplained": ("q", "b"),
        "assumed": ("c",),
        "outside_handbook": ("c",),
        "in_no_tree": (),
    }


@pytest.mark.parametrize("shape", ["wide", "deep"])
def test_ten_thousand_inputs_or_gates(shape):
    size = 10_000
    events = "".join(f"event e{i} = 1e-6\n" for i in range(size))
    if shape == "wide":
        logic = "tree T = " + " or ".join(f"e{i}" for i in range(size))
    else:
        gates = "".join(f"gate g{i} = e{i} or g{i + 1}\n" for i in range(size))
        logic = f"tree T = g0\n{gates}gate g{size} = false"
    top = analyze(events + logic, gates=True).trees["T"]
    assert top.probability.exact == approx(1 - (1 - 1e-6) ** size)
    assert top.cut_sets.count == size
