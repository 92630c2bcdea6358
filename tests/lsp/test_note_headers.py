import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")


async def test_rename_follows_a_notes_tree_and_figures_into_its_file(editor):
    text = (
        'tree T = a\nevent a = 0.1\nnote "A" on T with figures = """\n  \\"{{2 * T.exact}}\\""""\n'
        'note "B" with figures = file("b.md")\nnote "C" = "{{T}}"'
    )
    editor.save("b.md", "T is\n{{T}}.")
    await editor.type(text.replace("tree T", "tree ‸T"))
    assert sorted((await editor.rename("Top")).values()) == [
        "T is\n{{Top}}.",
        text.replace(" T", " Top"),
    ]


async def test_completion_offers_a_notes_places_and_then_trees(editor):
    model = "tree T = a\nevent a = 0.1\n"
    assert [*await editor.completions(f'{model}note "A" ‸')] == ["on", "last", "with figures"]
    assert [*await editor.completions(f'{model}note "A" on ‸')] == ["T"]
