"""Events of probability 0 or 1 are folded away where only a probability is wanted."""

from random import Random

import pytest
from pytest import approx

import fdsl
from fdsl.engine import node_probabilities
from tests.engine.trees import Tree, chances
from tests.helpers import analyze, cut_sets, intractable_tree

# With its flag off, the hard part is out of the way.
SWITCHED_OFF = f"""
{intractable_tree("Hard").replace("tree", "gate", 1)}
tree T = a or off and Hard  event off = 0  event a = uniform(low = 0.1, high = 0.3)
"""


def test_folding_keeps_the_probability_of_every_node():
    for seed in range(200):
        random = Random(seed)
        tree = Tree(random, negation=True)
        p = [random.choice([0.0, 1.0, random.random()]) for _ in range(tree.size)]
        states = {at: bool(each) for at, each in enumerate(p) if each in (0, 1)}
        folded = tree.logic.given(tree.nodes, states)
        expected = [float(tree.probability(p, node)) for node in tree.nodes]
        assert node_probabilities(tree.logic, folded, chances(p)) == approx(expected, abs=1e-15)
        assert all(states.keys().isdisjoint(tree.logic.variables_under(x)) for x in folded)


@pytest.mark.parametrize("options", [{"trees": []}, {"cut_sets": False, "importance": False}])
def test_a_probability_alone_does_not_solve_what_is_switched_off(options):
    text = f"{SWITCHED_OFF} require T < 0.3  require T.p95 < 0.3"
    results = analyze(text, time_limit=20, **options)
    assert [each.value for each in results.requirements] == approx([0.2, 0.29], rel=0.01)


def test_cut_sets_and_importance_keep_the_sure_events():
    text = "tree T = on and a or off  event on = 1  event off = 0  event a = 0.25"
    tree = analyze(text, gates=True).trees["T"]
    assert cut_sets(tree) == {("a", "on"), ("off",)}
    assert (tree.importance["off"].birnbaum, tree.importance["on"].birnbaum) == (0.75, 0.25)


def test_an_event_that_is_sure_only_here_and_now_still_moves():
    model = fdsl.loads("""
        let t = 100  let flag = 0
        tree T = worn or b  event b = flag
        event worn = 1 - t / 100
        case raised { flag = 1 }
        require T.average(t) < 0.6
    """)
    results = fdsl.analyze(model, trees=[])
    assert results.requirements[0].value == approx(0.5)
    assert results.cases["raised"].requirements[0].value == approx(1)


def test_an_event_that_only_rounds_to_one_is_not_sure():
    text = "tree T = not a  event a = exponential(rate = 1, time = 50)  require T < 1e-30"
    assert analyze(text, trees=[]).requirements[0].value == approx(1.92875e-22, rel=1e-5, abs=0)
