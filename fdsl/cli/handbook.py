"""`fdsl handbook`."""

from typing import Annotated

import typer

from fdsl.cli import console
from fdsl.cli.job import Lang


def command(
    words: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="[WORD]", help="A mode, category, phase or coefficient, or any word."
        ),
    ] = None,
    language: Lang = "en",
) -> None:
    """Look up the handbook's modes, ranges, questions and guidance."""
    from fdsl.report.sections.handbook_listing import entries, index
    from fdsl.report.writers.text import as_text

    language = console.locale.language
    with console.refusing():
        console.write(as_text(entries(" ".join(words), language) if words else index(language)))
