"""`fdsl verify`."""

from typing import Annotated, Literal

import typer

from fdsl.cli import console
from fdsl.cli.job import Job, Lang


def command(
    form: Annotated[Literal["text", "json"], typer.Option("--format")] = "text",
    language: Lang = "en",
) -> None:
    """Run the reference cases on this installation, and print expected beside computed."""
    from fdsl.analysis.verification import kernels, models_folder, verify
    from fdsl.report.verification import to_document, to_text

    language = console.locale.language
    with console.refusing():
        with Job().limited():
            checks = verify(models_folder())
        if form == "json":
            console.write_json(to_document(checks, kernels()))
        else:
            console.write(to_text(checks, kernels(), language))
    raise SystemExit(0 if all(check.agrees for check in checks) else console.FAILED)
