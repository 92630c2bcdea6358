"""The barriers of an event tree and the paths through them, found from its sequences' formulas."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import NamedTuple

from fdsl.base import limits, monitor
from fdsl.base.units import RATE, Unit
from fdsl.model.dependency_order import dependency_order, gate_order
from fdsl.model.gate_kinds import GATES
from fdsl.model.number_dependencies import needed_by, term_of
from fdsl.model.terms import Constant, parts
from fdsl.model.tree_scopes import enclosing_tree
from fdsl.model.types import EventTree, Formula, Model, Operation, inputs, operations, rewritten

# A sequence that another one names is written out there, unless it is larger than this.
_MOST_INLINED_OPERATIONS = 200


class Step(NamedTuple):
    """A barrier is a gate or an event, and it `fails` when that occurs."""

    barrier: str
    fails: bool


class Path(NamedTuple):
    sequence: str
    steps: tuple[Step, ...]


class Branching(NamedTuple):
    """`columns` hold the barriers, left to right. The paths of one sequence exclude each other.

    The `paths` run from top to bottom, success first. They are None past the limit.
    """

    columns: tuple[tuple[str, ...], ...]
    paths: tuple[Path, ...] | None


def own_formula(model: Model, tree: EventTree, sequence: str) -> Formula:
    """What was written for the sequence: its gate's formula without the initiating event."""
    formula = model.gates[tree.sequences[sequence]].formula
    return formula.operands[1] if tree.initiator and isinstance(formula, Operation) else formula


def barrier_formulas(model: Model, tree: EventTree) -> dict[str, Formula]:
    """Each sequence in terms of the barriers, once the initiating event has happened."""
    own = {gate: own_formula(model, tree, name) for name, gate in tree.sequences.items()}
    known: dict[str, Formula] = {tree.initiator: True} if tree.initiator else {}
    gates = {gate: model.gates[gate] for gate in own}
    for gate in gate_order(gates, own)[0]:
        own[gate] = _given(own[gate], known)
        if sum(1 for _ in operations(own[gate])) <= _MOST_INLINED_OPERATIONS:
            known[gate] = own[gate]
    return {name: own[gate] for name, gate in tree.sequences.items()}


def branching(model: Model, tree: EventTree) -> Branching:
    formulas = barrier_formulas(model, tree)
    columns = _columns(model, [run for each in formulas.values() for run in _runs(each)])
    if not columns and any(not isinstance(each, bool) for each in formulas.values()):
        return Branching((), None)
    rank = {name: at for at, name in enumerate(name for column in columns for name in column)}
    paths: list[Path] = []
    dead_ends = 0
    for sequence, formula in formulas.items():
        pending: list[tuple[tuple[Step, ...], Formula]] = [((), formula)]
        while pending:
            monitor.checkpoint()
            steps, rest = pending.pop()
            if rest is True:
                paths.append(Path(sequence, steps))
            elif rest is False:
                dead_ends += 1
            else:
                barrier = min(inputs(rest), key=rank.__getitem__)
                for fails in (True, False):
                    if (left := _given(rest, {barrier: fails})) is not False:
                        pending.append(((*steps, Step(barrier, fails)), left))
            if len(paths) + dead_ends > limits.DRAWN_PATHS:
                return Branching(columns, None)
    paths.sort(key=lambda path: [(rank[barrier], fails) for barrier, fails in path.steps])
    return Branching(columns, tuple(paths))


def path_formula(path: Path, tree: EventTree) -> Formula:
    """With the initiating event, as the gate of a sequence has it."""
    states = [name if fails else Operation("not", (name,), tree.span) for name, fails in path.steps]
    return Operation("and", (tree.initiator or True, *states), tree.span)


def fault_tree_of(model: Model, barrier: str) -> str | None:
    """The tree that the barrier is, or merely names, or stands in."""
    while barrier not in model.trees and barrier in model.gates:
        if not isinstance(named := model.gates[barrier].formula, str):
            break
        barrier = named
    if barrier in model.trees:
        return barrier
    return enclosing_tree(model, model.definitions[barrier].scope)


def rate_unit(model: Model, initiator: str | None) -> Unit | None:
    """The unit that an initiating event's rate was written in."""
    under, _ = gate_order(model.gates, model.gates.keys() & {initiator})
    names = [
        initiator or "",
        *(name for gate in under for name in inputs(model.gates[gate].formula)),
    ]
    for name in needed_by(model, [each for each in names if term_of(model, each)]):
        term = term_of(model, name)
        for part in parts(term) if term else ():
            if isinstance(part, Constant) and part.unit and part.unit.dimension == RATE:
                return part.unit
    return None


def _given(formula: Formula, known: Mapping[str, Formula]) -> Formula:
    """The formula with these names replaced, and without whatever that decides."""

    def folded(part: Formula) -> Formula:
        if isinstance(part, str):
            return known.get(part, part)
        if isinstance(part, bool) or not any(isinstance(each, bool) for each in part.operands):
            return part
        if GATES[part.kind].dynamic:
            return part
        states = [each if isinstance(each, bool) else None for each in part.operands]
        if (state := GATES[part.kind].rule(_Undecided(), part.counts, states)) is not None:
            return state
        if part.kind not in ("and", "or"):
            return part
        left = tuple(each for each in part.operands if not isinstance(each, bool))
        return part._replace(operands=left) if left[1:] else left[0]

    return rewritten(formula, folded)


class _Undecided:
    """The algebra of truth rules, with None for what may still be either."""

    def all_of(self, parts: Sequence[bool | None]) -> bool | None:
        return self.between(len(parts), len(parts), parts)

    def any_of(self, parts: Sequence[bool | None]) -> bool | None:
        return self.between(1, len(parts), parts)

    def negate(self, part: bool | None) -> bool | None:
        return None if part is None else not part

    def parity(self, parts: Sequence[bool | None]) -> bool | None:
        return None if None in parts else parts.count(True) % 2 == 1

    def between(self, low: int, high: int, parts: Sequence[bool | None]) -> bool | None:
        fewest, most = parts.count(True), len(parts) - parts.count(False)
        if most < low or fewest > high:
            return False
        return True if low <= fewest and most <= high else None


def _runs(formula: Formula) -> Iterator[list[str]]:
    """The barriers of each alternative, as they were written."""
    if isinstance(formula, Operation) and formula.kind == "or":
        for operand in formula.operands:
            yield from _runs(operand)
    else:
        yield [*dict.fromkeys(inputs(formula))]


def _columns(model: Model, runs: list[list[str]]) -> tuple[tuple[str, ...], ...]:
    """Barriers with one label share a column, unless one path asks for two of them.

    There are no columns past the limit.
    """
    labels = {name: model.label_of(name) for run in runs for name in run}
    apart: set[str | None] = {None}
    for run in runs:
        met = Counter(labels[name] for name in run)
        apart.update(label for label, count in met.items() if count > 1)
    firsts: dict[str | None, str] = {}
    column = {
        name: name if x in apart else firsts.setdefault(x, name) for name, x in labels.items()
    }
    earlier: dict[str, dict[str, None]] = {each: {} for each in column.values()}
    if len(earlier) > limits.DRAWN_BARRIERS:
        return ()
    for run in runs:
        for before, after in pairwise(map(column.__getitem__, run)):
            # Where sequences name two barriers in both orders, the first order stands.
            is_new = before not in earlier[after]
            if is_new and after not in dependency_order([before], earlier.__getitem__)[0]:
                earlier[after][before] = None
    order = dependency_order(earlier, earlier.__getitem__)[0]
    return tuple(tuple(name for name in column if column[name] == each) for each in order)
