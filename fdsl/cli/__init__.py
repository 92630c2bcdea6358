"""The command line. Each command is the function `command` in the module of its name."""

from __future__ import annotations

import gc
import sys
from importlib import import_module
from typing import Annotated

COMMANDS = (
    "build",
    "check",
    "report",
    "cutsets",
    "formula",
    "draw",
    "diff",
    "improve",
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
    import typer

    from fdsl.cli import console
    from fdsl.version import VERSION

    console.prepare()
    with console.refusing():
        console.choose_language(arguments)
    known = bool(arguments) and arguments[0] in COMMANDS
    app = typer.Typer(
        add_completion=not known,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )

    def show_version(asked: bool) -> None:
        if asked:
            console.write(f"fdsl {VERSION}\n")
            raise typer.Exit

    def root(version: bool = False) -> None:
        """Compile fault trees and reliability assessments to reports and diagrams."""

    option = typer.Option("--version", callback=show_version, help="Show the version and exit.")
    root.__annotations__["version"] = Annotated[bool, option]
    app.callback()(root)
    for name in arguments[:1] if known else COMMANDS:
        app.command(name)(import_module(f"fdsl.cli.{name}").command)
    app(arguments, prog_name="fdsl")
