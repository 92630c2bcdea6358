"""What takes solving a tree, in the little time that an editor can wait."""

from __future__ import annotations

from collections.abc import Callable

from fdsl.analysis.options import Options
from fdsl.analysis.requirements import failures
from fdsl.analysis.session import Session
from fdsl.base.diagnostics import Diagnostic, ModelError, has_errors, warning
from fdsl.base.monitor import LimitReached
from fdsl.model import Model

SOLVING_SECONDS = 2


def gate_probability(model: Model, name: str) -> float | None:
    """The exact probability in a sound model, or None if it is out of reach."""
    session = Session(SOLVING_SECONDS)
    try:
        with session.limited():
            return session.solver(model, whole=()).exact(name)
    except LimitReached:
        return None


def verdicts(model: Model, go_on: Callable[[object], None]) -> tuple[Diagnostic, ...]:
    """The model's messages, and those of its requirements and claims."""
    tested = [each.span for each in model.requirements] + [each.span for each in model.claims]
    tested += [each.span for each in (*model.shown, *model.quoted)]
    if not (tested or model.acceptances) or has_errors(model.diagnostics):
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
