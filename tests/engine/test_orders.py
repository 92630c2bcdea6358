"""Long, narrow shapes get diagrams that grow in step with their length."""

from random import Random

import pytest

from fdsl.engine import Chances, Logic, solve
from fdsl.engine.bdd import race
from fdsl.engine.bdd.graph import Graph
from fdsl.engine.bdd.kernel import Kernel
from fdsl.engine.bdd.modules import Module
from fdsl.engine.bdd.program import Program
from fdsl.engine.bdd.sweeping_orders import sweeping_orders
from fdsl.engine.native.runner import Runner


def three_in_a_row(logic, length):
    """Any three neighbours fail. Events and gates are made in no useful order."""
    places = Random(1).sample(range(length), length)
    events = {place: logic.variable(place) for place in places}
    runs = (range(at, at + 3) for at in places if at + 3 <= length)
    return logic.any_of([logic.all_of(map(events.get, run)) for run in runs])


def ladder(logic, length):
    left, right = logic.variable(0), logic.variable(1)
    for at in range(2, 4 * length, 4):
        a, b, c, d = map(logic.variable, range(at, at + 4))
        left, right = (
            logic.all_of([logic.any_of([left, a]), logic.any_of([right, b])]),
            logic.all_of([logic.any_of([left, c]), logic.any_of([right, d])]),
        )
    return logic.all_of([left, right])


@pytest.mark.parametrize("shape", [three_in_a_row, ladder])
def test_a_sweep_keeps_the_diagram_small(shape):
    logic = Logic()
    graph = Graph(logic, [shape(logic, 200)])
    module = Module(graph.gates_under(graph.roots), graph.roots)
    children = {gate: [each >> 1 for each in graph.operands[gate]] for gate in module.gates}
    order = next(sweeping_orders(children, [graph.roots[0] >> 1]))
    assert sorted(order) == sorted(graph.variables)
    code = Program(graph, module, order, 0, {}).code
    assert Kernel(code, len(order), Runner(None)).run(10_000)


def test_a_long_row_has_the_probability_of_its_recurrence():
    logic, length, chance = Logic(), 600, 0.1
    top = solve(logic, three_in_a_row(logic, length))
    runs = [1.0, 0.0, 0.0]  # The chance of no three yet, by how many have just failed.
    for _ in range(length):
        runs = [(1 - chance) * sum(runs), chance * runs[0], chance * runs[1]]
    chances = Chances([chance] * length, [1 - chance] * length)
    assert top.complement(chances) == pytest.approx(sum(runs))


def test_a_turn_that_ends_for_its_steps_loses_nothing(monkeypatch):
    logic = Logic()
    root, chances = three_in_a_row(logic, 120), Chances([0.1] * 120, [0.9] * 120)
    expected = solve(logic, root, "python").probability(chances)
    monkeypatch.setattr("fdsl.engine.bdd.numba_kernel._EFFORT", 50)
    for name, value in ("_FREE_STEPS", 0), ("_MOST_STEPS_A_NODE", 0.01), ("_FIRST_RIVAL_NODES", 0):
        monkeypatch.setattr(race, name, value)
    assert solve(logic, root, "numba").probability(chances) == pytest.approx(expected, rel=1e-12)
