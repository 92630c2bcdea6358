"""The command line. Each command is the function `command` in the module of its name.

A command returns its exit status, or None for 0. A mistake or a limit ends it with status 2.
Its help, and that of its options, is in the catalogue `help.toml`.
"""

from __future__ import annotations

import gc
import sys
from importlib import import_module
from typing import Annotated

import typer

from fdsl.base.diagnostics import Stopped
from fdsl.cli import console, usage
from fdsl.version import VERSION

COMMANDS = (
    "build",
    "preview",
    "check",
    "report",
    "cutsets",
    "formula",
    "draw",
    "diff",
    "improve",
    "sweep",
    "fmt",
    "convert",
    "handbook",
    "init",
    "verify",
    "lsp",
)
INTERRUPTED = 130
# A run makes many small objects and next to no garbage, so the collector mostly wastes time.
_ALLOCATIONS_BETWEEN_COLLECTIONS = 200_000


def main() -> None:
    gc.set_threshold(_ALLOCATIONS_BETWEEN_COLLECTIONS)
    # A count of cut sets is exact, and can have more digits than Python prints by default.
    sys.set_int_max_str_digits(0)
    try:
        run(sys.argv[1:])
    except KeyboardInterrupt:
        sys.exit(INTERRUPTED)
    finally:
        gc.freeze()


def run(arguments: list[str]) -> None:
    """Run one command line. It always ends in `SystemExit`."""
    console.prepare()
    known = bool(arguments) and arguments[0] in COMMANDS
    app = typer.Typer(
        cls=usage.Program,
        callback=_program,
        invoke_without_command=True,
        add_completion=not known,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    for name in arguments[:1] if known else COMMANDS:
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
