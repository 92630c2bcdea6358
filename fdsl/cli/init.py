"""`fdsl init`."""

import os
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from fdsl.base import wording
from fdsl.base.diagnostics import mistake
from fdsl.base.files import cause_of
from fdsl.base.plain import harmless
from fdsl.base.wording import say
from fdsl.cli import console


def command(
    folder: Annotated[Path, typer.Argument(metavar="[DIR]", readable=False)] = Path(),
) -> None:
    starter = Path(wording.__file__).parent / console.locale.language / "starter.fdsl"
    path = folder / "model.fdsl"
    _create(path, starter.read_bytes())
    shown = harmless(str(path))
    typed = shown if all(each.isalnum() or each in "._-/\\:" for each in shown) else f'"{shown}"'
    console.write(say("review.init.done", file=shown, typed=typed))


def _create(path: Path, content: bytes) -> None:
    if os.path.lexists(path):
        raise mistake("commands.file-exists", file=path)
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
        is_file = path.parent.is_file()
        cause = say("files.not_a_folder", path=path.parent) if is_file else cause_of(fault)
        raise mistake("commands.unwritable-file.starter", file=path, cause=cause) from fault
