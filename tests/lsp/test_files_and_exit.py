import json
import subprocess

import pytest
from lsprotocol import types as lsp

from tests.helpers import link, start
from tests.lsp.conftest import Editor, started, stopped


@pytest.mark.asyncio(loop_scope="session")
async def test_rename_keeps_to_the_editors_own_paths_through_links(tmp_path):
    for name in ("real", "elsewhere"):
        (tmp_path / name).mkdir()
    root = link(tmp_path / "project", tmp_path / "real")
    link(root / "plant", tmp_path / "elsewhere")
    link(root / "loop", root)
    client = await started(root)
    editor = Editor(client, root)
    library = json.dumps((root / "parts.fdsl").as_posix())
    editor.save("near.fdsl", 'import "parts.fdsl" tree A = pump')
    editor.save("plant/far.fdsl", f"import {library} tree B = pump")
    editor.save("parts.fdsl", "event pump = 0.1")
    try:
        await editor.type("event p‸ump = 0.1", "parts.fdsl")
        assert await editor.rename("fan") == {
            editor.uri("parts.fdsl"): "event fan = 0.1",
            editor.uri("near.fdsl"): 'import "parts.fdsl" tree A = fan',
            editor.uri("plant/far.fdsl"): f"import {library} tree B = fan",
        }
    finally:
        await stopped(client)


@pytest.mark.asyncio(loop_scope="session")
async def test_a_table_is_watched_under_any_suffix(editor):
    assert await editor.type('import csv("events.tsv") tree T = a', "m.fdsl")
    [registration] = editor.client.registered
    assert registration.register_options == {"watchers": [{"globPattern": "**/*"}]}
    editor.save("events.tsv", "name\tvalue\na\t0.1\n")
    created = lsp.FileEvent(editor.uri("events.tsv"), lsp.FileChangeType.Created)
    editor.client.workspace_did_change_watched_files(lsp.DidChangeWatchedFilesParams([created]))
    assert await editor.next_messages("m.fdsl", 1) == []


@pytest.mark.parametrize(("shuts_down", "status"), [(True, 0), (False, 1)])
def test_exit_is_a_failure_unless_shutdown_came_first(shuts_down, status):
    def framed(**message):
        body = json.dumps({"jsonrpc": "2.0", **message}).encode()
        return b"Content-Length: %d\r\n\r\n%b" % (len(body), body)

    sent = framed(id=1, method="initialize", params={"capabilities": {}})
    sent += framed(id=2, method="shutdown") * shuts_down + framed(method="exit")
    server = start("lsp", stdin=subprocess.PIPE)
    server.communicate(sent, timeout=120)
    assert server.returncode == status
