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
    from fdsl.report.handbook import entries, index

    language = console.locale.language
    with console.refusing():
        console.write(entries(" ".join(words), language) if words else index(language))
