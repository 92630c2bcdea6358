"""`fdsl lsp`."""

from typing import Annotated

import typer


def command(
    # Some editors add this to whatever server they start.
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,
) -> None:
    from fdsl.lsp.server import serve

    serve()
