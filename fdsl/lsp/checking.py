"""Messages as you type. Slow work runs on one thread, where an edit cuts an older check short."""

from __future__ import annotations

import asyncio
import logging
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from lsprotocol import types as lsp
from pygls.lsp.server import LanguageServer

from fdsl.base.diagnostics import Diagnostic, warning
from fdsl.base.monitor import LimitReached, watching
from fdsl.base.wording import Language
from fdsl.lsp.documents import Files
from fdsl.lsp.figures import verdicts
from fdsl.lsp.messages import Messages, for_editor
from fdsl.lsp.project import Project
from fdsl.model import Model

COMPILE_SECONDS = 30

_Result = TypeVar("_Result")


class _Superseded(BaseException):
    """Not an Exception, so that nothing on the way takes it for a mistake in the model."""


class Checker:
    """`latest` has the last model that was compiled for each open file."""

    def __init__(self, server: LanguageServer) -> None:
        self.project = Project()
        self.latest: dict[Path, Model] = {}
        self._server = server
        self._worker = ThreadPoolExecutor(max_workers=1)
        self._round = 0
        self._language: Language = "en"
        self._owed: list[Path] = []
        self._published: dict[Path, tuple[str, list[lsp.Diagnostic]]] = {}
        self._verdicts: dict[Model, tuple[Diagnostic, ...]] = {}

    def run(self, work: Callable[[], _Result]) -> asyncio.Future[_Result]:
        """Do `work` after all that is waiting, under the time limit."""
        loop = asyncio.get_running_loop()

        def warn(found: Diagnostic) -> None:
            text = found.worded(self._language).message
            message = lsp.ShowMessageParams(lsp.MessageType.Warning, text)
            loop.call_soon_threadsafe(self._server.window_show_message, message)

        def limited() -> _Result:
            with watching(COMPILE_SECONDS, warn=warn):
                return work()

        return loop.run_in_executor(self._worker, limited)

    def messages_of(self, model: Model) -> tuple[Diagnostic, ...]:
        """Those of its requirements too, if they have been tested."""
        return self._verdicts.get(model, model.diagnostics)

    def stop(self) -> None:
        self._round += 1

    async def check(self, files: Files, edited: Path | None, language: Language) -> None:
        """Publish the messages of the `edited` file, and those of others that have changed."""
        self._round += 1
        this_round, self._language = self._round, language
        self._owed += [edited] if edited else []

        def go_on(_: object = None) -> None:
            if this_round != self._round:
                raise _Superseded

        def work() -> dict[Path, list[lsp.Diagnostic]] | None:
            try:
                go_on()
                return self._messages(files, language, go_on)
            except _Superseded:
                return None

        found = await self.run(work)
        if found is not None and this_round == self._round:
            self._publish(found, files)

    def _messages(
        self, files: Files, language: Language, go_on: Callable[[object], None]
    ) -> dict[Path, list[lsp.Diagnostic]]:
        found: dict[Path, list[lsp.Diagnostic]] = {path: [] for path in files.opened}
        models: dict[Path, list[Model]] = {}
        for path in files.opened:
            try:
                with watching(COMPILE_SECONDS, show=go_on):
                    models[path] = self.project.models(path, files)
                self.latest[path] = models[path][0]
            except LimitReached:
                found[path] = [for_editor(warning("editor.limit"), language)]
            except Exception as fault:  # Our bug on one file must not silence all the others.
                logging.exception("cannot check %s", path)
                found[path] = [for_editor(warning("editor.internal", cause=repr(fault)), language)]
        self.latest = {path: each for path, each in self.latest.items() if path in files.opened}
        every = dict.fromkeys(model for each in models.values() for model in each)
        self.project.keep_only(every)
        known = self._verdicts
        self._verdicts = {m: known[m] if m in known else verdicts(m, go_on) for m in every}
        seen = set()
        for model, diagnostics in self._verdicts.items():
            for path, message in Messages(model, files, language).placed(diagnostics):
                if (key := (path, str(message.range), message.message)) not in seen:
                    seen.add(key)
                    found.setdefault(path, []).append(message)
        return found

    def _publish(self, found: dict[Path, list[lsp.Diagnostic]], files: Files) -> None:
        for path in dict.fromkeys([*reversed(self._owed), *found, *self._published]):
            uri, before = self._published.pop(path, (files.uri(path), []))
            messages, opened = found.get(path, []), files.opened.get(path)
            uri, version = (opened.uri, opened.version) if opened else (uri, None)
            if messages != before or (opened and path in self._owed):
                update = lsp.PublishDiagnosticsParams(uri, messages, version)
                self._server.text_document_publish_diagnostics(update)
            if messages:
                self._published[path] = uri, messages
        self._owed.clear()
