"""`fdsl fmt`."""

from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from fdsl.base.diagnostics import ModelError, mistake
from fdsl.base.files import refuse_locked, write_files
from fdsl.base.plain import harmless
from fdsl.base.sources import Sources
from fdsl.base.wording import say
from fdsl.cli import console
from fdsl.cli.parameters import Argument, Option
from fdsl.formats.registry import format_on_disk
from fdsl.syntax.formatter import format_content


def command(
    files: Annotated[list[Path], Argument(metavar="FILE...")],
    check: Annotated[bool, Option("--check")] = False,
) -> int:
    status, said = 0, "commands.would_format" if check else "commands.formatted"
    for path in dict.fromkeys(_models(files)):
        sources = Sources(path.parent)
        try:
            if _format(path, sources, write=not check):
                console.write(say(said, file=harmless(str(path))))
                status = max(status, console.FAILED if check else 0)
        except ModelError as fault:
            console.show(fault.diagnostics, sources)
            status = console.REFUSED
    return status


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
    """Whether formatting changes it."""
    if foreign := format_on_disk(path):
        raise mistake("commands.usage.format", file=path, format=foreign.name)
    content = sources.read(path.name)
    formatted = format_content(content, path.name)
    if write and formatted != content:
        refuse_locked([path])
        write_files({path: formatted})
    return formatted != content
