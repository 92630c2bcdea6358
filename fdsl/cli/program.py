"""The program that typer runs, with only the command that is asked for loaded into it."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from importlib import import_module
from typing import Annotated

import typer

from fdsl.base.diagnostics import Stopped
from fdsl.cli import console, usage
from fdsl.version import VERSION


def dispatch(arguments: list[str], commands: Sequence[str]) -> None:
    console.prepare()
    known = bool(arguments) and arguments[0] in commands
    app = typer.Typer(
        cls=usage.Program,
        callback=_program,
        invoke_without_command=True,
        add_completion=not known,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in arguments[:1] if known else commands:
        app.command(name, cls=usage.Command)(import_module(f"fdsl.cli.{name}").command)
    try:
        console.choose_language(arguments)
        sys.exit(app(arguments, prog_name="fdsl", standalone_mode=False) or 0)
    except Stopped as fault:
        console.show(fault.diagnostics)
        sys.exit(console.REFUSED)


def _program(
    context: typer.Context, version: Annotated[bool, typer.Option("--version")] = False
) -> None:
    if version:
        console.write(f"fdsl {VERSION}\n")
        raise typer.Exit
    if context.invoked_subcommand is None:
        console.tell(f"{context.get_help()}\n")
        raise typer.Exit(console.REFUSED)
