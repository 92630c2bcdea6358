"""`fdsl convert`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from fdsl.base.diagnostics import Diagnostic, in_source_order, mistake, warning
from fdsl.base.files import write_files
from fdsl.cli.job import Job, Models
from fdsl.compiler.loading import is_open_psa
from fdsl.model import Model
from fdsl.syntax.tokens import tokenize


def command(
    model: Models,
    output: Annotated[Path, typer.Option("-o", "--output", readable=False, metavar="FILE")],
) -> int | None:
    job = Job()
    return job.attempt(lambda: _convert(job, model, output))


def _convert(job: Job, paths: list[Path], output: Path) -> None:
    from_xml = is_open_psa(paths[0].name)
    if not (output.suffix.lower() == ".fdsl" if from_xml else is_open_psa(output.name)):
        ending = ".fdsl" if from_xml else ".xml"
        raise mistake("commands.usage.convert", source=paths[0], output=output, ending=ending)
    model = job.load(paths)
    model.sources.refuse_to_replace([output])
    text, losses = _to_text(model) if from_xml else _to_xml(model)
    write_files({output: text.encode()})
    job.show(in_source_order([*model.diagnostics, *losses]))
    job.write(f"→ {output}\n")


def _to_text(model: Model) -> tuple[str, list[Diagnostic]]:
    from fdsl.formats.openpsa.read.text import as_text

    return as_text(list(model.sources.contents), model.sources)


def _to_xml(model: Model) -> tuple[str, list[Diagnostic]]:
    from fdsl.formats.openpsa.write import export

    text, losses = export(model)
    return text, [*losses, *_comments_left_out(model)]


def _comments_left_out(model: Model) -> Iterator[Diagnostic]:
    files = dict.fromkeys(
        span.file for each in model.definitions.values() if not (span := each.statement.span).cell
    )
    comments = [each for file in files for each in tokenize(model.sources.text(file), file)[1]]
    if comments:
        yield warning("commands.not-converted", comments[0].span, count=len(comments))
