"""`fdsl improve`."""

from dataclasses import replace
from typing import Annotated

from fdsl.analysis.improve import improvements
from fdsl.cli import console
from fdsl.cli.job import Form, Job, Models, Start, Stop, Trees, analysing
from fdsl.cli.parameters import Option
from fdsl.report.data.json_improvements import improvements_json
from fdsl.report.review_outputs import improvements_markdown, improvements_text

_SHOWN = 10


@analysing
def command(
    job: Job,
    model: Models,
    trees: Trees = None,
    form: Form = "text",
    top: Annotated[int, Option(min=0, metavar="N")] = _SHOWN,
    vary: Annotated[str | None, Option(metavar="NAME")] = None,
    start: Start = None,
    stop: Stop = None,
) -> int:
    job.json = form == "json"
    found = improvements(
        job.load(model),
        trees=trees or None,
        samples=job.samples,
        session=job.session,
        vary=vary,
        ends=(start, stop),
        digits=job.digits,
    )
    found = replace(found, case=job.case)
    job.show(found.diagnostics)
    if form == "json":
        job.write_json(improvements_json(found))
    elif form == "markdown":
        console.write_document(improvements_markdown(found, top=top, **job.wording))
    else:
        job.write(improvements_text(found, top=top, **job.wording))
    return 0 if found.passes else console.FAILED
