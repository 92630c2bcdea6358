"""Warns where a requirement's verdict turns on the distribution that a `sensitivity` assumes."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from contextlib import suppress
from dataclasses import replace

from fdsl.analysis.figures import Figures
from fdsl.analysis.requirements import Judge
from fdsl.analysis.solver import Solver
from fdsl.base.diagnostics import Diagnostic, ModelError, has_errors, warning
from fdsl.base.wording import say
from fdsl.compiler.evaluation import evaluate
from fdsl.model import terms
from fdsl.model.number_dependencies import affected_by
from fdsl.model.terms import figures_in
from fdsl.model.types import Assessment, Given, Model, Requirement

_SHAPES = ("normal", "logistic")


class ShapeDoubts:
    """Each fit to data is made again with the other distribution, as is all that rests on it."""

    def __init__(self, figures: Figures) -> None:
        self._figures = figures
        self._fits = [
            (fit, affected_by(figures.model, [name]))
            for name, fit in figures.model.assessments.items()
            if fit.method == "sensitivity" and "data" in fit.given
        ]
        self._judges: dict[tuple[str, str], Judge | None] = {}

    def about(self, requirement: Requirement, holds: bool) -> Iterator[Diagnostic]:
        key = f"assess.shapes-disagree.{'fails' if holds else 'holds'}"
        for fit, affected in self._fits:
            if _may_read(self._figures.model, requirement, affected):
                for shape in _SHAPES:
                    if self._verdict(requirement, fit, shape) == (not holds):
                        name, title = fit.name, say(f"assess.shape.{shape}")
                        yield warning(key, requirement.span, subject=name, name=name, shape=title)

    def _verdict(self, requirement: Requirement, fit: Assessment, shape: str) -> bool | None:
        """None under the fit's own distribution, and where the other gives no result."""
        if shape == fit.arguments.get("distribution", "normal"):
            return None
        if (fit.name, shape) not in self._judges:
            other = _refitted(self._figures.model, fit, shape)
            self._judges[fit.name, shape] = (
                None if has_errors(other.diagnostics) else self._judge(other)
            )
        with suppress(ModelError):
            if judge := self._judges[fit.name, shape]:
                return judge.requirement(requirement).holds
        return None

    def _judge(self, model: Model) -> Judge:
        solver = Solver(model, self._figures.solver.workspace)
        return Judge(Figures(solver, self._figures.options))


def _may_read(model: Model, requirement: Requirement, affected: Collection[str]) -> bool:
    sides = requirement.left, requirement.right
    if any(name in affected for side in sides for name in terms.names_used(side)):
        return True
    return bool(figures_in(*sides)) and any(
        name in model.events or name in model.members for name in affected
    )


def _refitted(model: Model, fit: Assessment, shape: str) -> Model:
    choices = {"distribution": shape}
    if fit.arguments.get("distribution") == "either":
        choices["bound"] = fit.arguments.get("bound", "calibrated")
    given = {name: Given("choice", (), word, fit.span) for name, word in choices.items()}
    changed = {fit.name: fit._replace(given={**fit.given, **given})}
    return evaluate(replace(model, assessments={**model.assessments, **changed}), changed)
