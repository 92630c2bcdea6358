"""Which kernel runs depends on the machine and its cache, so it must not change one bit."""

from array import array
from random import Random

import numpy as np
import pytest

from fdsl.engine import Logic, solve
from fdsl.engine.bdd.kernel import Kernel
from fdsl.engine.native.loops.operations import BOTTOM, CHOOSE, MINIMAL, SUBTRACT
from fdsl.engine.native.runner import Runner
from tests.engine.trees import chances


def tangle(random, negation, size):
    """Large enough for tables to grow, the memo to forget, and several orders to race."""
    logic = Logic()
    events = [logic.variable(i) for i in range(size)]
    literals = events + [logic.negate(each) for each in events[: size // 3 * negation]]
    terms = [logic.all_of(random.sample(literals, random.randint(2, 4))) for _ in range(size + 12)]
    return logic, logic.at_least(2, [logic.any_of(terms[i::3]) for i in range(3)])


def answers(logic, root, p, kernel):
    top = solve(logic, root, kernel)
    true = np.array([p, p[::-1]]).T
    family = top.cut_sets
    return (
        top.probability(chances(p)),
        top.conditionals(chances(p)),
        list(top.probability_block(true, 1 - true)),
        list(family.sets(p)),
        family.mcub(p),
        family.first_term_by_variable(p),
        family.most_probable(p, 50),
    )


@pytest.mark.parametrize(("negation", "size"), [(False, 20), (True, 24), (False, 36), (True, 33)])
def test_both_kernels_give_the_same_bits(negation, size):
    random = Random(size)
    logic, root = tangle(random, negation, size)
    p = [10 ** random.uniform(-6, -1) for _ in range(size)]
    assert answers(logic, root, p, "python") == answers(logic, root, p, "numba")


@pytest.mark.parametrize("name", ["python", "numba"])
def test_two_operations_on_the_same_families_are_remembered_apart(name):
    only_b, both, only_a, minimal, difference = 2, 4, 6, 8, 10
    instructions = [
        (CHOOSE, 0, 0, 0),
        (MINIMAL, 2, 1, 0),
        (MINIMAL, 1, only_b, 0),
        (MINIMAL, 1, 1, 0),
        (MINIMAL, 0, both, only_a),
        (SUBTRACT, 0, both, only_a),
    ]
    kernel = Kernel(array("i", [x for each in instructions for x in each]), 3, Runner(name))
    kernel.run(BOTTOM)
    # {a, b} holds {a}, but is not {a}.
    assert kernel.edge(minimal) == kernel.edge(only_a)
    assert kernel.edge(difference) == kernel.edge(both)
