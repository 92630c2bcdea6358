"""Small numbers beside large ones, against closed forms."""

from math import comb, expm1, log1p

import pytest

from fdsl.engine import Chances, Logic, solve
from fdsl.engine.bdd import race
from fdsl.engine.bdd.variable_orders import candidate_orders
from tests.engine.trees import KERNELS, chances

pytestmark = pytest.mark.parametrize("kernel", KERNELS)


def close(expected):
    return pytest.approx(expected, rel=1e-12, abs=0)


def variables(count):
    logic = Logic()
    return logic, [logic.variable(i) for i in range(count)]


def test_the_top_without_its_dominant_event_keeps_its_digits(kernel):
    logic, (a, b, c) = variables(3)
    top = solve(logic, logic.any_of([a, logic.all_of([b, c])]), kernel)
    found = top.conditionals(chances([0.5, 1e-100, 1e-90]))
    assert found[0].given_false == close(1e-190)
    assert found[1].birnbaum == close(0.5e-90)


def test_birnbaum_keeps_its_digits_when_the_top_is_all_but_certain(kernel):
    logic, events = variables(3)
    top = solve(logic, logic.at_least(2, events), kernel)
    found = top.conditionals(Chances([1.0] * 3, [1e-30] * 3))
    assert [each.birnbaum for each in found.values()] == [close(2e-30)] * 3


@pytest.mark.parametrize("voters", [10, 180])
@pytest.mark.parametrize("rare", [1e-3, 1e-9, 1e-15, 1e-60])
def test_birnbaum_keeps_its_digits_under_a_dominant_vote(kernel, voters, rare, monkeypatch):
    """Event 0 matters only if the rare voter occurs and the vote is lost all the same."""
    # With event 0 on top of the diagram, its importance is a difference of near equals.
    monkeypatch.setattr(race, "candidate_orders", lambda *given: iter([in_index_order(*given)]))
    logic, (event, *others, rare_voter) = variables(voters + 2)
    k = voters * 3 // 10
    vote = logic.at_least(k, [*others, rare_voter])
    top = solve(logic, logic.any_of([vote, logic.all_of([event, rare_voter])]), kernel)
    lost = sum(comb(voters, j) * 0.3**j * 0.7 ** (voters - j) for j in range(k - 1))
    found = top.conditionals(chances([0.3] * (voters + 1) + [rare]))
    assert found[0].birnbaum == pytest.approx(rare * lost, rel=1e-11, abs=0)


def in_index_order(graph, module):
    return sorted(next(candidate_orders(graph, module)))


@pytest.mark.parametrize("p", [1e-9, 1e-3, 0.03, 0.2, 0.999999])
def test_mcub_of_a_vote_is_that_of_equal_independent_sets(kernel, p):
    logic, events = variables(30)
    family = solve(logic, logic.at_least(2, events), kernel).cut_sets
    assert family.mcub([p] * 30) == close(-expm1(comb(30, 2) * log1p(-p * p)))


def test_a_product_that_rounds_below_the_cutoff_still_passes_it(kernel):
    logic, events = variables(2)
    family = solve(logic, logic.all_of(events), kernel).cut_sets
    assert 0.1 * 0.7 < 0.07
    assert list(family.sets([0.1, 0.7], cutoff=0.07)) == [(0, 1)]
    assert list(family.sets([1e-2, 1e-4], cutoff=1e-6)) == [(0, 1)]
    assert list(family.sets([1e-2, 0.999999999999e-4], cutoff=1e-6)) == []
