"""Sifting finds a better order, and the race that uses it gives the same answers."""

import csv
from random import Random

import pytest

import fdsl
from fdsl.engine import Logic, solve
from fdsl.engine.bdd import race
from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.kernel import Kernel
from fdsl.engine.bdd.modules import Module
from fdsl.engine.bdd.program import Program
from fdsl.engine.bdd.sifting import Sifter
from fdsl.engine.bdd.variable_orders import candidate_orders
from fdsl.engine.native.loops.operations import BOTTOM
from fdsl.engine.native.runner import Runner
from tests.engine.trees import KERNELS, Tree, chances
from tests.reference import reference

PLANT_TREES = """
EQK-BIN1-6_FT78_G444 FRI-MCR-1_FT104_TOP LOOPPC-1_FT134_TOP TRANS-1_FT3_TOP TRANS-1_FT4_G4
TRANS-1_FT57_G250
"""


def sifter_of(graph, order, kernel, unfinished_at=None):
    module, runner = Module(graph.gates_under(graph.roots), graph.roots), Runner(kernel)
    program = Program(graph, module, order, 5, {})
    built = Kernel(program.code, len(order), runner)
    if not built.run(unfinished_at or BOTTOM):
        return Sifter(built.inner.nodes(), [], range(1, unfinished_at), program.levels, runner)
    edges = [built.edge(program.operand(root)) for root in graph.roots]
    nothing_else = range(built.inner.size, built.inner.size)
    return Sifter(built.inner.nodes(), edges, nothing_else, program.levels, runner)


def pairs(logic, count):
    """Takes two nodes a pair if partners are neighbours, and 2 ** count if they are far apart."""
    events = [logic.variable(i) for i in range(2 * count)]
    return [logic.all_of(events[i::count]) for i in range(count)]


@pytest.mark.parametrize("kernel", KERNELS)
def test_partners_are_brought_together(kernel):
    logic = Logic()
    graph = Graph(logic, [logic.any_of(pairs(logic, 8))])
    sifter = sifter_of(graph, sorted(graph.variables), kernel)
    assert sifter.size == 2**9 - 2
    sifter.sift(10**6)
    assert sifter.size == 16


def test_an_unfinished_diagram_is_sifted_alike_in_both_kernels():
    logic = Logic()
    graph = Graph(logic, [logic.any_of(pairs(logic, 10))])
    plain, compiled = (sifter_of(graph, sorted(graph.variables), x, 1500) for x in KERNELS)
    assert plain.size == compiled.size == 1499
    assert plain.sift(10**6) == compiled.sift(10**6)
    assert plain.order == compiled.order and plain.size < 750


@pytest.mark.parametrize("kernel", KERNELS)
def test_the_sifted_copy_is_as_large_as_a_diagram_built_in_its_order(kernel):
    shrunk = 0
    for seed in range(150):
        random = Random(seed)
        tree = Tree(random, negation=True)
        graph = Graph(tree.logic, tree.nodes[-3:])
        order = random.sample(list(graph.variables), len(graph.variables))
        sifter = sifter_of(graph, order, kernel)
        before = sifter.size
        sifter.sift(random.choice([20, 10**6]))
        rebuilt = sifter_of(graph, [order[place] for place in sifter.order], kernel)
        assert rebuilt.size == sifter.size <= before
        shrunk += sifter.size < before
    assert shrunk > 30


def test_a_hopeless_order_is_mended_alike_in_both_kernels(monkeypatch):
    def far_apart(graph, module):
        return iter([sorted(next(candidate_orders(graph, module)))] * 2)

    monkeypatch.setattr(race, "candidate_orders", far_apart)
    monkeypatch.setattr(race, "_FIRST_NODES", 100)
    monkeypatch.setattr(race, "_FIRST_RIVAL_NODES", 100)
    monkeypatch.setattr(race, "_FIRST_SIFTING_NODES", 100)
    logic, count = Logic(), 30
    terms = pairs(logic, count)
    # The vote adds nothing, but keeps each pair from being a module.
    nearly_all = logic.at_least(2 * count - 1, [logic.variable(i) for i in range(2 * count)])
    root = logic.any_of([*terms, nearly_all])
    p = chances([0.1] * 2 * count)
    plain, compiled = (solve(logic, root, kernel) for kernel in KERNELS)
    assert plain.probability(p) == pytest.approx(1 - 0.99**count, rel=1e-13)
    assert plain.cut_sets.by_order() == {2: count}
    assert plain.conditionals(p) == compiled.conditionals(p)


@pytest.mark.parametrize("name", PLANT_TREES.split())
def test_the_trees_of_a_plant(name):
    with reference("plant/answers.csv").open(encoding="utf-8") as file:
        (answer,) = (row for row in csv.DictReader(file) if row["file"] == f"trees/{name}.xml")
    results = fdsl.analyze(fdsl.load(reference(f"plant/trees/{name}.xml")))
    (tree,) = results.to_dict()["trees"].values()
    assert tree["probability"]["exact"] == pytest.approx(float(answer["probability"]), rel=1e-10)
