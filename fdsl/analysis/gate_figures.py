"""What a tree's diagram shows: each gate's probability, and each leaf's share of the top event."""

from __future__ import annotations

from collections.abc import Iterable

from fdsl.analysis.results import TreeResult
from fdsl.analysis.solver import Solver
from fdsl.analysis.workspace import Encoding
from fdsl.base import monitor
from fdsl.base.wording import say
from fdsl.engine import node_probabilities
from fdsl.model.dependency_order import dependency_order, gate_order
from fdsl.model.tree_scopes import enclosing_tree
from fdsl.model.types import Model, inputs

# The share of a transfer needs a diagram of its own, and is only there to shade a picture.
_MOST_TRANSFER_SHARES = 30


def gate_probabilities(
    solver: Solver, roots: Iterable[str], cutoff: float | None
) -> dict[str, float | None]:
    """Of the gates under `roots`. Under a cut-off they are not known."""
    model = solver.model
    under, _ = gate_order(model.gates, roots)
    found: dict[str, float | None] = dict.fromkeys(filter(set(under).__contains__, model.gates))
    if cutoff is None:
        inner = [name for name in under if name not in model.trees]
        with monitor.task(say("analysis.task.gates")):
            nodes = [solver.node(name) for name in inner]
            chances = node_probabilities(solver.logic, nodes, solver.chances) if nodes else []
        found |= zip(inner, chances, strict=True)
        found |= {name: solver.exact(name) for name in under if name in model.trees}
    return found


def leaf_shares(solver: Solver, tree: TreeResult) -> dict[str, float]:
    """The fraction of the top that goes with each leaf of its diagram."""
    model, exact, p = solver.model, tree.probability.exact, solver.chances.true
    if not exact:
        return {}
    if tree.importance is not None:
        shares = {name: each.criticality or 0.0 for name, each in tree.importance.items()}
    else:
        given = sorted(solver.solution(tree.name).conditionals(solver.chances).items())
        shares = {solver.names[at]: each.birnbaum * p[at] / exact + 0.0 for at, each in given}
    leaves = _leaves(model, tree.name)
    for member in filter(model.members.__contains__, leaves):
        shares[member] = 1 - solver.given(tree.name, model.causes[member], False) / exact
    transfers = [name for name in leaves if name in model.gates]
    for gate in transfers if len(transfers) <= _MOST_TRANSFER_SHARES else ():
        without = Encoding(model, solver.workspace, {gate: False}).node(tree.name)
        shares[gate] = 1 - solver.workspace.solution(without).probability(solver.chances) / exact
    return shares


def _leaves(model: Model, tree: str) -> list[str]:
    """The events, members and houses under a tree, and the gates of other trees that it uses."""

    def is_drawn_here(name: str) -> bool:
        return name in model.gates and enclosing_tree(model, name) in (tree, None)

    def drawn_inputs(name: str) -> list[str]:
        return [*inputs(model.gates[name].formula)] if is_drawn_here(name) else []

    return [name for name in dependency_order([tree], drawn_inputs)[0] if not is_drawn_here(name)]
