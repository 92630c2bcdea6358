"""Results that can show themselves: as data, as text, and in a notebook."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Any

from fdsl.analysis import results as plain
from fdsl.analysis import sequence_results
from fdsl.analysis.session import Session
from fdsl.api.limited import limited
from fdsl.base.wording import Language
from fdsl.report.data.json_report import to_document
from fdsl.report.outputs import (
    html_report,
    markdown_report,
    pdf_report,
    word_report,
    workbook_report,
)
from fdsl.report.writers.office_files import Template


@dataclass(frozen=True)
class TreeResult(plain.TreeResult):
    """One top event. In a notebook it shows as its diagram."""

    _results: plain.Results = field(kw_only=True, repr=False, compare=False)
    _session: Session = field(default_factory=Session, kw_only=True, repr=False, compare=False)

    def to_svg(self, *, language: Language = "en", digits: int = 3) -> str:
        from fdsl.report import diagram  # An analysis alone does not pay for loading it.

        results = _with_gates(self._session, self._results, [self.name])
        with limited(Session()):
            return diagram.svg(results, self.name, language=language, digits=digits)

    def _repr_svg_(self) -> str:
        return self.to_svg()


@dataclass(frozen=True)
class EventTreeResult(sequence_results.EventTreeResult):
    """One initiating event and its sequences. In a notebook it shows as its diagram."""

    _results: plain.Results = field(kw_only=True, repr=False, compare=False)
    _session: Session = field(default_factory=Session, kw_only=True, repr=False, compare=False)

    def to_svg(self, *, language: Language = "en", digits: int = 3) -> str:
        from fdsl.report import diagram

        results = replace(_with_gates(self._session, self._results, []), trees={})
        with limited(Session()):
            return diagram.svg(results, self.name, language=language, digits=digits)

    def _repr_svg_(self) -> str:
        return self.to_svg()


@dataclass(frozen=True, repr=False)
class Results(plain.Results):
    """Everything found for one model. In a notebook it shows as tables."""

    trees: Mapping[str, TreeResult]
    event_trees: Mapping[str, EventTreeResult] = field(default_factory=dict)
    _session: Session = field(default_factory=Session, kw_only=True, repr=False, compare=False)

    @classmethod
    def of(cls, found: plain.Results, session: Session | None = None) -> Results:
        session = session or Session()
        trees = {
            name: TreeResult(**vars(t), _results=found, _session=session)
            for name, t in found.trees.items()
        }
        event_trees = {
            name: EventTreeResult(**vars(each), _results=found, _session=session)
            for name, each in found.event_trees.items()
        }
        fields: dict[str, Any] = vars(found) | {
            "trees": trees,
            "event_trees": event_trees,
            "_session": session,
        }
        return cls(**fields)

    def to_dict(self) -> dict[str, Any]:
        """The document of `report.json`."""
        return to_document(self)

    def to_markdown(self, *, language: Language = "en", digits: int = 3) -> str:
        return markdown_report(self, language=language, digits=digits)

    def to_html(self, *, language: Language = "en", digits: int = 3) -> str:
        """The page of `report.html`."""
        results = _with_gates(self._session, self, list(self.trees))
        with limited(Session()):
            return html_report(results, language=language, digits=digits)

    def to_docx(
        self,
        *,
        language: Language = "en",
        digits: int = 3,
        template: str | PathLike[str] | None = None,
    ) -> bytes:
        """The Word file, on a company's `template` if one is named."""
        results = _with_gates(self._session, self, list(self.trees))
        with limited(Session()):
            company = None if template is None else Template.read(Path(template))
            return word_report(results, language=language, digits=digits, template=company)

    def to_pdf(self, *, language: Language = "en", digits: int = 3) -> bytes:
        results = _with_gates(self._session, self, list(self.trees))
        with limited(Session()):
            return pdf_report(results, language=language, digits=digits)

    def to_xlsx(self, *, language: Language = "en", digits: int = 3) -> bytes:
        """The workbook. It lists as many cut sets as the analysis did."""
        results = _with_gates(self._session, self, list(self.trees))
        with limited(Session()):
            return workbook_report(results, language=language, digits=digits)

    def _repr_html_(self) -> str:
        from fdsl.report.writers.notes import report_html

        return report_html(self.to_markdown())


def _with_gates(session: Session, results: plain.Results, trees: list[str]) -> plain.Results:
    """Solving keeps to the limits of the analysis. Drawing then has the default limits."""
    with limited(session):
        return session.with_gates(results, trees)
