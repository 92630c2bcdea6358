"""`fdsl fmt`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

import typer

from fdsl.base.diagnostics import ModelError, old_error
from fdsl.base.files import write_files
from fdsl.base.sources import Sources
from fdsl.cli import console


def command(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE...", readable=False, help="A .fdsl file, or a folder that holds some."
        ),
    ],
    check: Annotated[
        bool, typer.Option("--check", help="Change nothing; exit 1 if a file would change.")
    ] = False,
) -> None:
    """Give models the one layout, in place. Comments are kept."""
    from fdsl.base.plain import harmless

    status = 0
    for path in dict.fromkeys(_models(files)):
        sources = Sources(path.parent)
        try:
            if _format(path, sources, write=not check):
                console.write(f"{'would format' if check else 'formatted'} {harmless(str(path))}\n")
                status = max(status, console.FAILED if check else 0)
        except ModelError as fault:
            console.show(fault.diagnostics, sources)
            status = console.REFUSED
    raise SystemExit(status)


def _models(paths: list[Path]) -> Iterator[Path]:
    """Under a folder, hidden folders are passed over: a virtual environment holds our examples."""
    for path in paths:
        if not path.is_dir():
            yield path
            continue
        for found in sorted(path.rglob("*.fdsl")):
            hidden = any(part.startswith(".") for part in found.relative_to(path).parts)
            if found.is_file() and not hidden:
                yield found


def _format(path: Path, sources: Sources, *, write: bool) -> bool:
    """Whether its layout differs from the one layout."""
    from fdsl.compiler.loading import is_open_psa
    from fdsl.syntax.formatter import format_content

    if is_open_psa(path.name):
        hint = "turn it into a .fdsl file with `fdsl convert`"
        raise ModelError(old_error("usage", f"`{path}` is an Open-PSA file", hint=hint))
    content = sources.read(path.name)
    formatted = format_content(content, path.name)
    if write and formatted != content:
        write_files({path: formatted})
    return formatted != content
