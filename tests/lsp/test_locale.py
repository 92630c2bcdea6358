import pytest
from lsprotocol import types as lsp
from pygls.exceptions import JsonRpcException

from fdsl.model.figure_kinds import FIGURES
from fdsl.model.gate_kinds import CALLED_GATES
from tests.lsp.conftest import Editor, started, stopped

pytestmark = pytest.mark.asyncio(loop_scope="session")

EVENTS = "event a = 0.1\nevent b = 0.2\n"


@pytest.mark.parametrize(
    ("locale", "options", "said"),
    [("de", (), "保留字"), ("en-US", (), "reserved"), ("zh-cn", ("--lang", "en"), "reserved")],
)
async def test_the_flag_comes_first_then_the_editor_then_the_variable(
    locale, options, said, tmp_path, monkeypatch
):
    monkeypatch.setenv("FDSL_LANG", "zh")
    client = await started(tmp_path, locale, *options)
    messages = await Editor(client, tmp_path.resolve()).type("event true = 1")
    await stopped(client)
    assert said in messages[0].message


async def test_a_chinese_editor_gets_everything_in_chinese(chinese_editor):
    editor = chinese_editor
    [message] = await editor.type(f"{EVENTS}tree T = a && b")
    asked = lsp.CodeActionParams(editor.document, message.range, lsp.CodeActionContext([message]))
    [fix] = await editor.client.text_document_code_action_async(asked)
    assert (message.message, fix.title) == ("本语言不使用 `&&`\n请写成 `and`", "改为 and")

    offers = await editor.completions(f"{EVENTS}tree T = a\nrequire T.‸")
    assert offers["first_term"].detail == "首项近似"
    assert {"与", "或"} <= set(await editor.completions(f"{EVENTS}tree T = a ‸"))
    assert "最小割集" in await editor.hover(f"{EVENTS}tree T = a\nrequire T.first_‸term < 1")
    for marked in ("expo‸nential(rate = 1, time = 1)", "exponential(ra‸te = 1, time = 1)"):
        assert not (await editor.hover(f"event a = {marked}")).isascii()

    await editor.type(f"{EVENTS}tree T = ‸a 或 b")
    with pytest.raises(JsonRpcException, match=r"改用该名称会使模型出错：.*[\u4e00-\u9fff]"):
        await editor.rename("b")


@pytest.mark.parametrize("typed", ["a 与 ", "a 或 非 ", "非 (", "非 与 "])
async def test_an_input_is_offered_after_a_chinese_operator(editor, typed):
    offers = await editor.completions(f"{EVENTS}tree T = {typed}‸")
    assert {"b", *CALLED_GATES} <= set(offers)


async def test_renaming_leaves_an_operator_of_the_same_spelling(editor):
    await editor.type("event ‸与 = 0.1\ntree T = 与 与 非 与")
    assert [*(await editor.rename("x")).values()] == ["event x = 0.1\ntree T = x 与 非 x"]


async def test_every_figure_is_offered(editor):
    text = f"{EVENTS}event_tree E {{ sequence S = a }}\nrequire E.S.‸"
    assert set(FIGURES) <= set(await editor.completions(text))
