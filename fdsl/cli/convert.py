"""`fdsl convert`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from fdsl.base.diagnostics import (
    Diagnostic,
    ModelError,
    Stopped,
    in_source_order,
    old_error,
    old_warning,
)
from fdsl.base.files import write_files
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.job import Job, Lang, Models
from fdsl.compiler.loading import is_open_psa
from fdsl.model import Model


def command(
    model: Models,
    output: Annotated[
        Path, typer.Option("-o", "--output", metavar="FILE", help="A .xml, or a .fdsl.")
    ],
    language: Lang = "en",
) -> None:
    """Convert a .fdsl model to Open-PSA XML, or Open-PSA files to a .fdsl model."""
    job = Job(language=language)
    try:
        with job.limited():
            _convert(job, model, output)
    except Stopped as fault:
        job.refuse(fault)
        raise SystemExit(console.REFUSED) from None


def _convert(job: Job, paths: list[Path], output: Path) -> None:
    from_xml = is_open_psa(paths[0].name)
    if not (output.suffix.lower() == ".fdsl" if from_xml else is_open_psa(output.name)):
        hint = f"end its name with {'.fdsl' if from_xml else '.xml'}"
        raise ModelError(
            old_error("usage", f"cannot convert `{paths[0]}` to `{output}`", hint=hint)
        )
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
    from fdsl.syntax.tokens import tokenize

    files = dict.fromkeys(
        span.file for each in model.definitions.values() if not (span := each.statement.span).cell
    )
    comments = [each for file in files for each in tokenize(model.sources.text(file), file)[1]]
    if comments:
        message = say("openpsa.convert.comments", count=len(comments))
        yield old_warning("not-converted", message, comments[0].span)
