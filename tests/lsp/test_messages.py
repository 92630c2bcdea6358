import pytest
from lsprotocol import types as lsp

from tests.formats.tables.helpers import as_bytes, workbook
from tests.reference import MODELS

pytestmark = pytest.mark.asyncio(loop_scope="session")

SPRING = "tree T = x {\n  phase before_arming\n  event x = part.spring(P1 = 2e-6%s)\n}\n"


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
async def test_a_message_marks_its_word_after_astral_characters(editor, line_end):
    text = '\ufeffevent 𠮷阀 = 0.1 # \u2028\x0c\ntree 顶 "🔥🔥" = 𠮷阀 or 𠮷伐\n'
    [message] = await editor.type(text.replace("\n", line_end))
    assert (message.code, editor.covered(message.range)) == ("unknown-name", "𠮷伐")
    [mended] = await editor.fixes(message)
    assert mended == text.replace("伐", "阀").replace("\n", line_end)
    assert [each.code for each in await editor.type(mended)] == ["repeated-input"]


async def test_a_half_written_file_gets_every_message(editor):
    messages = await editor.type("tree T = a or b {\n  gate a = b and\n  event b = 2\n  gate c = d")
    assert {"syntax", "bad-probability", "unknown-name"} <= {each.code for each in messages}
    assert await editor.type("tree T = a { event a = 0.1 }") == []


async def test_a_file_that_was_never_saved_is_checked(editor):
    [message] = await editor.type("tree T = nothing", "untitled:Untitled-1")
    assert message.code == "unknown-name"


async def test_a_missing_coefficient_is_added_with_either_answer(editor):
    given = ", b2 = 1, b3 = 1, b4 = 1, b5 = 1"
    [message] = await editor.type(SPRING % given)
    *answers, accepted = await editor.fixes(message)
    assert accepted.endswith('accept "assumed-value" on T.x because ""\n')
    assert answers == [SPRING % f"{given}, b1 = {answer}" for answer in ("unloaded", "loaded")]


async def test_a_failed_requirement_and_a_wrong_claim_are_marked(editor):
    text = "let q = 0.1\nevent a = q\ntree T = a\nrequire T <= 0.2\nclaim T.exact = 0.3\n"
    assert [each.code for each in await editor.type(text)] == ["claim-differs"]
    messages = await editor.type(text + "case Worn { q = 0.5 }")
    [failed] = [each for each in messages if each.severity == lsp.DiagnosticSeverity.Error]
    assert "`Worn`" in failed.message and editor.covered(failed.range) == "require T <= 0.2"


async def test_an_imported_file_sees_the_names_of_the_model_that_imports_it(editor):
    editor.save("main.fdsl", 'import "parts/pump.fdsl"\nlet q = 0.1\ntree T = pump')
    editor.save("parts/pump.fdsl", "")
    assert await editor.type("event pump = q", "parts/pump.fdsl") == []
    await editor.type("event pumps = q", "parts/pump.fdsl")
    [broken] = await editor.next_messages("main.fdsl")
    assert broken.code == "unknown-name"


async def test_a_mistake_in_a_table_shows_at_the_import_until_the_table_is_mended(editor):
    editor.save("事件.xlsx", as_bytes(workbook(["name", "value"], ["a", 1.5])))
    [message] = await editor.type('tree T = a\nimport xlsx("事件.xlsx")')
    assert editor.covered(message.range) == '"事件.xlsx"'
    assert message.message.startswith("事件.xlsx:Lot!B2: ")
    editor.save("事件.xlsx", as_bytes(workbook(["name", "value"], ["a", 0.5])))
    change = lsp.FileEvent(editor.uri("事件.xlsx"), lsp.FileChangeType.Changed)
    editor.client.workspace_did_change_watched_files(lsp.DidChangeWatchedFilesParams([change]))
    assert await editor.next_messages("模型 1.fdsl", version=1) == []


async def test_files_that_cannot_be_read_are_reported_where_they_are_named(editor):
    editor.save("binary.fdsl", b"\0\1\2")
    messages = await editor.type('import "binary.fdsl"\nimport "absent.fdsl"')
    assert {editor.covered(each.range) for each in messages} == {'"binary.fdsl"', '"absent.fdsl"'}


async def test_a_chinese_editor_gets_the_handbooks_own_words(chinese_editor):
    messages = await chinese_editor.type(SPRING % "")
    assert any("装配状态下是否受力" in each.message for each in messages)
    assert "该零件所约束的被保险件越重" in await chinese_editor.hover(
        SPRING.replace("t x", "t ‸x") % ""
    )


async def test_every_request_is_answered_as_a_real_model_is_typed(editor):
    text = (MODELS / "handbook_example.fdsl").read_text(encoding="utf-8")[:2500]
    for end in range(0, len(text), 61):
        await editor.completions(f"{text[:end]}‸")
        await editor.hover(f"{text[:end]}‸{text[end:]}")
        asked = lsp.DocumentSymbolParams(editor.document)
        assert await editor.client.text_document_document_symbol_async(asked)
