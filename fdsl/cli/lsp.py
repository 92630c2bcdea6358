"""`fdsl lsp`."""

from typing import Annotated

from fdsl.cli.console import locale
from fdsl.cli.parameters import Option


def command(
    # Some editors add this to whatever server they start.
    stdio: Annotated[bool, Option("--stdio", hidden=True)] = True,
) -> int:
    from fdsl.lsp.server import serve

    return serve(locale.language, follows_client=not locale.is_from_flag)
