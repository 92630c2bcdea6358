"""For the codes that only the editor gives: `fdsl lsp` checks model.fdsl once, and prints them."""

import asyncio
import sys
from pathlib import Path
from unittest.mock import Mock

from pygls.workspace import PositionCodec

from fdsl.lsp import server
from fdsl.lsp.checking import Checker
from fdsl.lsp.documents import Files


def check_once_in_place_of_serving(monkeypatch):
    def serve(language, **_):
        path, client = Path("model.fdsl").resolve(), Mock()
        files = Files({}, PositionCodec()).changed({path: path.read_text("utf-8")})
        asyncio.run(Checker(client).check(files, path, language))
        [published] = client.text_document_publish_diagnostics.call_args.args
        for each in published.diagnostics:
            print(f"{each.severity.name.lower()}[{each.code}]: {each.message}", file=sys.stderr)

    monkeypatch.setattr(server, "serve", serve)
