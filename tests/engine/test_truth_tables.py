"""Every answer of the engine, on random trees, against the truth table."""

from collections import Counter
from math import prod
from random import Random

import numpy as np
import pytest

from fdsl.engine import Logic, cut_set_changes, node_probabilities, solve
from fdsl.engine.sets import set_counts as counting
from tests.engine.trees import KERNELS, Tree, awkward_probabilities, chances, weight

pytestmark = [
    pytest.mark.parametrize("kernel", KERNELS),
    pytest.mark.parametrize("negation", [False, True]),
]
TREES = 150


def close(expected, rel=1e-12):
    return pytest.approx(float(expected), rel=rel, abs=0)


def cases(negation):
    for seed in range(TREES):
        random = Random(seed)
        tree = Tree(random, negation)
        yield random, tree, awkward_probabilities(random, tree.size)


def test_the_probability_is_the_weight_of_the_true_rows(kernel, negation):
    for _, tree, p in cases(negation):
        solution = solve(tree.logic, tree.root, kernel)
        assert solution.probability(chances(p)) == close(tree.probability(p))


def test_a_block_of_samples_gives_each_its_probability(kernel, negation):
    for random, tree, _ in cases(negation):
        samples = [awkward_probabilities(random, tree.size) for _ in range(3)]
        true = np.array(samples).T
        block = solve(tree.logic, tree.root, kernel).probability_block(true, 1 - true)
        assert list(block) == [close(tree.probability(p)) for p in samples]


def test_every_gate_has_its_own_probability(kernel, negation):
    for random, tree, p in cases(negation):
        nodes = random.choice([tree.nodes, random.choices(tree.nodes, k=3)])
        found = node_probabilities(tree.logic, nodes, chances(p), kernel)
        assert found == [close(tree.probability(p, node)) for node in nodes]


def test_conditionals_keep_their_digits_however_small(kernel, negation):
    for _, tree, p in cases(negation):
        found = solve(tree.logic, tree.root, kernel).conditionals(chances(p))
        assert list(found) == tree.logic.variables_under(tree.root)
        for i, conditional in found.items():
            one, zero = (tree.probability([*p[:i], value, *p[i + 1 :]]) for value in (1, 0))
            assert conditional.given_true == close(one)
            assert conditional.given_false == close(zero)
            # Under negation the rows where an event helps can cancel those where it hinders.
            slack = 1e-14 * float(min(one + zero, 2 - one - zero)) if negation else 0
            assert conditional.birnbaum == pytest.approx(float(one - zero), rel=1e-10, abs=slack)


def test_cut_sets_and_path_sets_are_the_least_rows(kernel, negation):
    for _, tree, p in cases(negation):
        solution = solve(tree.logic, tree.root, kernel)
        assert sorted(solution.cut_sets.sets(p)) == sorted(tree.cut_sets())
        assert sorted(solution.path_sets.sets(p)) == sorted(tree.path_sets())


def test_any_truth_table_has_its_least_rows_as_cut_sets(kernel, negation):
    for seed in range(40):
        random, logic = Random(seed), Logic()
        rows = [set(random.sample(range(7), random.randint(2, 6))) for _ in range(12)]
        terms = [
            [logic.variable(i) for i in row]
            + [logic.negate(logic.variable(i)) for i in range(7) if negation and i not in row]
            for row in rows
        ]
        family = solve(logic, logic.any_of(map(logic.all_of, terms)), kernel).cut_sets
        least = {tuple(sorted(row)) for row in rows if not any(other < row for other in rows)}
        assert sorted(family.sets([0.1] * 7)) == sorted(least)


def test_counts_and_sums_equal_those_over_the_listed_sets(kernel, negation):
    for random, tree, p in cases(negation):
        family, sets = solve(tree.logic, tree.root, kernel).cut_sets, tree.cut_sets()
        some = frozenset(i for i in range(tree.size) if random.random() < 0.3)
        assert family.count() == len(sets)
        assert family.by_order(some) == Counter(len(set(each) - some) for each in sets)
        assert family.first_term(p) == close(sum(weight(p, each) for each in sets))
        assert family.mcub(p) == close(1 - prod(1 - weight(p, each) for each in sets))
        touching = sum(weight(p, each) for each in sets if some & set(each))
        assert family.first_term_touching(p, some) == close(touching)
        assert family.first_term_by_variable(p) == {
            i: close(sum(weight(p, each) for each in sets if i in each))
            for i in tree.logic.variables_under(tree.root)
        }


def test_counting_down_from_the_root_gives_the_same_orders(kernel, negation, monkeypatch):
    """Only very long chains are counted so, unless the bar is lowered."""
    monkeypatch.setattr(counting, "_MANY_FIELDS", 1)
    for _, tree, _ in cases(negation):
        family = solve(tree.logic, tree.root, kernel).cut_sets
        assert family.by_order() == Counter(map(len, tree.cut_sets()))


def test_the_most_probable_sets_come_first(kernel, negation):
    for random, tree, p in cases(negation):
        sets, limit = tree.cut_sets(), random.choice([0, 1, 2, 3, 100])
        found = solve(tree.logic, tree.root, kernel).cut_sets.most_probable(p, limit)
        best = sorted((weight(p, each) for each in sets), reverse=True)[:limit]
        assert [each for each, _ in found] == [close(each, 1e-11) for each in best]
        assert len({each for _, each in found} & sets) == len(best)
        assert all(value == close(weight(p, each)) for value, each in found)


def test_filters_keep_just_the_sets_that_pass_them(kernel, negation):
    for random, tree, _ in cases(negation):
        p = random.choices([0.0, 1.0, 0.1, 0.01, 0.3], k=tree.size)
        some = frozenset(i for i in range(tree.size) if random.random() < 0.3)
        order, cutoff = random.choice([None, 0, 1, 2, 3]), random.choice([None, 0, 1, 0.01, 3e-3])
        family = solve(tree.logic, tree.root, kernel).cut_sets
        assert sorted(family.sets(p, uncounted=some, max_order=order, cutoff=cutoff)) == sorted(
            each
            for each in tree.cut_sets()
            if (order is None or len(set(each) - some) <= order)
            and round(float(weight(p, each)), 13) >= (cutoff or 0)
        )


def test_changes_are_the_differences_of_the_two_lists(kernel, negation):
    for random, tree, p in cases(negation):
        old = random.choice(tree.nodes[-5:])
        gained, lost = cut_set_changes(tree.logic, old, tree.root, kernel)
        before, after = tree.cut_sets(old), tree.cut_sets()
        assert sorted(gained.sets(p)) == sorted(after - before)
        assert sorted(lost.sets(p)) == sorted(before - after)
        assert (gained.count(), lost.count()) == (len(after - before), len(before - after))
        assert lost.by_order() == Counter(map(len, before - after))
