"""From a binary decision diagram to the family of its minimal solutions (Rauzy, 1993)."""

from __future__ import annotations

from array import array

from fdsl.base.monitor import task
from fdsl.engine.bdd.building import Built
from fdsl.engine.bdd.diagram import Diagram
from fdsl.engine.bdd.kernel import Kernel
from fdsl.engine.native.buffers import Ints, ints, sweep
from fdsl.engine.native.loops import node_loops
from fdsl.engine.native.loops.operations import BOTTOM, MINIMAL, MINIMAL_MONOTONE, SUBTRACT
from fdsl.engine.sets.family import Family


def minimal_sets(built: Built, *, coherent: bool, paths: bool = False) -> Family:
    """The least sets of variables that make the root true, or for `paths` keep it false."""
    with task("analysis.task.path_sets" if paths else "analysis.task.cut_sets"):
        code = _minimal_program(built, coherent, rest=int(paths))
        return _families(built, code, [_operand(built, built.roots[0], goal=1 - paths)])[0]


def changed_sets(built: Built, *, coherent: bool) -> tuple[Family, Family]:
    """The minimal cut sets of the second root alone, and those of the first alone."""
    with task("analysis.task.cut_set_changes"):
        code = _minimal_program(built, coherent, rest=0)
        old, new = (_operand(built, root, goal=1) for root in built.roots)
        slot = len(code) // 4
        code.extend((SUBTRACT, 0, new, old, SUBTRACT, 0, old, new))
        gained, lost = _families(built, code, [2 * slot, 2 * slot + 2])
        return gained, lost


def _minimal_program(built: Built, coherent: bool, rest: int) -> array[int]:
    """With every variable at `rest`, an inner module has some value: its sets change that value.

    So a module that is true with none of its events stands in the outer sets as its complement.
    """
    diagram = built.diagram
    inputs, level, high, low = diagram.arrays
    resting, goal = ints(len(inputs)), ints(len(inputs))
    at_rest: dict[int, int] = {}
    for part in built.parts:
        for here in part.levels:
            resting[here] = at_rest.get(inputs[here], rest)
        value = rest
        if part is not built.parts[-1]:
            value = part.roots[0]
            while value > 1:
                value = high[value] if resting[level[value]] else low[value]
            at_rest[part.roots[0]] = value
        for here in part.levels:
            goal[here] = 1 - value
    code = ints(4 * (len(diagram) - diagram.first + 1))
    operation = MINIMAL_MONOTONE if coherent else MINIMAL
    write = diagram.runner.pick(node_loops.write_minimal_program, len(diagram))
    arguments = level, high, low, resting, goal, operation, diagram.first, code
    sweep(write, diagram.first, len(diagram), *arguments)
    return code


def _operand(built: Built, value: int, goal: int) -> int:
    return 2 * (value - built.diagram.first + 1) if value > 1 else int(value == goal)


def _families(built: Built, code: Ints, operands: list[int]) -> list[Family]:
    source = built.diagram
    kernel = Kernel(code, len(source.inputs), source.runner)
    kernel.run(BOTTOM)
    modules = [value for value in source.inputs if value >= source.first]
    wanted = operands + [_operand(built, value, goal=1) for value in modules]
    edges = [kernel.edge(operand) for operand in wanted]
    diagram = Diagram(source.variables, source.runner)
    values = diagram.adopt(kernel.inner.nodes(), kernel.inner.size, edges)
    renamed = dict(zip(modules, values[len(operands) :], strict=True))
    diagram.inputs.extend([renamed.get(value, value) for value in source.inputs])
    return [Family(diagram, root) for root in values[: len(operands)]]
