"""The editor writes an `accept`, and follows the name in it."""

import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

COPY = "event air = 1e-5\ntree S = air\ntree Feed = `N-1` { gate `N-1` = copy(S) }"


@pytest.mark.parametrize(
    ("text", "statement"),
    [
        (COPY, '"empty-copy" on Feed.`N-1`'),
        ('tree T = a\nevent a = 0.5\nclaim "Page 4" T = 0.1', '"claim-differs" on "Page 4"'),
    ],
)
async def test_a_quick_fix_writes_one_that_lacks_only_its_reason(editor, text, statement):
    [message] = await editor.type(text)
    [fixed] = await editor.fixes(message)
    assert fixed == f'{text}\naccept {statement} because ""\n'
    assert [each.code for each in await editor.type(fixed)] == ["missing-reason"]
    assert await editor.type(fixed.replace('""', '"Reviewed"')) == []


async def test_rename_follows_the_name(editor):
    text = 'event spare = 0.1\naccept "unused" on spare because "Kept"'
    await editor.type(text.replace("spare", "sp‸are", 1))
    assert [*(await editor.rename("on")).values()] == [text.replace("spare", "on")]


async def test_completion_offers_its_words_and_then_names(editor):
    assert [*await editor.completions('event a = 0.1\naccept "unused" ‸')] == ["on", "because"]
    assert [*await editor.completions('event a = 0.1\naccept "unused" on ‸')] == ["a"]
