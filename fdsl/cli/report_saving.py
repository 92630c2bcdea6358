"""`fdsl report -o FILE`. It is apart, as a report that is printed needs none of the writers."""

from __future__ import annotations

from collections.abc import Iterable
from pathlib import Path

from fdsl.analysis.results import Results
from fdsl.base.sources import Reader, Sources, read_from_disk
from fdsl.cli.job import Job
from fdsl.cli.outputs import write_outputs
from fdsl.report.bundle import report_file
from fdsl.report.writers.office_files import Template


def save(job: Job, results: Results, output: Path, template: Path | None, force: bool) -> None:
    company = template_for([output], template)
    content = report_file(results, output.suffix.lower(), template=company, **job.wording)
    write_outputs({output: content}, results.model.sources, force=force)
    job.write(f"→ {output}\n")


def template_for(
    outputs: Iterable[Path], path: Path | None, reader: Reader = read_from_disk
) -> Template | None:
    """Like a file of the model, a template is never replaced."""
    if path is None:
        return None
    sources = Sources(Path(), reader)
    template = Template.read(path, sources)
    sources.refuse_to_replace(outputs)
    return template
