"""From a command line to the command that it names, which is the only one loaded."""

import os
from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Annotated

from fdsl.base.diagnostics import Stopped, did_you_mean, mistake, nearest
from fdsl.base.wording import Language
from fdsl.cli import console
from fdsl.cli.arguments import CommandLine
from fdsl.cli.parameters import Option, Parameter, parameters_of
from fdsl.version import VERSION

Flag = Annotated[bool, Option()]


def dispatch(words: list[str], commands: Sequence[str]) -> int:
    """The exit status."""
    console.prepare()
    try:
        console.choose_language(words)
        return _run_program(words, commands)
    except Stopped as fault:
        console.show(fault.diagnostics)
        return console.REFUSED


def takes(name: str) -> list[Parameter]:
    """The parameters of a command, or those of `fdsl` itself."""
    return parameters_of(_program if name == "fdsl" else _command(name)) + _EVERYWHERE


def _program(
    version: Flag = False, install_completion: Flag = False, show_completion: Flag = False
) -> None:
    """The options that stand before a command."""


def _everywhere(
    lang: Annotated[Language | None, Option()] = None,
    help: Annotated[bool, Option("-h", "--help")] = False,
) -> None:
    """`console.choose_language` has read `--lang` before the rest, whose mistakes need it."""


_EVERYWHERE = parameters_of(_everywhere)


def _command(name: str) -> Callable[..., int | None]:
    command: Callable[..., int | None] = import_module(f"fdsl.cli.{name}").command
    return command


def _run_program(words: list[str], commands: Sequence[str]) -> int:
    line = CommandLine("fdsl", takes("fdsl"), words, until_operand=True)
    if "_FDSL_COMPLETE" in os.environ or {"install_completion", "show_completion"} & {*line.given}:
        from fdsl.cli.shell_completion import complete

        flags = [word for word in words if word.endswith("-completion")]
        return complete(flags, {name: takes(name) for name in ("fdsl", *commands)})
    if "help" in line.given:
        console.write(_help("fdsl", commands))
        return 0
    named, line.operands = line.operands, []
    if line.values()["version"]:
        console.write(f"fdsl {VERSION}\n")
        return 0
    if not named:
        console.tell(_help("fdsl", commands))
        return console.REFUSED
    if named[0] not in commands:
        hint = did_you_mean(nearest(named[0], commands))
        raise mistake("commands.usage.command", name=named[0], hint=hint)
    return _run_command(named[0], named[1:])


def _run_command(name: str, words: list[str]) -> int:
    line = CommandLine(f"fdsl {name}", takes(name), words)
    if "help" in line.given:
        console.write(_help(f"fdsl {name}"))
        return 0
    values = line.values()
    for each in _EVERYWHERE:
        del values[each.name]
    return _command(name)(**values) or 0


def _help(program: str, commands: Sequence[str] = ()) -> str:
    from fdsl.cli.help_pages import help_page

    return help_page(program, takes(program.split()[-1]), commands)
