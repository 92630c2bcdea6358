"""Small random trees, against a plain solver that shares no code with fdsl."""

import math
import os

import pytest
from pytest import approx

import fdsl
from tests.analysis.dynamic.plain_solver import PlainSolver, Tree, random_tree

TREES = int(os.environ.get("FDSL_RANDOM_TREES", "50"))


def ends(value, bounds):
    return (value, value) if bounds is None else (bounds.lower, bounds.upper)


@pytest.mark.parametrize("seed", range(TREES))
def test_a_random_tree_agrees_with_the_plain_solver(seed, tmp_path):
    tree = random_tree(seed)
    (tmp_path / "tree.dft").write_text(tree.galileo())
    (found,) = fdsl.analyze(fdsl.load(tmp_path / "tree.dft"), top=5000).trees.values()
    plain = PlainSolver(tree)

    chance = ends(found.probability.exact, found.probability.bounds)
    assert chance == approx(
        [plain.probability(1, pick) for pick in (min, max)], rel=1e-7, abs=1e-13
    )
    assert ends(found.mttf, found.mttf_bounds) == approx(
        [plain.mean_time(p) for p in (min, max)], rel=1e-8
    )

    # As in a static tree, a set is listed even if one of its events has a rate of 0.
    sure = {name for name, (rate, _, start) in tree.events.items() if not (rate or start)}
    sets = {
        frozenset(each.events) for each in found.cut_sets.listed if sure.isdisjoint(each.events)
    }
    assert sets == plain.cut_sets()

    slopes = found.dynamic.elasticities if found.dynamic else {}
    for name in [each for each in slopes if each in tree.events][seed % 2 :][:1]:
        rate, dormancy, start = tree.events[name]
        moved = [(rate * f, dormancy, start * f) for f in (1.001, 0.999)]
        trees = [tree._replace(events=tree.events | {name: each}) for each in moved]
        up, down = (PlainSolver(each).probability(1, max) for each in trees)
        assert slopes[name] == approx(math.log(up / down) / 0.002, abs=2e-5)


@pytest.mark.parametrize("time", [1, 300])
def test_an_open_order_has_the_same_bounds_on_arrays(time, tmp_path, monkeypatch):
    monkeypatch.setattr("fdsl.engine.chains.open_orders._MOST_PLAIN_WORK", 0)
    events = {"a": (1, 1, 0), "b": (0.002, 1, 0), "c": (0.5, 1, 0), "d": (0.004, 1, 0)}
    gates = {"G": ("pand", ["a", "b"]), "H": ("pand", ["b", "a", "d"]), "T": ("or", ["G", "H"])}
    tree = Tree(events, gates, [("c", ["a", "b"], 0.3)], [])
    (tmp_path / "tree.dft").write_text(tree.galileo())
    found = fdsl.analyze(fdsl.load(tmp_path / "tree.dft"), {"mission_time": time}).trees["T"]
    expected = [PlainSolver(tree).probability(time, pick) for pick in (min, max)]
    assert ends(None, found.probability.bounds) == approx(expected, rel=1e-7)
