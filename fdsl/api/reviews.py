"""A comparison and a list of improvements that can show themselves."""

from __future__ import annotations

from typing import Any

from fdsl.analysis.diff import results as compared
from fdsl.analysis.improve import results as improved
from fdsl.base.wording import Language
from fdsl.report.data.json_comparison import comparison_json
from fdsl.report.data.json_improvements import improvements_json
from fdsl.report.review_outputs import comparison_markdown, improvements_markdown
from fdsl.report.writers.notes import report_html


class Comparison(compared.Comparison):
    """Only what changed between two models. In a notebook it shows as tables."""

    def to_dict(self) -> dict[str, Any]:
        """The document of `fdsl diff --format json`."""
        return comparison_json(self)

    def to_markdown(self, *, language: Language = "en", digits: int = 3) -> str:
        return comparison_markdown(self, language=language, digits=digits)

    def _repr_html_(self) -> str:
        return report_html(self.to_markdown())


class Improvements(improved.Improvements):
    """Handbook answers, ranked by their effect. In a notebook they show as tables."""

    def to_dict(self) -> dict[str, Any]:
        """The document of `fdsl improve --format json`."""
        return improvements_json(self)

    def to_markdown(self, *, language: Language = "en", digits: int = 3) -> str:
        return improvements_markdown(self, language=language, digits=digits)

    def _repr_html_(self) -> str:
        return report_html(self.to_markdown())
