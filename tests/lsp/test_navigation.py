import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from tests.formats.tables.helpers import as_bytes, workbook

pytestmark = pytest.mark.asyncio(loop_scope="session")

LIBRARY = """\
let 任务 = 10
tree 通道 "🔥" = 𠮷 or off {  # 𠮷 stays
  event 𠮷 "𠮷" = exponential(rate = 1e-3, time = 任务)
  house off = false
}
"""
MAIN = """\
import "库/lib.fdsl"
gate A "🔥" = copy(通道)
tree T = A.𠮷 and 通道.𠮷 and B.𠮷 { gate B = copy(通道) }
tree U = 𠮷 { event 𠮷 = 0.1 }
common_cause C = beta_factor([A.𠮷, T.B.𠮷], beta = 0.1)
case Long { 任务 = 20, A.off = true }
require 通道.average(over = 任务) < 1
"""


async def opened(editor, word):
    editor.save("库/lib.fdsl", LIBRARY)
    assert await editor.type(MAIN.replace(word.replace("‸", ""), word, 1), "main.fdsl") == []


async def test_a_name_in_a_copy_leads_to_its_original_in_another_file(editor):
    await opened(editor, "A.‸𠮷")
    found = await editor.client.text_document_definition_async(lsp.DefinitionParams(**editor.at))
    assert (found.uri, found.range.start.line) == (editor.uri("库/lib.fdsl"), 2)
    assert editor.covered(found.range, found.uri) == "𠮷"


async def test_an_import_leads_to_its_file(editor):
    await opened(editor, "li‸b")
    found = await editor.client.text_document_definition_async(lsp.DefinitionParams(**editor.at))
    assert found.uri == editor.uri("库/lib.fdsl")


async def test_references_leave_out_a_namesake(editor):
    await opened(editor, "A.‸𠮷")
    asked = lsp.ReferenceParams(context=lsp.ReferenceContext(False), **editor.at)
    found = await editor.client.text_document_references_async(asked)
    assert [each.range.start.line for each in found] == [2, 2, 2, 4, 4, 1]
    assert {editor.covered(each.range, each.uri) for each in found} == {"𠮷"}


async def test_rename_follows_imports_copies_and_qualified_names(editor):
    await opened(editor, "通道.‸𠮷")
    assert await editor.rename("cpu-1") == {
        editor.uri("main.fdsl"): MAIN.replace(".𠮷", ".`cpu-1`"),
        editor.uri("库/lib.fdsl"): LIBRARY.replace("= 𠮷", "= `cpu-1`").replace(
            "t 𠮷", "t `cpu-1`"
        ),
    }


@pytest.mark.parametrize("name", ["通道", "任务", "off"])
async def test_rename_reaches_every_model_that_imports_the_file(editor, name):
    editor.save("main.fdsl", MAIN)
    editor.save("other.fdsl", 'import "库/lib.fdsl"\r\ntree V = 通道.off\r\nlet t = 任务')
    editor.save("库/lib.fdsl", LIBRARY)
    await editor.type(LIBRARY.replace(name, f"‸{name}", 1), "库/lib.fdsl")
    assert await editor.rename("新𠮷") == {
        uri: text.replace(name, "新𠮷") for uri, text in editor.texts.items()
    }


@pytest.mark.parametrize(
    ("text", "name", "cause"),
    [
        ('import xlsx("e.xlsx")\ntree T = ‸a let q = 0.1', "b", "defined in a table"),
        ('import xlsx("e.xlsx")\nlet ‸q = 0.1', "r", "used in a table"),
        ("event ‸a = 0.1 event b = 0.1", "b", "defined twice"),
        ("event b = 0.1 tree T = a { event ‸a = 0.1 }", "b", "hides"),
        ("let ‸q = 0.1 let r = 1 / pi", "pi", "means something else"),
        ("event ‸a = 0.1\ngate g = a or (", "b", "Mend the model's errors"),
        ("let ‸q = 1\nevent a = exponential(rte = 1, time = q)", "r", "Mend the model's errors"),
        ("event a = ‸0.1", "b", "no name"),
        ("event ‸a = 0.1", " ", "one line"),
    ],
)
async def test_a_rename_that_cannot_be_whole_is_refused(editor, text, name, cause):
    editor.save("e.xlsx", as_bytes(workbook(["name", "value"], ["a", "2 * q"])))
    await editor.type(text)
    with pytest.raises(JsonRpcException, match=cause):
        await editor.rename(name)


async def test_a_mistake_that_cannot_hide_a_use_does_not_stop_a_rename(editor):
    await editor.type("event ‸a = 0.1\ntree T = a\ngate g = b or (")
    assert [*(await editor.rename("c")).values()] == ["event c = 0.1\ntree T = c\ngate g = b or ("]


async def test_the_outline_of_a_half_written_file(editor):
    await editor.type(LIBRARY + 'require "Safe" 通道 < 1\ntree T = a or {\n  event a = 0.1\n')
    asked = lsp.DocumentSymbolParams(editor.document)
    symbols = await editor.client.text_document_document_symbol_async(asked)
    assert {each.name: [child.name for child in each.children or ()] for each in symbols} == {
        "任务": [],
        "通道": ["𠮷", "off"],
        "Safe": [],
        "T": ["a"],
    }
    assert editor.covered(symbols[1].children[0].selection_range) == "𠮷"


async def test_format_keeps_the_line_ends_and_leaves_a_broken_file_alone(editor):
    async def edits(text):
        await editor.type(text)
        asked = lsp.DocumentFormattingParams(editor.document, lsp.FormattingOptions(2, True))
        return await editor.client.text_document_formatting_async(asked)

    assert editor.edited(await edits("let  q=1\r\nlet 𠮷=q")) == "let q = 1\r\nlet 𠮷 = q\r\n"
    assert not await edits("let q = 1\n")
    assert not await edits("let q =")
