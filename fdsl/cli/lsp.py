"""`fdsl lsp`."""

from typing import Annotated

import typer

from fdsl.cli.console import locale


def command(
    # Some editors add this to whatever server they start.
    stdio: Annotated[bool, typer.Option("--stdio", hidden=True)] = True,
) -> int:
    from fdsl.lsp.server import serve

    return serve(locale.language, follows_client=not locale.is_from_flag)
