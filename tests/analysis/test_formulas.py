import itertools
import json
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import fdsl
from fdsl.analysis.boolean_expressions import Folding, Joined
from fdsl.analysis.structure_functions import (
    POLYNOMIAL_TERMS,
    WHOLE_OCCURRENCES,
    tree_formulas,
)
from tests.reference import MODELS
from tests.report.samples import handbook_example, product_of_sums, solved

EVENTS = "event a = 0.1 event b = 0.2 event c = 0.3 house on = true house off = false"


def formulas(text, **options):
    results = solved(text, gates=False, **options)
    return tree_formulas(results.model, results.trees["T"])


def structure(text):
    ((_, whole),) = formulas(text).equations
    return whole


def joined(sign, *operands):
    return Joined(sign, frozenset(operands))


def is_true(expression, state):
    if not isinstance(expression, Joined):
        return state.get(expression, expression)
    count = sum(is_true(each, state) for each in expression.operands)
    if expression.sign == "vote":
        return expression.counts[0] <= count <= expression.counts[1]
    every = count == len(expression.operands)
    return {"and": every, "or": count > 0, "not": not count, "xor": count % 2 == 1}[expression.sign]


def combined(parts):
    """Each is the text of a formula, with a function that says when it is true."""

    def call(words, judge):
        return lambda each: (
            words(*(text for text, _ in each)),
            lambda state: judge(*(holds(state) for _, holds in each)),
        )

    return st.one_of(
        st.tuples(parts).map(call("(not {})".format, lambda x: not x)),
        st.tuples(parts, parts).map(call("({} and {})".format, lambda x, y: x and y)),
        st.tuples(parts, parts).map(call("({} or {})".format, lambda x, y: x or y)),
        st.tuples(parts, parts).map(call("xor({}, {})".format, lambda x, y: x != y)),
        st.tuples(parts, parts, parts).map(
            call("atleast(2, {}, {}, {})".format, lambda *each: sum(each) >= 2)
        ),
    )


LEAVES = st.sampled_from(["a", "b", "c", "on", "off"]).map(lambda name: (name, lambda s: s[name]))


@given(st.recursive(LEAVES, combined, max_leaves=10))
def test_the_structure_function_has_the_trees_truth_table(formula):
    text, holds = formula
    whole = structure(f"tree T = G gate G = {text} {EVENTS}")
    for values in itertools.product([False, True], repeat=3):
        state = dict(zip("abc", values, strict=True), on=True, off=False)
        assert is_true(whole, state) == holds(state)


def test_houses_are_folded_in():
    assert structure(f"tree T = a and on or G gate G = b and off {EVENTS}") == "a"
    assert structure(f"tree T = atleast(2, on, a, b) {EVENTS}") == joined("or", "a", "b")
    assert structure(f"tree T = a or on {EVENTS}") is True


@pytest.mark.parametrize("low", range(4))
@pytest.mark.parametrize("high", range(4))
def test_a_vote_counts_its_true_operands(low, high):
    vote = Folding().between(low, high, ["a", "b", "c"])
    for values in itertools.product([False, True], repeat=3):
        assert is_true(vote, dict(zip("abc", values, strict=True))) == (low <= sum(values) <= high)


def test_a_common_cause_member_is_the_or_of_its_causes():
    text = "tree T = a and b event a = 0.1 event b = 0.1"
    text += " common_cause G = beta_factor([a, b], beta = 0.1)"
    members = (joined("or", own, "G[a,b]") for own in ("G[a]", "G[b]"))
    assert structure(text) == joined("and", *members)
    assert {*formulas(text).polynomial.products} == {("G[a]", "G[b]"), ("G[a,b]",)}


def test_the_handbooks_first_tree_is_its_formula_a1():
    results = handbook_example()
    products = tree_formulas(results.model, results.trees["T11"]).polynomial.products
    expected = {frozenset([f"T11.x{i}", f"T11.x{j}"]) for i in range(1, 5) for j in range(5, 12)}
    assert {*map(frozenset, products)} == expected
    total = sum(math.prod(results.events[name].probability for name in each) for each in products)
    assert math.isclose(total, 6.7648e-9, rel_tol=1e-12)


def test_a_long_polynomial_says_how_many_terms_it_leaves_out():
    polynomial = formulas(product_of_sums(3, 7), top=1000).polynomial
    assert len(polynomial.products) == POLYNOMIAL_TERMS
    assert polynomial.omitted == 7**3 - POLYNOMIAL_TERMS


@pytest.mark.parametrize(("each", "equations"), [(0, 1), (1, 3)])
def test_past_the_stated_size_it_is_given_gate_by_gate(each, equations):
    assert len(formulas(product_of_sums(2, WHOLE_OCCURRENCES // 2 + each)).equations) == equations


def test_a_gate_that_a_house_cuts_off_gets_no_equation():
    text = product_of_sums(3, 40).replace("and G2", "or G2 and off") + "\nhouse off = false"
    assert [gate for gate, _ in formulas(text).equations] == ["T", "G0", "G1"]


def test_gates_that_double_at_each_level_do_not_blow_up():
    levels = " ".join(f"gate G{n} = G{n + 1} and a or G{n + 1} and b" for n in range(80))
    assert len(formulas(f"tree T = G0 {levels} gate G80 = c {EVENTS}").equations) == 82


def test_a_chain_far_deeper_than_pythons_stack():
    chain = " ".join(f"gate G{n} = G{n + 1}" for n in range(3000))
    whole = structure(f"tree T = G0 {chain} gate G3000 = a and b and on {EVENTS}")
    assert whole == joined("and", "a", "b")


@pytest.mark.parametrize("file", ["iff_imply", "negated_gates"])
def test_the_connectives_of_open_psa_give_the_published_probability(file):
    cases = json.loads((MODELS / "mef" / "cases.json").read_text(encoding="utf-8"))
    case = next(each for each in cases if each["files"] == [f"cases/{file}.xml"])
    results = fdsl.analyze(fdsl.load(MODELS / "mef" / case["files"][0]))
    ((_, whole),) = tree_formulas(results.model, results.trees[case["top"]]).equations
    chances = {name: each.probability for name, each in results.events.items()}
    total = 0
    for values in itertools.product([False, True], repeat=len(chances)):
        state = dict(zip(chances, values, strict=True))
        if is_true(whole, state):
            total += math.prod(p if state[each] else 1 - p for each, p in chances.items())
    assert total == pytest.approx(case["exact"], rel=1e-6)
