"""Every file that `fdsl build` writes."""

from __future__ import annotations

from fdsl.analysis.results import Results
from fdsl.base import monitor
from fdsl.base.wording import Language, say
from fdsl.report.data import spreadsheets
from fdsl.report.data.json_report import to_json
from fdsl.report.document import Diagram, walk
from fdsl.report.drawing.pictures import svg_of
from fdsl.report.file_names import file_stems
from fdsl.report.sections.paged_report import paged_report
from fdsl.report.writers.page import as_html


def build_files(
    results: Results, *, language: Language = "en", digits: int = 3
) -> dict[str, bytes]:
    """The content of each file, by its name in the output folder."""
    report = paged_report(results, language, digits)
    sheets = {each.tree: each.sheets for each in walk(report.blocks) if isinstance(each, Diagram)}
    files = {
        "report.html": as_html(report).encode(),
        "report.json": to_json(results).encode(),
        "events.csv": spreadsheets.events_csv(results),
    }
    with monitor.task(say("commands.writing_trees"), len(results.trees)) as writing:
        for tree, stem in file_stems(results.trees).items():
            files[f"{stem}.svg"] = svg_of(sheets[tree], tree, language).encode()
            files[f"{stem}.importance.csv"] = spreadsheets.importance_csv(results, tree)
            files[f"{stem}.cutsets.csv"] = spreadsheets.cut_sets_csv(results, tree)
            writing.advance()
    return files
