"""`fdsl report`."""

from pathlib import Path
from typing import Annotated

from fdsl.analysis.options import DEFAULT_TOP
from fdsl.base.diagnostics import mistake
from fdsl.base.limits import PAGE_CUT_SETS
from fdsl.cli import console
from fdsl.cli.job import (
    LISTED_IN_FILES,
    Cutoff,
    Force,
    Form,
    Job,
    Models,
    NoCutSets,
    NoImportance,
    TemplateFile,
    Trees,
    analysing,
    exit_status,
)
from fdsl.cli.parameters import Option
from fdsl.report.data.json_report import to_document

# How many cut sets each kind of file lists, unless `--top` says.
_LISTED = {
    **dict.fromkeys((".docx", ".pdf", ".html"), PAGE_CUT_SETS),
    ".xlsx": LISTED_IN_FILES,
    **dict.fromkeys((".md", ".json"), DEFAULT_TOP),
}
_AS_PRINTED = {".md": "markdown", ".json": "json"}


@analysing
def command(
    job: Job,
    model: Models,
    output: Annotated[Path | None, Option("-o", "--output", metavar="FILE")] = None,
    template: TemplateFile = None,
    form: Form = "text",
    trees: Trees = None,
    top: Annotated[int | None, Option(metavar="N")] = None,
    no_importance: NoImportance = False,
    no_cut_sets: NoCutSets = False,
    cutoff: Cutoff = None,
    force: Force = False,
) -> int:
    job.json = form == "json" and not output
    ending = _ending(output, form) if output else ""
    if template and ending != ".docx":
        raise mistake("documents.usage.template")
    results = job.analyse_what_fits(
        job.load(model),
        trees=trees or None,
        top=_LISTED.get(ending, DEFAULT_TOP) if top is None else top,
        importance=not no_importance,
        cut_sets=not no_cut_sets,
        gates=bool(output) and ending not in _AS_PRINTED,
        cutoff=cutoff,
    )
    job.show(results.diagnostics)
    if output:
        from fdsl.cli.report_saving import save

        save(job, results, output, template, force)
    elif form == "json":
        job.write_json(to_document(results))
    elif form == "markdown":
        console.write_document(job.render("markdown_report", results))
    else:
        job.write(job.render("full_report", results))
    return exit_status(results)


def _ending(output: Path, form: str) -> str:
    ending = output.suffix.lower()
    if ending not in _LISTED:
        raise mistake("documents.usage.ending", output=output, endings=[*_LISTED])
    if form not in ("text", _AS_PRINTED.get(ending)):
        raise mistake("documents.usage.format", output=output, format=form)
    return ending
