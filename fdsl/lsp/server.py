"""The protocol's requests, each handed to the module that answers it."""

from __future__ import annotations

import asyncio
import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any, TypeVar

from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException
from pygls.lsp.server import LanguageServer
from pygls.uris import to_fs_path

from fdsl.base.diagnostics import ModelError, Place, Stopped
from fdsl.base.wording import Language, language_of, translate
from fdsl.lsp import completion, hover, navigation, renaming, tree_view
from fdsl.lsp.checking import Checker
from fdsl.lsp.documents import Document, Files, Opened, identity
from fdsl.lsp.messages import Messages
from fdsl.syntax.formatter import format_text
from fdsl.version import VERSION

_COMPLETION_WAITS_SECONDS = 0.5

_Result = TypeVar("_Result")


class Server(LanguageServer):
    def __init__(self) -> None:
        # pygls splits lines where editors do not, so a partial change could land on a wrong line.
        super().__init__("fdsl", VERSION, text_document_sync_kind=lsp.TextDocumentSyncKind.Full)
        self.checker = Checker(self)
        self.project = self.checker.project
        self.language: Language = "en"
        self.follows_client = True
        self.was_shut_down = False

    def files(self) -> Files:
        opened = {
            _path(each.uri): Opened(each.uri, each.source, each.version)
            for each in self.workspace.text_documents.values()
        }
        in_tabs = _spelt(each.uri for each in opened.values())
        spelt = [*self.folders(), *in_tabs, *self.project.imports.linked]
        return Files(opened, self.workspace.position_codec, spelt)

    def folders(self) -> list[Path]:
        uris = [each.uri for each in self.workspace.folders.values()] or [self.workspace.root_uri]
        return _spelt(filter(None, uris))

    def cursor(self, asked: Any) -> tuple[Files, Document, Place]:
        files = self.files()
        document = files.document(_path(asked.text_document.uri))
        return files, document, document.place(asked.position)

    def document(self, asked: Any) -> Document:
        return self.files().document(_path(asked.text_document.uri))

    async def answer(self, work: Callable[[], _Result]) -> _Result:
        try:
            return await self.checker.run(work)
        except Stopped as fault:
            reason = fault.diagnostics[0].message
        except renaming.Refused as refusal:
            reason = refusal.args[0]
        code = lsp.LSPErrorCodes.RequestFailed.value
        raise JsonRpcException(translate(reason, self.language), code)

    async def answer_at(self, asked: Any, work: Callable[..., _Result], *more: object) -> _Result:
        """`work` takes the project, the files, the cursor's file and place, and `more`."""
        files, document, place = self.cursor(asked)
        return await self.answer(lambda: work(self.project, files, document.path, place, *more))

    def look_for_files(self) -> None:
        """Search the editor's folders, and the folder of each file that is open outside them."""
        folders = self.folders()
        real = set(map(identity, folders))
        saved = (path for path in self.files().opened if path.parent.is_dir())
        beside = {path.parent for path in saved if real.isdisjoint(path.parents)}
        self.checker.run(lambda: self.project.imports.scan(sorted(folders), sorted(beside)))

    async def check(self, uri: str | None = None) -> None:
        await self.checker.check(self.files(), _path(uri) if uri else None, self.language)


def _spelt(uris: Iterable[str]) -> list[Path]:
    return [Path(path) for path in map(to_fs_path, uris) if path]


def _path(uri: str) -> Path:
    """A file that has never been saved gets a path at which there is nothing."""
    unsaved = f"unsaved-{sha256(uri.encode()).hexdigest()[:16]}/untitled.fdsl"
    return identity(Path(to_fs_path(uri) or unsaved))


server = Server()


def serve(language: Language, follows_client: bool) -> int:
    """Talk on standard input and output until the editor says to stop, and give the exit status.

    With `follows_client`, `language` is only for an editor whose own language we do not have.
    """
    server.language, server.follows_client = language, follows_client
    # A library that prints would corrupt the stream. On Windows, one that looks at standard input
    # as it loads would wait for the read that is pending there.
    with os.fdopen(os.dup(0), "rb") as requests, os.fdopen(os.dup(1), "wb") as answers:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        server.start_io(requests, answers)
    server.checker.stop()
    return 0 if server.was_shut_down else 1


@server.feature(lsp.INITIALIZE)
def initialize(asked: lsp.InitializeParams) -> None:
    if server.follows_client:
        server.language = language_of(asked.locale or "") or server.language


@server.feature(lsp.INITIALIZED)
def watch_files(_: lsp.InitializedParams) -> None:
    """A model can read a table, a note or a picture under any suffix, so all files are watched."""
    workspace = server.client_capabilities.workspace
    watching = workspace and workspace.did_change_watched_files
    if watching and watching.dynamic_registration:
        every_file = lsp.DidChangeWatchedFilesRegistrationOptions([lsp.FileSystemWatcher("**/*")])
        wanted = lsp.Registration("files", lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES, every_file)
        server.client_register_capability(lsp.RegistrationParams([wanted]))


@server.feature(lsp.SHUTDOWN)
def shut_down(_: None) -> None:
    server.was_shut_down = True


@server.feature(lsp.TEXT_DOCUMENT_DID_OPEN)
async def did_open(told: lsp.DidOpenTextDocumentParams) -> None:
    server.look_for_files()
    await server.check(told.text_document.uri)


@server.feature(lsp.TEXT_DOCUMENT_DID_CHANGE)
async def did_change(told: lsp.DidChangeTextDocumentParams) -> None:
    await server.check(told.text_document.uri)


@server.feature(lsp.TEXT_DOCUMENT_DID_SAVE)
@server.feature(lsp.TEXT_DOCUMENT_DID_CLOSE)
async def did_save_or_close(
    _: lsp.DidSaveTextDocumentParams | lsp.DidCloseTextDocumentParams,
) -> None:
    await server.check()


@server.feature(lsp.WORKSPACE_DID_CHANGE_WATCHED_FILES)
async def did_change_files(told: lsp.DidChangeWatchedFilesParams) -> None:
    def matters(path: Path) -> bool:
        return path.suffix.lower() == ".fdsl" or server.project.has_read(path)

    changes = await server.checker.run(lambda: [c for c in told.changes if matters(_path(c.uri))])
    if any(change.type != lsp.FileChangeType.Changed for change in changes):
        server.look_for_files()
    if changes:
        await server.check()


@server.feature(lsp.TEXT_DOCUMENT_COMPLETION, lsp.CompletionOptions(trigger_characters=[".", "("]))
async def complete(asked: lsp.CompletionParams) -> lsp.CompletionList:
    files, document, place = server.cursor(asked)
    model = server.checker.latest.get(document.path)
    fresh = server.checker.run(lambda: server.project.models(document.path, files)[0])
    # Names from a moment ago serve better than a long wait.
    with suppress(TimeoutError, Stopped):
        model = await asyncio.wait_for(fresh, _COMPLETION_WAITS_SECONDS if model else None)
    if model is None:
        return lsp.CompletionList(is_incomplete=True, items=[])
    return await asyncio.to_thread(completion.complete, document, place, model, server.language)


@server.feature(lsp.TEXT_DOCUMENT_HOVER)
async def explain(asked: lsp.HoverParams) -> lsp.Hover | None:
    files, document, place = server.cursor(asked)
    models = await server.answer(lambda: server.project.models(document.path, files))
    return await server.answer(lambda: hover.hover(document, place, models, server.language))


@server.feature(lsp.TEXT_DOCUMENT_DEFINITION)
async def definition(asked: lsp.DefinitionParams) -> lsp.Location | None:
    return await server.answer_at(asked, navigation.definition)


@server.feature(lsp.TEXT_DOCUMENT_REFERENCES)
async def references(asked: lsp.ReferenceParams) -> list[lsp.Location]:
    server.look_for_files()
    return await server.answer_at(asked, navigation.references, asked.context.include_declaration)


@server.feature(lsp.TEXT_DOCUMENT_PREPARE_RENAME)
async def prepare_rename(asked: lsp.PrepareRenameParams) -> lsp.Range:
    document = server.document(asked)
    return document.range((await server.answer_at(asked, renaming.renamable)).span)


@server.feature(lsp.TEXT_DOCUMENT_RENAME)
async def rename(asked: lsp.RenameParams) -> lsp.WorkspaceEdit:
    server.look_for_files()
    return lsp.WorkspaceEdit(await server.answer_at(asked, renaming.rename, asked.new_name))


@server.feature(lsp.TEXT_DOCUMENT_DOCUMENT_SYMBOL)
async def outline(asked: lsp.DocumentSymbolParams) -> list[lsp.DocumentSymbol]:
    return await asyncio.to_thread(navigation.outline, server.document(asked))


@server.feature("fdsl/diagram")
async def diagram(asked: Any) -> dict[str, Any]:
    """Our own requests come untyped, with the names that they have on the wire."""
    at = lsp.TextDocumentPositionParams(asked.textDocument, asked.position)
    return await server.answer_at(at, tree_view.view, server.language)


@server.feature("fdsl/definitionOf")
async def definition_of(asked: Any) -> lsp.Location | None:
    files, path = server.files(), _path(asked.textDocument.uri)
    find = partial(tree_view.defined_at, server.project, files, path, asked.name)
    return await server.answer(find)


@server.feature(lsp.TEXT_DOCUMENT_FORMATTING)
async def lay_out(asked: lsp.DocumentFormattingParams) -> list[lsp.TextEdit] | None:
    document = server.document(asked)
    try:
        text = await asyncio.to_thread(format_text, document.text, document.path.name)
    except ModelError:
        return None
    whole = document.between((1, 1), document.end)
    edit = lsp.TextEdit(whole, text.replace("\n", document.line_end))
    return [] if text == document.text else [edit]


@server.feature(
    lsp.TEXT_DOCUMENT_CODE_ACTION,
    lsp.CodeActionOptions(code_action_kinds=[lsp.CodeActionKind.QuickFix]),
)
async def quick_fixes(asked: lsp.CodeActionParams) -> list[lsp.CodeAction]:
    files, document = server.files(), server.document(asked)
    [model, *_] = await server.answer(lambda: server.project.models(document.path, files))
    found = server.checker.messages_of(model)
    return list(Messages(model, files, server.language).fixes(document, asked.range, found))
