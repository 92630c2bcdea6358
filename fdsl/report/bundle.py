"""Every file that `fdsl build` and `fdsl report -o` write."""

from __future__ import annotations

from collections.abc import Callable, Iterable

from fdsl.analysis.results import Results
from fdsl.base import monitor
from fdsl.base.wording import Language
from fdsl.report import outputs
from fdsl.report.data import spreadsheets
from fdsl.report.data.json_report import to_json
from fdsl.report.document import Diagram, walk
from fdsl.report.drawing.pictures import svg_of
from fdsl.report.file_names import file_stems
from fdsl.report.sections.paged_report import paged_report
from fdsl.report.writers.office_files import Template
from fdsl.report.writers.page import as_html

_WRITERS: dict[str, Callable[..., str | bytes]] = {
    ".pdf": outputs.pdf_report,
    ".xlsx": outputs.workbook_report,
    ".html": outputs.html_report,
    ".md": outputs.markdown_report,
}


def report_file(
    results: Results,
    ending: str,
    *,
    language: Language = "en",
    digits: int = 3,
    template: Template | None = None,
) -> bytes:
    """The report in the format that a file with this `ending` has."""
    if ending == ".docx":
        return outputs.word_report(results, language=language, digits=digits, template=template)
    if ending == ".json":
        return to_json(results).encode()
    made = _WRITERS[ending](results, language=language, digits=digits)
    return made.encode() if isinstance(made, str) else made


def build_files(
    results: Results,
    *,
    language: Language = "en",
    digits: int = 3,
    documents: Iterable[str] = (),
    template: Template | None = None,
) -> dict[str, bytes]:
    """The content of each file, by its name in the output folder. `documents` are endings."""
    report = paged_report(results, language, digits)
    diagrams = [each for each in walk(report.blocks) if isinstance(each, Diagram)]
    drawn = {each.tree + ".event-tree" * each.of_event_tree: each for each in diagrams}
    files = {
        "report.html": as_html(report).encode(),
        "report.json": to_json(results).encode(),
        "events.csv": spreadsheets.events_csv(results),
    }
    for ending in documents:
        files[f"report{ending}"] = report_file(
            results, ending, language=language, digits=digits, template=template
        )
    as_trees = results.with_sequences()
    with monitor.task("commands.writing_trees", len(drawn)) as writing:
        for name, stem in file_stems(drawn).items():
            tree = drawn[name].tree
            files[f"{stem}.svg"] = svg_of(drawn[name].sheets, tree, language).encode()
            if not drawn[name].of_event_tree:
                files[f"{stem}.importance.csv"] = spreadsheets.importance_csv(as_trees, tree)
                files[f"{stem}.cutsets.csv"] = spreadsheets.cut_sets_csv(as_trees, tree)
            writing.advance()
    return files
