"""Random models, from their text to their figures, against their truth tables."""

import math
from itertools import product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

import fdsl
from fdsl.analysis.options import Options
from fdsl.analysis.run import analyse
from fdsl.analysis.solver import Solver
from fdsl.analysis.workspace import Workspace
from tests.helpers import cut_sets

NAMES = "abcdef"
STATES = [
    frozenset(n for n, on in zip(NAMES, bits, strict=True) if on)
    for bits in product((0, 1), repeat=6)
]
MONOTONE = {
    "({} and {})": lambda a, b: a and b,
    "({} or {})": lambda a, b: a or b,
    "({} or {} or {})": lambda a, b, c: a or b or c,
    "inhibit({}, {})": lambda a, b: a and b,
    "atleast(2, {}, {}, {})": lambda *x: sum(x) >= 2,
    "atleast(3, {}, {}, {}, {})": lambda *x: sum(x) >= 3,
}
NEGATING = {
    "(not {})": lambda a: not a,
    "xor({}, {})": lambda a, b: a != b,
    "xor({}, {}, {})": lambda *x: sum(x) % 2 == 1,
    "nand({}, {})": lambda a, b: not (a and b),
    "nor({}, {})": lambda a, b: not (a or b),
    "iff({}, {})": lambda a, b: a == b,
    "imply({}, {})": lambda a, b: not a or b,
    "cardinality(1, 2, {}, {}, {})": lambda *x: 1 <= sum(x) <= 2,
}


@st.composite
def models(draw, forms):
    """The text, the states that make each gate true, and the chances. `f` is a condition."""
    true_in = {name: {state for state in STATES if name in state} for name in NAMES}
    true_in |= {"on": set(STATES), "off": set()}
    p = {name: draw(st.sampled_from([1e-6, 0.01, 0.3, 0.9])) for name in NAMES}
    lines = [f"{'condition' if name == 'f' else 'event'} {name} = {p[name]}" for name in NAMES]
    for index in range(draw(st.integers(1, 7))):
        form = draw(st.sampled_from(sorted(forms)))
        used = [draw(st.sampled_from([*reversed(true_in)])) for _ in range(form.count("{}"))]
        true_in[f"G{index}"] = {s for s in STATES if forms[form](*(s in true_in[n] for n in used))}
        lines.append(f"gate G{index} = {form.format(*used)}")
    true_in["T"] = true_in[f"G{index}"]
    return "\n".join([*lines, f"tree T = G{index} house on = true house off = false"]), true_in, p


def chance(states, p):
    return math.fsum(math.prod(p[n] if n in state else 1 - p[n] for n in NAMES) for state in states)


def minimal(sets):
    return {tuple(sorted(each)) for each in sets if not any(other < each for other in sets)}


def closely(value):
    return approx(value, rel=1e-9, abs=1e-15)


@pytest.mark.parametrize("kernel", ["python", "numba"])
@given(models(MONOTONE | NEGATING) | models(MONOTONE))
def test_every_figure_agrees_with_the_truth_table(kernel, model):
    text, true_in, p = model
    results = analyse(fdsl.loads(text), Options(gates=True), Workspace(kernel))
    top, states = results.trees["T"], true_in["T"]
    exact, sets = chance(states, p), minimal(states)
    terms = {each: math.prod(p[name] for name in each) for each in sets}
    orders = [len(set(each) - {"f"}) for each in sets]
    assert cut_sets(top) == sets
    assert top.cut_sets.by_order == {order: orders.count(order) for order in orders}
    assert {each.events for each in top.cut_sets.single_points} == {
        s for s in sets if len(set(s) - {"f"}) < 2
    }
    assert top.probability.exact == closely(exact)
    assert top.probability.first_term == closely(sum(terms.values()))
    assert top.probability.mcub == closely(1 - math.prod(1 - term for term in terms.values()))
    assert results.gates == {name: closely(chance(true_in[name], p)) for name in results.gates}
    for name, found in top.importance.items():
        certain, impossible = chance(states, p | {name: 1}), chance(states, p | {name: 0})
        swings = sum((s | {name} in states) - (s in states) for s in STATES if name not in s)
        assert found.birnbaum == closely(certain - impossible)
        assert found.structural == closely(swings / 32)
        if exact:
            holding = sum(term for each, term in terms.items() if name in each)
            assert found.criticality == approx((exact - impossible) / exact, abs=1e-9)
            assert found.diagnosis == closely(p[name] * certain / exact)
            assert found.raw == closely(certain / exact)
            assert found.rrw == closely(exact / impossible if impossible else math.inf)
            assert found.fussell_vesely == closely(holding / sum(terms.values()))
        else:
            assert found.criticality is found.rrw is None


@given(models(MONOTONE | NEGATING))
def test_path_sets_agree_with_the_truth_table(model):
    text, true_in, _ = model
    solver = Solver(fdsl.loads(text))
    found = solver.solution("T").path_sets.sets(solver.chances.false)
    working = [frozenset(NAMES) - state for state in STATES if state not in true_in["T"]]
    assert {tuple(solver.names[i] for i in each) for each in found} == minimal(working)


@given(models(MONOTONE))
def test_cut_sets_are_sympys_minimal_form(model):
    text, true_in, _ = model
    rows = [[int(name in state) for name in NAMES] for state in true_in["T"]]
    expected = sympy.SOPform(sympy.symbols(list(NAMES)), rows)
    sets = cut_sets(fdsl.analyze(fdsl.loads(text)).trees["T"])
    assert sympy.Or(*(sympy.And(*map(sympy.Symbol, each)) for each in sets)) == expected


@given(models(MONOTONE | NEGATING), st.sampled_from([1e-12, 1e-3, 0.2]))
def test_under_a_cutoff_the_bounds_hold_and_nothing_else_is_claimed(model, cutoff):
    text, true_in, p = model
    top = fdsl.analyze(fdsl.loads(text), cutoff=cutoff).to_dict()["trees"]["T"]
    bounds, exact = top["probability"].pop("bounds"), chance(true_in["T"], p)
    assert bounds["lower"] * (1 - 1e-12) <= exact <= bounds["upper"] * (1 + 1e-12)
    assert set(top["probability"].values()) == {None}
    assert (top["cut_sets"]["complete"], top["cut_sets"]["count"]) == (False, None)
    assert {tuple(each["events"]) for each in top["cut_sets"]["listed"]} <= minimal(true_in["T"])
