"""Results that can show themselves: as data, as text, and in a notebook."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from fdsl.analysis import results as plain
from fdsl.analysis.options import Options
from fdsl.analysis.run import analyse
from fdsl.base.wording import Language


@dataclass(frozen=True)
class TreeResult(plain.TreeResult):
    """One top event. In a notebook it shows as its diagram."""

    _results: plain.Results = field(kw_only=True, repr=False, compare=False)

    def to_svg(self, *, language: Language = "en", digits: int = 3) -> str:
        from fdsl.report import diagram

        results = _with_gates(self._results, [self.name])
        return diagram.svg(results, self.name, language=language, digits=digits)

    def _repr_svg_(self) -> str:
        return self.to_svg()


@dataclass(frozen=True, repr=False)
class Results(plain.Results):
    """Everything found for one model. In a notebook it shows as tables."""

    trees: Mapping[str, TreeResult]

    @classmethod
    def of(cls, found: plain.Results) -> Results:
        trees = {name: TreeResult(**vars(t), _results=found) for name, t in found.trees.items()}
        fields: dict[str, Any] = vars(found) | {"trees": trees}
        return cls(**fields)

    def to_dict(self) -> dict[str, Any]:
        """The document of `report.json`."""
        from fdsl.report.data.json_report import to_document

        return to_document(self)

    def to_markdown(self, *, language: Language = "en", digits: int = 3) -> str:
        from fdsl.report.markdown import markdown_report

        return markdown_report(self, language=language, digits=digits)

    def to_html(self, *, language: Language = "en", digits: int = 3) -> str:
        """The page of `report.html`."""
        from fdsl.report.writers.page import html_report

        return html_report(_with_gates(self, list(self.trees)), language=language, digits=digits)

    def _repr_html_(self) -> str:
        from fdsl.report.notes import note_html

        return note_html(self.to_markdown(), under_level=1)


def _with_gates(results: plain.Results, trees: list[str]) -> plain.Results:
    """The results with what a diagram shows, which costs too much to find unasked."""
    if results.gates is not None:
        return results
    model = replace(results.model, variants={}, requirements=(), claims=())
    options = Options(trees, cut_sets=False, gates=True, cutoff=results.cutoff, samples=0)
    drawn = analyse(model, options)
    shaded = {name: replace(results.trees[name], shares=drawn.trees[name].shares) for name in trees}
    return replace(results, gates=drawn.gates, trees={**results.trees, **shaded})
