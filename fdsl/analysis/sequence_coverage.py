"""Warnings where two sequences of an event tree can both occur, or where none does."""

from __future__ import annotations

from collections.abc import Iterator

from fdsl.analysis.sequences import Sequences
from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.base.wording import say
from fdsl.engine import Chances, Logic, solve
from fdsl.model.event_tree_paths import barrier_formulas
from fdsl.model.gate_kinds import GATES
from fdsl.model.types import Formula


def coverage_warnings(sequences: Sequences) -> Iterator[Diagnostic]:
    """They need whole diagrams, so there are none under a cut-off or where order matters."""
    solver, tree = sequences.solver, sequences.tree
    is_dynamic = any(map(solver.model.is_dynamic, tree.sequences.values()))
    if is_dynamic or sequences.figures.options.cutoff is not None:
        return
    logic, (may_overlap, may_lack) = solver.logic, _by_barriers_alone(sequences)
    nodes = logic.given([*map(solver.node, tree.sequences.values())], sequences.fixed)
    if may_overlap and (state := _example(sequences, logic.at_least(2, nodes))) is not None:
        settled = logic.given(nodes, {at: at in state for at in range(len(solver.index))})
        both = [name for name, x in zip(tree.sequences, settled, strict=True) if x == logic.TRUE]
        span = solver.model.gates[tree.sequences[both[1]]].span
        example = _in_words(sequences, state)
        key = "event_trees.overlapping-sequences"
        yield warning(key, span, subject=tree.name, name=tree.name, both=both[:2], state=example)
    start = sequences.started(solver.node(tree.initiator)) if tree.initiator else logic.TRUE
    none = logic.all_of([start, *map(logic.negate, nodes)])
    if may_lack and (state := _example(sequences, none)) is not None:
        key, example = "event_trees.missing-sequence", _in_words(sequences, state)
        yield warning(key, tree.span, subject=tree.name, name=tree.name, state=example)


def _by_barriers_alone(sequences: Sequences) -> tuple[bool, bool]:
    """Whether sequences could overlap, and leave a gap, if the barriers were free of each other.

    Most event trees are settled here, with no look into their fault trees.
    """
    logic, barriers = Logic(), dict[str, int]()

    def node(formula: Formula) -> int:
        if isinstance(formula, bool):
            return logic.TRUE if formula else logic.FALSE
        if isinstance(formula, str):
            return logic.variable(barriers.setdefault(formula, len(barriers)))
        return GATES[formula.kind].rule(logic, formula.counts, [*map(node, formula.operands)])

    nodes = [*map(node, barrier_formulas(sequences.solver.model, sequences.tree).values())]
    every_state = Chances([1.0] * len(barriers), [1.0] * len(barriers))
    overlap, gap = (
        solve(logic, root).probability(every_state) != 0
        for root in (logic.at_least(2, nodes), logic.negate(logic.any_of(nodes)))
    )
    return overlap, gap


def _example(sequences: Sequences, node: int) -> set[int] | None:
    """The fewest events that make the node true when no other occurs."""
    solver = sequences.solver
    if not sequences.is_possible(node):
        return None
    family = solver.workspace.solution(node).cut_sets
    [(_, variables)] = family.most_probable([0.5] * len(solver.index), 1)
    return set(variables)


def _in_words(sequences: Sequences, state: set[int]) -> str:
    events = sorted(sequences.solver.names[at] for at in state)
    if not events:
        return say("event_trees.state.nothing")
    return say("event_trees.state.only", events=events, count=len(events))
