"""`fdsl report`."""

from typing import Annotated

import typer

from fdsl.analysis.options import DEFAULT_TOP
from fdsl.cli import console
from fdsl.cli.job import Cutoff, Form, Job, Models, NoCutSets, NoImportance, Trees, analysing
from fdsl.report.data.json_report import to_document


@analysing
def command(
    job: Job,
    model: Models,
    form: Form = "text",
    trees: Trees = None,
    top: Annotated[int, typer.Option(metavar="N")] = DEFAULT_TOP,
    no_importance: NoImportance = False,
    no_cut_sets: NoCutSets = False,
    cutoff: Cutoff = None,
) -> int:
    job.json = form == "json"
    results = job.analyse(
        job.load(model),
        trees=trees or None,
        top=top,
        importance=not no_importance,
        cut_sets=not no_cut_sets,
        cutoff=cutoff,
    )
    job.show(results.diagnostics)
    if form == "json":
        job.write_json(to_document(results))
    elif form == "markdown":
        console.write_document(job.render("markdown_report", results))
    else:
        job.write(job.render("full_report", results))
    return 0 if results.passes else console.FAILED
