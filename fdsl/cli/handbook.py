"""`fdsl handbook`."""

from typing import Annotated

from fdsl.cli import console
from fdsl.cli.parameters import Argument
from fdsl.report.sections.handbook_listing import entries, index
from fdsl.report.writers.text import as_text


def command(words: Annotated[list[str] | None, Argument(metavar="[WORD]")] = None) -> None:
    language = console.locale.language
    console.write(as_text(entries(" ".join(words), language) if words else index(language)))
