"""The one way in to solving, for the Python interface, the commands and the editor."""

from __future__ import annotations

from collections.abc import Callable, Container, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from typing import Any

from fdsl.analysis.figures import Figures
from fdsl.analysis.gate_figures import gate_probabilities, with_shares
from fdsl.analysis.options import Options
from fdsl.analysis.results import Results
from fdsl.analysis.run import analyse
from fdsl.analysis.solver import Solver
from fdsl.analysis.workspace import Workspace
from fdsl.base import monitor
from fdsl.base.diagnostics import Diagnostic
from fdsl.model.types import Model


class Session:
    """Keeps the diagrams that it has built, so that equal logic is solved once, and the limits.

    Do the work inside `with session.limited():`, together with any reading and writing that is
    to count against the same limits. A limit of None is the default. `show` is given the tasks in
    hand, and `warn` any fault in the installation. `kernel` forces "python" or "numba".
    `diff.compare` and `improve.improvements` take a session.
    """

    def __init__(
        self,
        seconds: float | None = None,
        megabytes: float | None = None,
        show: Callable[[list[monitor.Task]], None] | None = None,
        warn: Callable[[Diagnostic], None] | None = None,
        *,
        kernel: str | None = None,
    ) -> None:
        self.seconds, self.megabytes, self.show, self.warn = seconds, megabytes, show, warn
        self.workspace = Workspace(kernel)

    def with_limits(self, seconds: float | None, megabytes: float | None) -> Session:
        """A session that shares the diagrams of this one."""
        other = Session(seconds, megabytes, self.show, self.warn)
        other.workspace = self.workspace
        return other

    def limited(self) -> AbstractContextManager[None]:
        """The time counts from now. Past a limit, the work inside raises `LimitReached`."""
        return monitor.watching(self.seconds, self.megabytes, self.show, self.warn)

    def analyse(self, model: Model, options: Options, case: str | None = None) -> Results:
        """`model` is sound. `case` only records that it is one case, taken alone."""
        return analyse(model, options, self.workspace, case)

    def solver(self, model: Model, whole: Container[str] | None = None) -> Solver:
        """For single questions, such as `exact(name)`."""
        return Solver(model, self.workspace, whole)

    def with_gates(self, results: Results, trees: Sequence[str] | None = None) -> Results:
        """The results with what the diagrams of these trees show: `gates`, and their `shares`."""
        from fdsl.analysis.event_tree_agenda import with_paths, with_shaded_sequences

        if results.gates is not None:
            return results
        solver, found = self.solver(results.model), results.trees
        names = list(found if trees is None else trees)
        figures = Figures(solver, Options())
        shaded = {n: with_shares(figures, found[n]) for n in names}
        folding = Figures(self.solver(results.model, whole=()), Options(cutoff=results.cutoff))
        drawn = {name: with_paths(folding, each) for name, each in results.event_trees.items()}
        if names == list(found):
            drawn = {name: with_shaded_sequences(figures, each) for name, each in drawn.items()}
            names = list(results.with_sequences().trees)
        gates = gate_probabilities(solver, names, results.cutoff)
        return replace(results, gates=gates, trees={**found, **shaded}, event_trees=drawn)

    def __reduce__(self) -> tuple[Any, ...]:
        """Results refer to their session, and are copied and pickled without its diagrams."""
        return Session, (self.seconds, self.megabytes)
