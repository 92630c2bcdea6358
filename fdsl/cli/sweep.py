"""`fdsl sweep`."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal

from fdsl.analysis.sweep import DEFAULT_POINTS, Spacing, Sweep, sweep
from fdsl.base.diagnostics import mistake
from fdsl.cli import console
from fdsl.cli.job import Force, Job, Models, Start, Stop, Trees, analysing
from fdsl.cli.outputs import write_outputs
from fdsl.cli.parameters import Option
from fdsl.report import sweep_outputs as outputs
from fdsl.report.data.json_values import dumps

_ENDINGS = (".csv", ".json", ".md", ".svg", ".png")


@analysing
def command(
    job: Job,
    model: Models,
    vary: Annotated[str, Option(metavar="NAME")],
    start: Start = None,
    stop: Stop = None,
    points: Annotated[int, Option(metavar="N")] = DEFAULT_POINTS,
    log: Annotated[bool, Option("--log")] = False,
    values: Annotated[str | None, Option(metavar="A,B,...")] = None,
    figures: Annotated[list[str] | None, Option("--figure", metavar="FIGURE")] = None,
    trees: Trees = None,
    form: Annotated[Literal["text", "csv", "json", "markdown"], Option("--format")] = "text",
    files: Annotated[list[Path] | None, Option("-o", "--output", metavar="FILE")] = None,
    force: Force = False,
) -> None:
    job.json = form == "json"
    for path in files or ():
        if path.suffix.lower() not in _ENDINGS:
            raise mistake("what_if.usage.ending", output=path, endings=_ENDINGS)
    listed = None if values is None else re.split("[,，、]", values)
    loaded = job.load(model)
    found = sweep(
        loaded,
        vary,
        Spacing(listed, start, stop, points, log),
        figures=figures or (),
        trees=trees,
        samples=job.samples,
        session=job.session,
    )
    found = replace(found, case=job.case)
    written = {path: _file(found, path.suffix.lower(), job) for path in files or ()}
    write_outputs(written, loaded.sources, force=force)
    job.show(found.diagnostics)
    if form == "json":
        job.write_json(outputs.sweep_json(found))
    elif form == "csv":
        console.write_document(outputs.sweep_csv(found).decode("utf-8-sig").replace("\r\n", "\n"))
    elif form == "markdown":
        console.write_document(outputs.sweep_markdown(found, **job.wording))
    else:
        job.write(outputs.sweep_text(found, **job.wording))
        job.write("".join(f"→ {path}\n" for path in written))


def _file(found: Sweep, ending: str, job: Job) -> bytes:
    if ending == ".csv":
        return outputs.sweep_csv(found)
    if ending == ".json":
        return dumps(outputs.sweep_json(found)).encode()
    if ending == ".md":
        return outputs.sweep_markdown(found, **job.wording).encode()
    if ending == ".png":
        return outputs.sweep_png(found, language=job.language)
    picture = outputs.sweep_svg(found, language=job.language)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{picture}\n'.encode()
