"""Trees far too deep, wide or prolific for a truth table, against closed forms."""

from itertools import islice
from math import comb, expm1, log1p

import numpy as np
import pytest
from pytest import approx

from fdsl.base import monitor
from fdsl.engine import Logic, cut_set_changes, node_probabilities, solve
from tests.engine.trees import KERNELS, chances

N = 10_000


def variables(count):
    logic = Logic()
    return logic, [logic.variable(i) for i in range(count)]


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_gate_of_ten_thousand_inputs(kernel):
    logic, events = variables(N)
    p = [1e-9 * (i + 1) for i in range(N)]
    top = solve(logic, logic.any_of(events), kernel)
    none = sum(log1p(-each) for each in p)
    assert top.probability(chances(p)) == approx(-expm1(none), rel=1e-11)
    assert top.conditionals(chances(p))[0].given_false == approx(-expm1(none - log1p(-p[0])))
    assert top.cut_sets.by_order() == {1: N}
    assert top.cut_sets.mcub(p) == approx(-expm1(none), rel=1e-11)
    assert [each for _, each in top.cut_sets.most_probable(p, 2)] == [(N - 1,), (N - 2,)]
    assert list(top.path_sets.sets(p)) == [tuple(range(N))]


@pytest.mark.parametrize("kernel", KERNELS)
def test_a_chain_of_ten_thousand_alternating_gates(kernel):
    logic, events = variables(N + 1)
    gates, expected = [events[0]], [0.3]
    for i, event in enumerate(events[1:]):
        gates.append((logic.any_of if i % 2 else logic.all_of)([gates[-1], event]))
        expected.append(0.3 + 0.7 * expected[-1] if i % 2 else 0.3 * expected[-1])
    p = [0.3] * (N + 1)
    assert node_probabilities(logic, gates, chances(p), kernel) == approx(expected, rel=1e-12)
    top = solve(logic, gates[-1], kernel)
    assert top.cut_sets.by_order() == dict.fromkeys(range(1, N // 2 + 2), 1)
    assert top.conditionals(chances(p))[N].birnbaum == approx(1 - expected[-2])
    assert top.cut_sets.most_probable(p, 2)[1] == (approx(0.09), (N - 2, N - 1))


def test_a_chain_whose_gates_share_their_events():
    """Some two neighbours occur. None do in a Fibonacci number of the equally likely rows."""
    logic, events = variables(N)
    gates = [logic.FALSE]
    for i in range(N - 1):
        gates.append(logic.any_of([gates[-1], logic.all_of(events[i : i + 2])]))
    found = node_probabilities(logic, gates, chances([0.5] * N))
    assert found[:6] == approx([1 - each / 2**n for n, each in enumerate([2, 3, 5, 8, 13, 21], 1)])
    assert solve(logic, gates[-1]).cut_sets.by_order() == {2: N - 1}


@pytest.mark.parametrize("k", [3, 1998])
def test_a_wide_vote_has_a_binomial_number_of_sets(k):
    logic, events = variables(2000)
    top = solve(logic, logic.at_least(k, events))
    assert top.cut_sets.by_order() == {k: comb(2000, k)}
    assert top.path_sets.by_order() == {2001 - k: comb(2000, k - 1)}


def test_counts_by_order_are_exact_at_any_size():
    logic, events = variables(900)
    parts = [
        logic.any_of([events[i], logic.all_of(events[i + 1 : i + 3])]) for i in range(0, 900, 3)
    ]
    family = solve(logic, logic.all_of(parts)).cut_sets
    assert family.count() == 2**300
    assert family.by_order() == {300 + j: comb(300, j) for j in range(301)}


@pytest.mark.parametrize("p", [0.01, 0.0])
def test_a_million_million_tied_sets_are_ranked_and_compared_without_listing(p):
    logic, events = variables(121)
    banks = [logic.any_of(events[i : i + 10]) for i in range(0, 120, 10)]
    old = logic.all_of(banks)
    family = solve(logic, old).cut_sets
    best = family.most_probable([p] * 121, 10_000)
    assert len({each for _, each in best}) == 10_000
    assert best[-1][0] == approx(p**12, rel=1e-12, abs=0)
    assert len(list(islice(family.sets([p] * 121), 5))) == 5
    assert list(family.sets([p] * 121, max_order=11)) == []
    new = logic.all_of([*banks[1:], logic.any_of([*events[2:10], events[120]])])
    assert [each.count() for each in cut_set_changes(logic, old, new)] == [10**11, 2 * 10**11]


@pytest.mark.parametrize("kernel", KERNELS)
def test_more_samples_than_fit_in_one_block(kernel):
    logic, events = variables(3)
    p = np.linspace(0, 1, 500_001)
    true = np.broadcast_to(p, (3, len(p)))
    found = solve(logic, logic.at_least(2, events), kernel).probability_block(true, 1 - true)
    assert np.allclose(found, 3 * p**2 - 2 * p**3, rtol=1e-13, atol=0)


def hopeless(logic, events):
    """Each event is paired with three far apart, so no order keeps the diagram small."""
    n = len(events)
    pairs = [(i, (step * i + 1) % n) for i in range(n) for step in (7, 31, 101)]
    return logic.any_of([logic.all_of([events[i], events[j]]) for i, j in pairs])


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_time_limit_stops_either_kernel(kernel):
    logic, events = variables(499)
    with pytest.raises(monitor.LimitReached, match="time"), monitor.watching(seconds=0.5):
        solve(logic, hopeless(logic, events), kernel)


def test_the_memory_limit_stops_the_numba_kernel():
    import psutil

    logic, events = variables(499)
    solve(logic, logic.at_least(2, events[:3]), "numba")
    megabytes = psutil.Process().memory_info().rss / monitor.MEGABYTE + 40
    with pytest.raises(monitor.LimitReached, match="memory"), monitor.watching(60, megabytes):
        solve(logic, hopeless(logic, events), "numba")
