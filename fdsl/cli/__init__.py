"""The command line. Each command is the function `command` in the module of its name.

A command returns its exit status, or None for 0. A mistake or a limit ends it with status 2.
Its help, and that of its options, is in the catalogue `help.toml`.
"""

from __future__ import annotations

import gc
import sys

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
    # Not at the top, so that `main` has calmed the collector before the rest is loaded.
    from fdsl.cli.program import dispatch

    sys.exit(dispatch(arguments, COMMANDS))
