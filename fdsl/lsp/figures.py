"""What takes solving a tree, in the little time that an editor can wait."""

from __future__ import annotations

from collections.abc import Callable

from fdsl.analysis.failed_requirements import failures
from fdsl.analysis.figures import Figures
from fdsl.analysis.options import Options
from fdsl.analysis.sequences import conditional_probability
from fdsl.analysis.session import Session
from fdsl.base.diagnostics import Diagnostic, ModelError, has_errors, warning
from fdsl.base.monitor import LimitReached
from fdsl.model import Model
from fdsl.model.terms import Figure

SOLVING_SECONDS = 2


def gate_probability(model: Model, name: str) -> float | None:
    """The exact probability in a sound model, or None if it is out of reach.

    That of a sequence is conditional on its initiating event.
    """
    session = Session(SOLVING_SECONDS)
    try:
        with session.limited():
            solver, symbol = session.solver(model, whole=()), model.definitions[name]
            if symbol.kind != "sequence":
                return solver.exact(name)
            solver.need_numbers(name)
            figure = Figure(name, "probability", (), symbol.span)
            return conditional_probability(Figures(solver, Options()), figure)
    except (LimitReached, ModelError):
        return None


def verdicts(model: Model, go_on: Callable[[object], None]) -> tuple[Diagnostic, ...]:
    """The model's messages, and those of its requirements and claims."""
    tested = [each.span for each in model.requirements] + [each.span for each in model.claims]
    tested += [each.span for each in (*model.shown, *model.quoted)]
    if not (tested or model.acceptances or model.event_trees) or has_errors(model.diagnostics):
        return model.diagnostics
    session = Session(SOLVING_SECONDS, show=go_on)
    try:
        with session.limited():
            results = session.analyse(model, Options(trees=()))
    except LimitReached:
        untested = (warning("editor.untested", span) for span in tested)
        return (*model.diagnostics, *untested)
    except ModelError as fault:
        return (*model.diagnostics, *fault.diagnostics)
    return (*results.diagnostics, *failures(results))
