"""A sweep as text, Markdown, CSV, JSON and a picture."""

from __future__ import annotations

from fdsl.analysis.sweep import Sweep
from fdsl.base.wording import Language
from fdsl.formats.tables import as_text as as_cell
from fdsl.report import charts
from fdsl.report.charts.panels import WIDTH
from fdsl.report.data.json_report import failure_document
from fdsl.report.data.json_values import Json, number, unit_in_hours
from fdsl.report.data.review_fields import outcome_fields
from fdsl.report.data.spreadsheets import csv_file, number_cell
from fdsl.report.drawing.pictures import pngs_of
from fdsl.report.sections.sweep_table import in_own_unit, sweep_plot, sweep_table, with_unit
from fdsl.report.sections.voice import Voice
from fdsl.report.writers.markdown import as_markdown
from fdsl.report.writers.text import as_text


def sweep_text(found: Sweep, *, language: Language = "en", digits: int = 3) -> str:
    return as_text(sweep_table(found, Voice(language, digits))._replace(title=""))


def sweep_markdown(found: Sweep, *, language: Language = "en", digits: int = 3) -> str:
    return as_markdown(sweep_table(found, Voice(language, digits)))


def sweep_csv(found: Sweep) -> bytes:
    """Each column is in the unit that its head names."""
    heads = [(found.dial.name, found.dial.unit)]
    heads += [(each.text, each.unit) for each in found.points[0].figures]
    rows = (
        [
            as_cell(point.case or found.case or ""),
            number_cell(point.amount),
            *(number_cell(in_own_unit(each.value, each.unit)) for each in point.figures),
            "" if point.passes is None else str(point.passes).lower(),
        ]
        for point in found.points
    )
    return csv_file(["case", *(as_cell(with_unit(*each)) for each in heads), "passes"], rows)


def sweep_json(found: Sweep) -> Json:
    shared = failure_document(found.diagnostics, found.model)
    return {key: shared[key] for key in ("format", "version", "sources", "overrides")} | {
        "case": found.case,
        "name": found.dial.name,
        "unit": unit_in_hours(found.dial.unit),
        "figures": [
            {"text": each.text, "label": each.label, "unit": unit_in_hours(each.unit)}
            for each in found.points[0].figures
        ],
        "points": [
            {
                "case": point.case,
                "value": point.value,
                "figures": [number(each.value) for each in point.figures],
                "passes": point.passes,
                "requirements": [outcome_fields(each) for each in point.requirements],
            }
            for point in found.points
        ],
        "diagnostics": shared["diagnostics"],
    }


def sweep_svg(found: Sweep, *, language: Language = "en") -> str:
    return charts.svg(sweep_plot(found), language)


def sweep_png(found: Sweep, *, language: Language = "en") -> bytes:
    return pngs_of([sweep_svg(found, language=language)], [2 * WIDTH])[0]
