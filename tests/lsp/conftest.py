"""A real client, talking to a real `fdsl lsp`. In a test's text, ‸ marks the cursor."""

import asyncio
import os
import sys

import pytest
import pytest_asyncio
from lsprotocol import types as lsp
from pygls.uris import from_fs_path
from pytest_lsp import ClientServerConfig, LanguageClient, client_capabilities
from pytest_lsp.client import DEFAULT_CLIENT_FEATURES, register_lsp_features

SERVER = "from fdsl.cli import main; main()"
if sys.platform == "win32" and "WINEPREFIX" in os.environ:
    # Wine now and then loses the signal by which a thread wakes an event loop, in any program.
    SERVER = f"""
from asyncio import IocpProactor
wait = IocpProactor.select
IocpProactor.select = lambda self, timeout=None: wait(self, 0 if timeout == 0 else 0.02)
{SERVER}"""
COMMAND = [sys.executable, "-c", SERVER, "lsp"]


def offset(text, position):
    """The index of a position, worked out from the protocol's definition: UTF-16 code units."""
    lines = text.split("\n")
    units = lines[position.line].encode("utf-16-le")[: 2 * position.character]
    return sum(len(line) + 1 for line in lines[: position.line]) + len(units.decode("utf-16-le"))


class Editor:
    def __init__(self, client, folder):
        self.client, self.folder = client, folder
        self.texts, self.versions = {}, {}
        self.at = None

    def uri(self, name):
        """As VS Code spells it, with a Windows drive in lower case."""
        return name if ":" in name else from_fs_path(str(self.folder / name))

    def save(self, name, content):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        self.texts[self.uri(name)] = content

    async def type(self, marked, name="模型 1.fdsl"):
        """Open a file with this text, or change it to it. Gives the messages that follow."""
        uri, before = self.uri(name), marked.partition("‸")[0]
        self.texts[uri] = text = marked.replace("‸", "")
        self.versions[uri] = version = self.versions.get(uri, 0) + 1
        column = len(before.rpartition("\n")[2].encode("utf-16-le")) // 2
        self.document = lsp.TextDocumentIdentifier(uri)
        self.at = {
            "text_document": self.document,
            "position": lsp.Position(before.count("\n"), column),
        }
        if version == 1:
            item = lsp.TextDocumentItem(uri, "fdsl", version, text)
            self.client.text_document_did_open(lsp.DidOpenTextDocumentParams(item))
        else:
            change = lsp.TextDocumentContentChangeWholeDocument(text)
            document = lsp.VersionedTextDocumentIdentifier(version, uri)
            self.client.text_document_did_change(
                lsp.DidChangeTextDocumentParams(document, [change])
            )
        return await self.next_messages(name, version)

    async def next_messages(self, name, version=None):
        while True:
            published = await asyncio.wait_for(self.client.published.get(), 60)
            if (published.uri, published.version) == (self.uri(name), version):
                return list(published.diagnostics)

    def covered(self, range, uri=None):
        text = self.texts[uri or self.document.uri]
        return text[offset(text, range.start) : offset(text, range.end)]

    def edited(self, edits, uri=None):
        text = self.texts[uri or self.document.uri]
        for edit in sorted(edits, key=lambda each: each.range.start, reverse=True):
            start, end = offset(text, edit.range.start), offset(text, edit.range.end)
            text = text[:start] + edit.new_text + text[end:]
        return text

    async def completions(self, marked):
        await self.type(marked)
        found = await self.client.text_document_completion_async(lsp.CompletionParams(**self.at))
        return {item.label: item for item in found.items}

    async def hover(self, marked):
        await self.type(marked)
        found = await self.client.text_document_hover_async(lsp.HoverParams(**self.at))
        return found and found.contents.value

    async def ask(self, method, **more):
        """One of the server's own requests."""
        asked = {"textDocument": {"uri": self.document.uri}, **more}
        return await self.client.protocol.send_request_async(method, asked)

    async def diagram(self, marked):
        await self.type(marked)
        at = self.at["position"]
        return await self.ask("fdsl/diagram", position={"line": at.line, "character": at.character})

    async def rename(self, name):
        """The new text of each file that changes, by its name."""
        asked = lsp.RenameParams(**self.at, new_name=name)
        changes = (await self.client.text_document_rename_async(asked)).changes
        return {uri: self.edited(edits, uri) for uri, edits in changes.items()}

    async def fixes(self, message):
        asked = lsp.CodeActionParams(self.document, message.range, lsp.CodeActionContext([message]))
        actions = await self.client.text_document_code_action_async(asked)
        return [self.edited(each.edit.changes[self.document.uri]) for each in actions]

    def close_all(self):
        for uri in self.versions:
            closed = lsp.DidCloseTextDocumentParams(lsp.TextDocumentIdentifier(uri))
            self.client.text_document_did_close(closed)


def queueing_client():
    """The stock client waits for one notification, and misses another that follows at once."""
    client = LanguageClient()
    client.published, client.registered = asyncio.Queue(), []

    def on_messages(params):
        client.published.put_nowait(params)

    def on_registration(params):
        client.registered += params.registrations

    features = DEFAULT_CLIENT_FEATURES | {
        lsp.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS: on_messages,
        lsp.CLIENT_REGISTER_CAPABILITY: on_registration,
    }
    register_lsp_features(client, features)
    return client


async def started(root, locale="en", *options):
    client = await ClientServerConfig(
        server_command=[*COMMAND, *options], client_factory=queueing_client
    ).start()
    capabilities = client_capabilities("visual-studio-code")
    asked = lsp.InitializeParams(capabilities, root_uri=root.as_uri(), locale=locale)
    await client.initialize_session(asked)
    return client


async def stopped(client):
    await client.shutdown_session()
    await client.stop()


@pytest.fixture(scope="session")
def workspace(tmp_path_factory):
    return tmp_path_factory.mktemp("workspace").resolve()


@pytest_asyncio.fixture(scope="session", loop_scope="session")
async def client(workspace):
    client = await started(workspace)
    yield client
    await stopped(client)


@pytest_asyncio.fixture(loop_scope="session")
async def editor(client, workspace):
    folder = workspace / str(len(list(workspace.iterdir())))
    folder.mkdir()
    editor = Editor(client, folder)
    yield editor
    editor.close_all()
    assert not client.messages, "the server reported an error of its own"


@pytest_asyncio.fixture(loop_scope="session")
async def chinese_editor(tmp_path):
    client = await started(tmp_path, "zh-cn")
    yield Editor(client, tmp_path.resolve())
    await stopped(client)
