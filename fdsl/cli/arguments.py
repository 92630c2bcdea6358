"""What the parser of the command line would let pass: a repeated option, and a wildcard."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from copy import copy

from typer._click import Command, Context
from typer.core import TyperOption

from fdsl.base.diagnostics import mistake


def refuse_repeats(command: Command, context: Context, words: list[str]) -> None:
    """The parser would keep the last value of an option, and drop the others in silence."""
    single = [
        copy(each)
        for each in command.params
        if isinstance(each, TyperOption) and each.expose_value
        if not (each.multiple or each.is_flag)
    ]
    parser = command.make_parser(context)
    for option in single:
        option.multiple = True
        option.add_to_parser(parser, context)
    given = parser.parse_args(list(words))[0]
    for option in single:
        if len(values := list(dict.fromkeys(given.get(option.name or "", ())))) > 1:
            raise mistake("commands.usage.repeated", name=option.opts[-1], values=values)


def expanded(paths: Iterable[str]) -> Iterator[str]:
    """`cmd` and PowerShell leave `*` and `?` to the program. A `[` is only ever itself."""
    for path in paths:
        if not {"*", "?"} & set(path) or os.path.lexists(path):
            yield path
        elif found := _matching(path):
            yield from found
        else:
            raise mistake("files.unreadable-file.pattern", pattern=path)


def _matching(pattern: str) -> list[str]:
    from glob import glob

    return sorted(glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207
