"""What a tree's diagram shows: each gate's probability, and each part's share of the top event."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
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
_FEW_GATES = 40
_LEAST_SHADED = 0.01
# The work for more gates than that, in nodes read. Every machine then shades the same ones.
_WORK_FOR_A_TREE = 2_000_000
_WORK_FOR_A_MODEL = 10_000_000
_WORK_OF_AN_EVENT = 20
_WORK_OF_A_GATE = 200
_READINGS_IN_A_BUILD = 10
_READINGS_OVER_TIME = 4


def gate_probabilities(
    solver: Solver, roots: Iterable[str], cutoff: float | None
) -> dict[str, float | None]:
    """Of the gates under `roots`. None under a cut-off, or above an event without a number."""
    model = solver.model
    listed = [member for each in model.dependencies.values() for member in each.members]
    under, _ = gate_order(model.gates, [*roots, *filter(model.gates.__contains__, listed)])
    found: dict[str, float | None] = dict.fromkeys(filter(set(under).__contains__, model.gates))
    if cutoff is None:
        under = [*filter(solver.has_numbers, under)]
        if model.net:
            found |= _dynamic_probabilities(solver, under, listed)
            under = [name for name in under if not model.is_dynamic(name)]
        tops = model.tops
        inner = [name for name in under if name not in tops]
        with monitor.task("analysis.task.gates"):
            nodes = solver.folded([solver.node(name) for name in inner])
            chances = node_probabilities(solver.logic, nodes, solver.chances) if nodes else []
        found |= zip(inner, chances, strict=True)
        found |= {name: solver.exact(name) for name in under if name in tops}
    return found


def _dynamic_probabilities(
    solver: Solver, gates: list[str], listed: list[str]
) -> dict[str, float | None]:
    """Of events too, since a spare or a dependant does not fail by its own law alone."""
    model = solver.model
    leaves = [each for name in gates for each in inputs(model.gates[name].formula)] + listed
    found: dict[str, float | None] = dict.fromkeys(filter(model.is_dynamic, [*gates, *leaves]))
    with solver.dynamic.store.sparingly():
        for name in filter(solver.has_numbers, found):
            with suppress(ModelError):
                found[name] = solver.exact(name)
    return found


def with_shares(figures: Figures, tree: TreeResult) -> TreeResult:
    """Any gate of its own may become a transfer, when the diagram is split into sheets."""
    solver = figures.solver
    if tree.dynamic:
        return tree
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

    def of_events(events: Sequence[str]) -> float:
        return 1 - measure.given(set(events), False) / whole

    def of_gate(gate: str) -> float | None:
        rest = Encoding(model, solver.workspace, {gate: False}).node(tree)
        return 1 - measure.mean(rest) / whole if measure.covers(rest) else None

    def of_gates(names: list[str]) -> dict[str, float]:
        return _shares_in_reach(solver, tree, names, of_gate, of_events, _READINGS_OVER_TIME)

    # A large tree's inner gates would each need a diagram of their own.
    shown = [*leaves, *(gates if len(gates) <= _FEW_GATES else ())]
    nodes = {name: solver.node(name) for name in shown if name not in model.events}
    means = {n: measure.mean_probability(at) for n, at in nodes.items() if measure.covers(at)}
    figure = replace(figure, drawn={**(figure.probabilities or {}), **means})
    if not whole:
        return figure
    importance = figure.importance or Explanation(measure).importance(with_cut_sets=False)
    shares = {name: each.criticality or 0.0 for name, each in importance.items()}
    for member in filter(model.members.__contains__, leaves):
        shares[member] = of_events(model.causes[member])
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
    if not (exact := tree.probability.exact):
        return {}
    return _shares_in_reach(
        solver,
        tree.name,
        gates,
        lambda gate: 1 - _without(solver, tree.name, gate) / exact,
        lambda events: 1 - solver.given(tree.name, events, False) / exact,
    )


def _shares_in_reach(
    solver: Solver,
    tree: str,
    gates: list[str],
    of_gate: Callable[[str], float | None],
    of_events: Callable[[Sequence[str]], float],
    readings: int = 1,
) -> dict[str, float]:
    """Of a few gates, all. Of many, those that come cheaply, and then those nearest the top."""
    shares: dict[str, float] = {}
    if len(gates) > _FEW_GATES:
        if solver.model.is_dynamic(tree):
            return {}
        reading = readings * (solver.solution(tree).size + len(solver.index))
        building = _READINGS_IN_A_BUILD * reading + _WORK_OF_A_GATE * len(solver.model.gates)
        order = _from_the_top(solver.model, tree)
        wanted = [*filter(set(gates).__contains__, order)]
        if solver.is_coherent(tree):
            shares = _shares_by_events(solver, order, wanted, of_events, reading)
        gates = [each for each in wanted if each not in shares][
            : _most_work(solver.model) // building
        ]
    return shares | {gate: share for gate in gates if (share := of_gate(gate)) is not None}


def _shares_by_events(
    solver: Solver,
    order: list[str],
    gates: list[str],
    of_events: Callable[[Sequence[str]], float],
    reading: int,
) -> dict[str, float]:
    """Without negation, a gate has at most the share of its events, and just that if nothing else
    uses them. One that is too small to shade gets 0. `order` has all the gates of the tree.
    """
    model, shares, work, most = solver.model, {}, 0, _most_work(solver.model)

    def uses(names: Iterable[str]) -> Counter[str]:
        used = (each for name in names for each in inputs(model.gates[name].formula))
        return Counter(x for each in used for x in model.causes.get(each, (each,)))

    in_all, slight = uses(order), dict[str, frozenset[str]]()
    for gate in filter(solver.is_coherent, gates):
        events = solver.events_under(gate)
        if (work := work + _WORK_OF_AN_EVENT * len(events)) > most:
            break
        if events and gate in slight and slight[gate].issuperset(events):
            shares[gate] = 0.0
        elif events:
            share, work = of_events(events), work + reading
            under = gate_order(model.gates, [gate])[0]
            if share < _LEAST_SHADED:
                shares[gate] = 0.0
                slight |= dict.fromkeys(under, frozenset(events))
            elif all(in_all[x] == n or x in model.houses for x, n in uses(under).items()):
                shares[gate] = share
    return shares


def _most_work(model: Model) -> int:
    return min(_WORK_FOR_A_TREE, _WORK_FOR_A_MODEL // max(len(model.tops), 1))


def _from_the_top(model: Model, tree: str) -> list[str]:
    order, seen = [tree], {tree}
    for gate in order:
        below = dict.fromkeys(inputs(model.gates[gate].formula))
        order += [each for each in below if each in model.gates and each not in seen]
        seen.update(below)
    return order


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
