"""What takes solving a tree, in the little time that an editor can wait."""

from __future__ import annotations

from collections.abc import Callable

from fdsl.analysis.options import Options
from fdsl.analysis.requirements import failures
from fdsl.analysis.run import analyse
from fdsl.analysis.solver import Solver
from fdsl.base.diagnostics import Diagnostic, ModelError, has_errors, old_warning
from fdsl.base.monitor import LimitReached, watching
from fdsl.base.wording import say
from fdsl.model import Model

SOLVING_SECONDS = 2


def gate_probability(model: Model, name: str) -> float | None:
    """The exact probability in a sound model, or None if it is out of reach."""
    try:
        with watching(SOLVING_SECONDS):
            return Solver(model).exact(name)
    except LimitReached:
        return None


def verdicts(model: Model, go_on: Callable[[object], None]) -> tuple[Diagnostic, ...]:
    """The model's messages, and those of its requirements and claims."""
    tested = [each.span for each in model.requirements] + [each.span for each in model.claims]
    if not tested or has_errors(model.diagnostics):
        return model.diagnostics
    try:
        with watching(SOLVING_SECONDS, show=go_on):
            results = analyse(model, Options(trees=()))
    except LimitReached:
        untested = (old_warning("untested", say("editor.untested"), span) for span in tested)
        return (*model.diagnostics, *untested)
    except ModelError as fault:
        return (*model.diagnostics, *fault.diagnostics)
    return (*results.diagnostics, *failures(results))
