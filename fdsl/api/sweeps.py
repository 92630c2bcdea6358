"""A sweep that can show itself."""

from __future__ import annotations

from typing import Any

from fdsl.analysis import sweep as swept
from fdsl.base.wording import Language
from fdsl.report.sweep_outputs import sweep_csv, sweep_json, sweep_markdown, sweep_svg
from fdsl.report.writers.notes import note_html


class Sweep(swept.Sweep):
    """Figures against a `let`. In a notebook it shows as a table and a plot."""

    def to_dict(self) -> dict[str, Any]:
        """The document of `fdsl sweep --format json`."""
        return sweep_json(self)

    def to_csv(self) -> str:
        return sweep_csv(self).decode("utf-8-sig").replace("\r\n", "\n")

    def to_markdown(self, *, language: Language = "en", digits: int = 3) -> str:
        return sweep_markdown(self, language=language, digits=digits)

    def to_svg(self, *, language: Language = "en") -> str:
        return sweep_svg(self, language=language)

    def _repr_html_(self) -> str:
        return note_html(self.to_markdown(), under_level=1) + self.to_svg()
