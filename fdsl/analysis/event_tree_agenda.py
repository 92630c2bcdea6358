"""What is to be found of one event tree, as steps that a limit may cut short."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

from fdsl.analysis.figures import Figures
from fdsl.analysis.gate_figures import with_shares
from fdsl.analysis.results import TreeResult
from fdsl.analysis.sequence_coverage import coverage_warnings
from fdsl.analysis.sequence_results import EventTreeResult, SequenceResult
from fdsl.analysis.sequences import Sequences
from fdsl.analysis.tree_analysis import analyse_tree, with_listed_figures
from fdsl.base.diagnostics import has_errors
from fdsl.model.event_tree_paths import branching
from fdsl.model.types import EventTree


class EventTreeAgenda:
    """An event tree that is not `reported` is only checked for overlaps and gaps."""

    def __init__(self, figures: Figures, tree: EventTree, reported: bool) -> None:
        self.figures, self.tree, self.reported = figures, tree, reported
        self._sequences = Sequences(figures, tree)
        self._found: dict[str, SequenceResult] = {}
        self._drawn = EventTreeResult(tree.name, tree.label, tree.initiator, {})

    def work(self) -> Iterator[tuple[str, list[str], Callable[[], None]]]:
        """Each piece with its name, and the gates whose whole diagrams it may need."""
        for name in self.tree.sequences if self.reported else ():
            yield self.tree.sequences[name], [], partial(self._solve, name)
        if self.reported and self.figures.options.gates:
            yield self.tree.name, [], self._draw
        yield self.tree.name, [], self._check
        for name, gate in self.tree.sequences.items() if self.reported else ():
            yield gate, [gate], partial(self._analyse, name)

    @property
    def result(self) -> EventTreeResult:
        found = (self._found[name] for name in self.tree.sequences if name in self._found)
        solved = replace(self._drawn, sequences={each.name: each for each in found})
        return _with_analyses(solved, lambda tree: with_listed_figures(tree, self.figures))

    def _solve(self, name: str) -> None:
        if name not in self._found:
            self._found[name] = self._sequences.result(name)

    def _analyse(self, name: str) -> None:
        self._solve(name)
        if (found := self._found[name]).can_occur and not has_errors(self.figures.diagnostics):
            self._found[name] = replace(found, analysis=analyse_tree(self.figures, found.gate))

    def _draw(self) -> None:
        self._drawn = with_paths(self.figures, self.result)

    def _check(self) -> None:
        self.figures.diagnostics += [*coverage_warnings(self._sequences)]


def with_paths(figures: Figures, found: EventTreeResult) -> EventTreeResult:
    """With what its diagram shows."""
    tree = figures.model.event_trees[found.name]
    columns, paths = branching(figures.model, tree)
    drawn = None if paths is None else Sequences(figures, tree).paths(paths, found.sequences)
    return replace(found, columns=columns, paths=None if drawn is None else tuple(drawn))


def with_shaded_sequences(figures: Figures, found: EventTreeResult) -> EventTreeResult:
    """With what the diagrams of its sequences show."""
    return _with_analyses(found, partial(with_shares, figures))


def _with_analyses(
    found: EventTreeResult, change: Callable[[TreeResult], TreeResult]
) -> EventTreeResult:
    sequences = {
        name: replace(each, analysis=change(each.analysis)) if each.analysis else each
        for name, each in found.sequences.items()
    }
    return replace(found, sequences=sequences)
