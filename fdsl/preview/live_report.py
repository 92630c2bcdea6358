"""What the preview shows: the last good report, with any mistakes made since then over it."""

from __future__ import annotations

import os

from fdsl.analysis.results import Results
from fdsl.base.wording import Language, say_in
from fdsl.preview.local_server import PageServer
from fdsl.report.document import Document
from fdsl.report.sections.paged_report import paged_report
from fdsl.report.writers.page import Live, as_html


class LiveReport:
    def __init__(self, server: PageServer, name: str, language: Language, digits: int) -> None:
        self._server, self._language, self._digits = server, language, digits
        self._document = Document(name, language, [])

    def show(self, results: Results) -> None:
        self._document = paged_report(results, self._language, self._digits)
        self.show_mistakes("")

    def show_mistakes(self, text: str) -> None:
        key = "preview.stale" if self._document.blocks else "preview.no_result"
        # A count would start again with the command, and a page left open would miss the change.
        live = Live(os.urandom(8).hex(), say_in(self._language, key), text)
        self._server.publish(live.edition, as_html(self._document, live))
