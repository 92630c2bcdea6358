from math import comb

import pytest
from pytest import approx

import fdsl
from tests.helpers import analyze, codes, cut_sets, errors

THREE = "tree T = a and b and c event a = 0.01 event b = 0.01 event c = 0.01\n"


def probabilities(group):
    events = fdsl.loads(f"{THREE}common_cause G = {group}").events
    return [events[name].probability for name in ("G[a]", "G[a,b]", "G[a,b,c]")]


def test_a_beta_factor_replaces_its_members_by_single_failures():
    results = analyze(
        "tree T = a and b { event a = 0.01 event b = 0.01"
        " common_cause G = beta_factor([a, b], beta = 0.1) }"
    )
    top = results.trees["T"]
    assert set(results.events) == set(top.importance) == {"T.G[a]", "T.G[b]", "T.G[a,b]"}
    assert cut_sets(top) == {("T.G[a,b]",), ("T.G[a]", "T.G[b]")}
    assert top.cut_sets.by_order == {1: 1, 2: 1}
    assert top.probability.exact == approx(0.001 + 0.999 * 0.009**2)
    assert top.groups["T.G"].fussell_vesely == approx(0.001 / (0.001 + 0.009**2))
    assert top.groups["T.G"].rrw == approx(top.probability.exact / 0.009**2)


def test_multiple_greek_letters():
    expected = [0.9 * 0.01, 0.1 * 0.7 * 0.01 / 2, 0.1 * 0.3 * 0.01]
    assert probabilities("mgl([a, b, c], factors = [0.1, 0.3])") == approx(expected)


def test_alpha_factors():
    total = 0.9 + 2 * 0.07 + 3 * 0.03
    expected = [0.9 * 0.01 / total, 0.07 * 0.01 / total, 3 * 0.03 * 0.01 / total]
    assert probabilities("alpha_factor([a, b, c], factors = [0.9, 0.07, 0.03])") == approx(expected)


def test_phi_factors():
    group = "phi_factor([a, b, c], factors = [0.9, 0.07, 0.03])"
    assert probabilities(group) == approx([0.009, 0.0007, 0.0003])


@pytest.mark.parametrize(
    "model",
    ["mgl([a, b, c], factors = [0.2, 0.6])", "alpha_factor([a, b, c], factors = [0.5, 0.3, 0.2])"],
)
def test_the_events_of_a_member_add_up_to_its_probability(model):
    shares = [comb(2, k) * each for k, each in enumerate(probabilities(model))]
    assert sum(shares) == approx(0.01)


@pytest.mark.parametrize(
    "group",
    [
        "beta_factor([a], beta = 0.1)",
        "beta_factor([a, a], beta = 0.1)",
        "beta_factor([a, b], beta = 1.1)",
        "beta_factor([a, d], beta = 0.1) event d = 0.02",
        "mgl([a, b, c], factors = [0.1])",
        "phi_factor([a, b], factors = [0.5, 0.4])",
        "beta_factor([a, b], beta = 0.1) common_cause H = beta_factor([b, c], beta = 0.1)",
    ],
)
def test_a_group_that_cannot_be_is_refused(group):
    assert codes(errors(f"{THREE}common_cause G = {group}")) == ["bad-common-cause"]


def test_a_group_past_the_limit_is_refused_before_its_events_are_made():
    names = [f"e{i}" for i in range(40)]
    events = "".join(f"event {name} = 0.1\n" for name in names)
    group = f"common_cause G = mgl([{', '.join(names)}], factors = [{'0.1, ' * 39}])"
    assert codes(errors(events + group)) == ["limit"]


def test_the_handbook_range_reaches_through_a_group():
    member = "= human.misassembly(phase = functioning, P1 = 2e-5)"
    text = f"tree T = a and b event a {member} event b {member}"
    top = analyze(f"{text} common_cause G = beta_factor([a, b], beta = 1)").trees["T"]
    assert (top.range.low, top.range.high) == approx((1e-5, 9e-5))
    assert top.categories["human"].criticality == 1


@pytest.mark.parametrize(
    ("first", "warned"),
    [
        ("1e-3", True),
        ("lognormal(mean = 1e-3, error_factor = 3)", True),
        ("q", False),
        ("lognormal(error_factor = 10, mean = 1e-3)", False),
    ],
)
def test_members_that_are_not_equally_uncertain_get_a_warning(first, warned):
    model = fdsl.loads(f"""let q = lognormal(mean = 1e-3, error_factor = 10) tree T = a and b
        event a = {first} event b = q common_cause G = beta_factor([a, b], beta = 0.1)""")
    assert codes(model.diagnostics) == ["unlike-members"] * warned
