"""What is to be found for the model as written, or for one case, as steps that may be cut short."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import nullcontext
from functools import partial
from typing import TYPE_CHECKING, Literal

from fdsl.analysis.claims import checked_claim, untested_claim
from fdsl.analysis.figures import Figures
from fdsl.analysis.requirement_doubts import zero_estimates
from fdsl.analysis.requirements import Judge, untested_requirement
from fdsl.analysis.results import (
    ClaimResult,
    RequirementResult,
    ShownResult,
    TreeResult,
    Unfinished,
)
from fdsl.analysis.shape_doubts import ShapeDoubts
from fdsl.analysis.statement_values import uncomputed
from fdsl.analysis.tree_analysis import analyse_tree, with_listed_figures
from fdsl.analysis.turns import Step
from fdsl.base import monitor
from fdsl.base.diagnostics import ModelError, has_errors
from fdsl.model.terms import figures_in
from fdsl.model.types import EventTree, Model, Shown, inputs

if TYPE_CHECKING:
    from fdsl.analysis.event_tree_agenda import EventTreeAgenda
    from fdsl.analysis.evidence.results import ConfidenceBound
    from fdsl.analysis.sequence_results import EventTreeResult


class Agenda:
    """Each result is there once its step is done. A mistake goes to the figures' diagnostics."""

    def __init__(
        self,
        figures: Figures,
        trees: Sequence[str],
        event_trees: Container[str],
        case: str | None = None,
    ) -> None:
        self.figures = figures
        self._names, self._case = trees, case
        self._judge, self._doubts = Judge(figures), ShapeDoubts(figures)
        self._requirements: dict[int, RequirementResult] = {}
        self._claims: dict[int, ClaimResult] = {}
        self._shown: dict[int, ShownResult] = {}
        self.quoted = {each.span: uncomputed(each) for each in figures.model.quoted}
        self._trees: dict[str, TreeResult] = {}
        self._event_trees = [
            _event_tree_agenda(figures, tree, name in event_trees)
            for name, tree in figures.model.event_trees.items()
            if name in event_trees or not figures.options.trees or _is_used(figures.model, tree)
        ]

    @property
    def requirements(self) -> tuple[RequirementResult, ...]:
        stated = enumerate(self.figures.model.requirements)
        return tuple(self._requirements.get(at) or untested_requirement(x) for at, x in stated)

    @property
    def claims(self) -> tuple[ClaimResult, ...]:
        stated = enumerate(self.figures.model.claims)
        return tuple(self._claims.get(at) or untested_claim(each) for at, each in stated)

    @property
    def shown(self) -> tuple[ShownResult, ...]:
        stated = enumerate(self.figures.model.shown)
        return tuple(self._shown.get(at) or uncomputed(each) for at, each in stated)

    @property
    def trees(self) -> dict[str, TreeResult]:
        found = (self._trees[name] for name in self._names if name in self._trees)
        return {tree.name: with_listed_figures(tree, self.figures) for tree in found}

    @property
    def event_trees(self) -> dict[str, EventTreeResult]:
        return {each.tree.name: each.result for each in self._event_trees if each.reported}

    @property
    def confidence_bounds(self) -> tuple[ConfidenceBound, ...]:
        return tuple(self.figures.evidence.bounds.values())

    @property
    def sequence_gates(self) -> list[str]:
        """Of the sequences that were analysed in full."""
        found = (each for tree in self.event_trees.values() for each in tree.sequences.values())
        return [each.gate for each in found if each.analysis]

    def steps(self) -> Iterator[Step]:
        model = self.figures.model
        for at, requirement in enumerate(
            model.requirements if self.figures.options.verdicts else ()
        ):
            gates = [each.gate for each in figures_in(requirement.left, requirement.right)]
            yield self._step("requirement", requirement.text, gates, partial(self._test, at))
        for at, claim in enumerate(model.claims if self._case is None else ()):
            gates = [each.gate for each in figures_in(claim.term)]
            yield self._step("claim", claim.subject, gates, partial(self._check, at))
        for at, shown in enumerate(model.shown):
            gates = [each.gate for each in figures_in(shown.term)]
            yield self._step("show", shown.text, gates, partial(self._show, at))
        for quoted in model.quoted if self._case is None else ():
            gates = [each.gate for each in figures_in(quoted.term)]
            yield self._step("note", quoted.text, gates, partial(self._quote, quoted))
        for name in self._names:
            yield self._step("tree", name, [name], partial(self._analyse, name))
        for event_tree in self._event_trees:
            for name, gates, work in event_tree.work():
                yield self._step("tree", name, gates, work)

    def _test(self, at: int) -> None:
        requirement = self.figures.model.requirements[at]
        result = self._judge.requirement(requirement)
        self.figures.diagnostics += [*self._doubts.about(requirement, result.holds)]
        self.figures.diagnostics += [*zero_estimates(self.figures, requirement)]
        self._requirements[at] = result

    def _check(self, at: int) -> None:
        self._claims[at] = checked_claim(self._judge.values, self.figures.model.claims[at])

    def _show(self, at: int) -> None:
        self._shown[at] = self._judge.values.shown(self.figures.model.shown[at])

    def _quote(self, quoted: Shown) -> None:
        self.quoted[quoted.span] = self._judge.values.shown(quoted)

    def _analyse(self, name: str) -> None:
        if not has_errors(self.figures.diagnostics):
            self._trees[name] = analyse_tree(self.figures, name)

    def _step(
        self,
        kind: Literal["tree", "requirement", "claim", "show", "note"],
        name: str,
        gates: Iterable[str],
        find: Callable[[], None],
    ) -> Step:
        solver, case, read = self.figures.solver, self._case, tuple(dict.fromkeys(gates))

        def work() -> None:
            """One statement's mistake does not hide the next one's."""
            with monitor.task("analysis.task.case", name=case) if case else nullcontext():
                try:
                    find()
                except ModelError as fault:
                    self.figures.diagnostics += fault.diagnostics

        size = sum(len(solver.events_under(gate)) for gate in read)
        nodes = frozenset(g if solver.model.is_dynamic(g) else solver.node(g) for g in read)
        return Step(Unfinished(kind, name, case, read), nodes, size, work)


def _is_used(model: Model, tree: EventTree) -> bool:
    """An overlap of its sequences then bears on the figures of other gates."""
    sequences = set(tree.sequences.values())
    others = (gate for name, gate in model.gates.items() if name not in sequences)
    return any(not sequences.isdisjoint(inputs(gate.formula)) for gate in others)


def _event_tree_agenda(figures: Figures, tree: EventTree, reported: bool) -> EventTreeAgenda:
    from fdsl.analysis.event_tree_agenda import EventTreeAgenda

    return EventTreeAgenda(figures, tree, reported)
