"""Trees past exact reach, the industrial trees, and the limits."""

import csv
import json
import subprocess
import sys
from itertools import combinations
from math import expm1, log1p, prod

import pytest

from fdsl.base import monitor
from fdsl.engine import Logic
from fdsl.engine.truncation import Effort, pieces, store, truncate
from tests.engine.trees import chances
from tests.engine.truncation.hard_trees import pairs_of_a_random_graph, random_pairs
from tests.reference import ROOT, reference


@pytest.mark.slow
def test_a_tree_past_exact_reach_gets_its_cut_sets_and_bounds_within_bonferronis():
    logic, root, p = pairs_of_a_random_graph(150, 450)
    pairs = random_pairs(150, 450)
    first = sum(p[a] * p[b] for a, b in pairs)
    second = sum(prod(p[i] for i in {*one, *other}) for one, other in combinations(pairs, 2))
    found = truncate(logic, root, chances(p), 1e-5, effort=Effort(1e4, 1e7))
    assert first - second < found.lower < found.upper < first
    assert sorted(found.cut_sets.sets(p)) == [(a, b) for a, b in pairs if p[a] * p[b] >= 1e-5]


def test_a_chain_of_ten_thousand_gates_that_share_an_event_is_bounded():
    logic = Logic()
    shared, chain = logic.variable(0), Logic.FALSE
    for index in range(1, 5001):
        chain = logic.any_of([chain, logic.all_of([shared, logic.variable(index)])])
    found = truncate(logic, chain, chances([0.5] + [1e-6] * 5000), 1e-3)
    assert found.lower == pytest.approx(-0.5 * expm1(5000 * log1p(-1e-6)), rel=1e-9)
    assert found.upper == pytest.approx(found.lower, rel=1e-9)


def test_the_time_limit_stops_the_narrowing():
    logic, root, p = pairs_of_a_random_graph(150, 450)
    found = truncate(logic, root, chances(p), 0.0, effort=Effort(0, 1e12))
    with pytest.raises(monitor.LimitReached, match="time limit"), monitor.watching(seconds=0.3):
        _ = found.upper


def test_at_the_memory_limit_the_bounds_found_so_far_are_given(monkeypatch):
    def ints(count, value=0):
        if count > 100_000:
            monitor.reserve(2**50)
        return real(count, value)

    real = store.ints
    monkeypatch.setattr(store, "ints", ints)
    monkeypatch.setattr(pieces, "race", lambda *_: monitor.reserve(2**50))
    logic, root, p = pairs_of_a_random_graph(150, 450)
    found = truncate(logic, root, chances(p), 0.0)
    with monitor.watching():
        assert 0 < found.lower < found.upper < 1


def test_a_small_tree_loads_no_heavy_library():
    program = (
        "import sys; from fdsl.engine import *; from fdsl.engine.truncation import truncate\n"
        "logic = Logic(); root = logic.at_least(2, map(logic.variable, range(3)))\n"
        "found = truncate(logic, root, Chances([0.1] * 3, [0.9] * 3), 1e-3)\n"
        "print(round(found.upper, 9), len(found.cut_sets.most_probable([0.1] * 3, 9)),"
        " {'numpy', 'numba', 'llvmlite'} & set(sys.modules))"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, encoding="utf-8")
    assert printed.split() == ["0.028", "3", "set()"]


@pytest.mark.parametrize("name", ["baobab1", "das9601", "edf9206", "edfpa14p"])
def test_the_command_bounds_the_known_answer_of_an_industrial_tree(name):
    """At so high a cutoff, the larger of these are not solved exactly."""
    with reference("aralia/answers.csv").open(encoding="utf-8") as answers:
        (answer,) = [row for row in csv.DictReader(answers) if row["tree"] == name]
    tree = reference(f"aralia/trees/{name}.xml")
    command = [sys.executable, "-m", "fdsl", "report", tree, "--cutoff", "0.1", "--format", "json"]
    (result,) = json.loads(subprocess.check_output(command, cwd=ROOT))["trees"].values()
    bounds, known = result["probability"]["bounds"], float(answer["probability"])
    assert bounds["lower"] <= known * (1 + 1e-11)
    assert known * (1 - 1e-11) <= bounds["upper"] < 2 * known
    assert result["cut_sets"]["complete"] is False
