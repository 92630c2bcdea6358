"""`fdsl init`."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from fdsl.base import wording
from fdsl.base.diagnostics import ModelError, old_error
from fdsl.cli import console
from fdsl.cli.job import Lang


def command(
    folder: Annotated[
        Path,
        typer.Argument(metavar="[DIR]", readable=False, help="It is made if it is not there."),
    ] = Path(),
    language: Lang = "en",
) -> None:
    """Write a commented starter model, model.fdsl."""
    from fdsl.base.plain import harmless

    language = console.locale.language
    starter = Path(wording.__file__).parent / language / "starter.fdsl"
    path = folder / "model.fdsl"
    with console.refusing():
        _create(path, starter.read_bytes())
        shown = harmless(str(path))
        typed = (
            shown if all(each.isalnum() or each in "._-/\\:" for each in shown) else f'"{shown}"'
        )
        console.write(wording.say_in(language, "review.init.done", file=shown, typed=typed))


def _create(path: Path, content: bytes) -> None:
    if os.path.lexists(path):
        message = f"`{path}` is there already, and was left as it is"
        raise ModelError(old_error("file-exists", message, hint="name a new folder: fdsl init DIR"))
    made = False
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("xb") as file:
            made = True
            file.write(content)
    except OSError as fault:
        if made:
            with suppress(OSError):
                path.unlink()
        cause = f"`{path.parent}` is not a folder" if path.parent.is_file() else fault.strerror
        message, hint = f"cannot write `{path}`: {cause}", "name a folder that you can write to"
        raise ModelError(old_error("unwritable-file", message, hint=hint)) from fault
