"""What a tree's diagram shows: each gate's probability, and each part's share of the top event."""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from fdsl.analysis.figures import Figures
from fdsl.analysis.results import FigureResult, TreeResult
from fdsl.analysis.solver import Solver
from fdsl.analysis.time.leading import leading_measure
from fdsl.analysis.workspace import Encoding
from fdsl.base import monitor
from fdsl.base.diagnostics import ModelError
from fdsl.engine import node_probabilities
from fdsl.model.dependency_order import dependency_order, gate_order
from fdsl.model.tree_scopes import enclosing_tree
from fdsl.model.types import Model, inputs

if TYPE_CHECKING:
    from fdsl.analysis.time.measures import Measure

# The share of a gate may need a diagram of its own, and is only there to shade a picture.
_MOST_GATE_SHARES = 40


def gate_probabilities(
    solver: Solver, roots: Iterable[str], cutoff: float | None
) -> dict[str, float | None]:
    """Of the gates under `roots`. None under a cut-off, or above an event without a number."""
    model = solver.model
    under, _ = gate_order(model.gates, roots)
    found: dict[str, float | None] = dict.fromkeys(filter(set(under).__contains__, model.gates))
    if cutoff is None:
        under = [*filter(solver.has_numbers, under)]
        if model.net:
            found |= _dynamic_probabilities(solver, under)
            under = [name for name in under if not model.is_dynamic(name)]
        tops = model.tops
        inner = [name for name in under if name not in tops]
        with monitor.task("analysis.task.gates"):
            nodes = solver.folded([solver.node(name) for name in inner])
            chances = node_probabilities(solver.logic, nodes, solver.chances) if nodes else []
        found |= zip(inner, chances, strict=True)
        found |= {name: solver.exact(name) for name in under if name in tops}
    return found


def _dynamic_probabilities(solver: Solver, gates: list[str]) -> dict[str, float | None]:
    """Of events too, since a spare or a dependant does not fail by its own law alone."""
    model = solver.model
    leaves = [each for name in gates for each in inputs(model.gates[name].formula)]
    found: dict[str, float | None] = dict.fromkeys(filter(model.is_dynamic, [*gates, *leaves]))
    for name in filter(solver.has_numbers, found):
        with suppress(ModelError):
            found[name] = solver.exact(name)
    return found


def with_shares(figures: Figures, tree: TreeResult) -> TreeResult:
    """Any gate of its own may become a transfer, when the diagram is split into sheets."""
    solver = figures.solver
    leaves, gates = _drawn(solver.model, tree.name)
    inner = [name for name in gates if name != tree.name]
    tree = replace(tree, shares=_leaf_shares(solver, tree, leaves))
    if tree.leading and (measure := leading_measure(figures, tree.name)):
        shaded = _with_shares_over_time(measure, tree.lead, leaves, inner)
        return replace(tree, figures={**tree.figures, tree.leading.text: shaded})
    return replace(tree, gate_shares=_gate_shares(solver, tree, inner))


def _with_shares_over_time(
    measure: Measure, figure: FigureResult, leaves: list[str], gates: list[str]
) -> FigureResult:
    from fdsl.analysis.time.explanation import Explanation

    solver, whole = measure.timeline.solver, measure.value
    model, tree = solver.model, measure.figure.gate

    def of_gates(names: list[str]) -> dict[str, float]:
        few = names if len(names) <= _MOST_GATE_SHARES else []
        rests = {n: Encoding(model, solver.workspace, {n: False}).node(tree) for n in few}
        return {
            name: 1 - measure.mean(rest) / whole
            for name, rest in rests.items()
            if measure.covers(rest)
        }

    # A large tree's inner gates would each need a diagram of their own.
    shown = [*leaves, *(gates if len(gates) <= _MOST_GATE_SHARES else ())]
    nodes = {name: solver.node(name) for name in shown if name not in model.events}
    means = {n: measure.mean_probability(at) for n, at in nodes.items() if measure.covers(at)}
    figure = replace(figure, drawn={**(figure.probabilities or {}), **means})
    if not whole:
        return figure
    importance = figure.importance or Explanation(measure).importance(with_cut_sets=False)
    shares = {name: each.criticality or 0.0 for name, each in importance.items()}
    for member in filter(model.members.__contains__, leaves):
        shares[member] = 1 - measure.given(model.causes[member], False) / whole
    shares |= of_gates([name for name in leaves if name in model.gates])
    return replace(figure, shares=shares, gate_shares=of_gates(gates))


def _leaf_shares(solver: Solver, tree: TreeResult, leaves: list[str]) -> dict[str, float]:
    """The fraction of the top that goes with each leaf of its diagram."""
    model, exact, p = solver.model, tree.probability.exact, solver.chances.true
    if not exact:
        return {}
    if tree.importance is not None:
        shares = {name: each.criticality or 0.0 for name, each in tree.importance.items()}
    else:
        given = sorted(solver.solution(tree.name).conditionals(solver.chances).items())
        shares = {solver.names[at]: each.birnbaum * p[at] / exact + 0.0 for at, each in given}
    for member in filter(model.members.__contains__, leaves):
        shares[member] = 1 - solver.given(tree.name, model.causes[member], False) / exact
    return shares | _gate_shares(solver, tree, [name for name in leaves if name in model.gates])


def _gate_shares(solver: Solver, tree: TreeResult, gates: list[str]) -> dict[str, float]:
    if not (exact := tree.probability.exact) or len(gates) > _MOST_GATE_SHARES:
        return {}
    return {gate: 1 - _without(solver, tree.name, gate) / exact for gate in gates}


def _without(solver: Solver, tree: str, gate: str) -> float:
    """The tree's own diagram serves, if the gate needs events that nothing else uses."""
    rest = Encoding(solver.model, solver.workspace, {gate: False}).node(tree)
    events = solver.events_under(gate)
    others = {solver.names[at] for at in solver.logic.variables_under(rest)}
    if events and solver.is_coherent(gate) and others.isdisjoint(events):
        return solver.given(tree, events, False)
    (folded,) = solver.folded([rest])
    return solver.workspace.solution(folded).probability(solver.chances)


def _drawn(model: Model, tree: str) -> tuple[list[str], list[str]]:
    """A tree's leaves, which may be gates of other trees, and the gates that it develops."""

    def is_drawn_here(name: str) -> bool:
        return name in model.gates and enclosing_tree(model, name) in (tree, None)

    def drawn_inputs(name: str) -> list[str]:
        return [*inputs(model.gates[name].formula)] if is_drawn_here(name) else []

    names = dependency_order([tree], drawn_inputs)[0]
    return [name for name in names if not is_drawn_here(name)], [*filter(is_drawn_here, names)]
