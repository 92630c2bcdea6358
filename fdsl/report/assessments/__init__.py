"""Assessments in a report. scipy and matplotlib are imported only when there is one to show."""

from __future__ import annotations

from typing import TYPE_CHECKING

from fdsl.base.wording import Language
from fdsl.report.assessments.view import AssessmentView

if TYPE_CHECKING:
    from fdsl.model.types import Assessment

__all__ = ["AssessmentView", "describe", "plot"]


def describe(assessment: Assessment, language: Language, digits: int) -> AssessmentView:
    """The inputs, data, formulas, results and cautions of an assessment."""
    from fdsl.report.assessments.content import view_of

    return view_of(assessment, language, digits)


def plot(assessment: Assessment, language: Language) -> str | None:
    """An inline `<svg>` element, or None where the numbers are beyond any axis."""
    from fdsl.report.assessments.plots import plot_of

    return plot_of(assessment, language)
