import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

MODEL = """\
let q = 0.1
tree Supply = mains and battery { event battery = 0.2 }

tree Cooling = pump or valve {
  event pump "<b>泵</b>" = q
}
event mains = 0.3
event valve = 0.5
"""


@pytest.mark.parametrize(
    ("word", "tree"),
    [
        ("l‸et", "Supply"),
        ("= 0.‸2", "Supply"),
        ("pump o‸r", "Cooling"),
        ("event p‸ump", "Cooling"),
        ("event ma‸ins", "Supply"),
        ("0.5\n‸", "Cooling"),
    ],
)
async def test_the_diagram_is_of_the_tree_under_the_cursor(editor, word, tree):
    assert (await editor.diagram(MODEL.replace(word.replace("‸", ""), word, 1))).tree == tree


async def test_it_shows_the_unsaved_text_with_its_labels_as_text(editor):
    [sheet] = (await editor.diagram(f"{MODEL}‸")).sheets
    assert f"{1 - 0.9 * 0.5:.3f}" in sheet
    assert "&lt;b&gt;泵" in sheet and "<b>" not in sheet


async def test_a_mistake_gives_a_notice_and_no_figure(editor):
    view = await editor.diagram(f"‸{MODEL}".replace("0.5", "5"))
    assert "mistakes" in view.notice and not hasattr(view, "sheets")


async def test_a_node_leads_to_its_definition(editor):
    await editor.type(MODEL)
    found = await editor.ask("fdsl/definitionOf", name="Cooling.pump")
    assert (found.uri, editor.covered(found.range)) == (editor.document.uri, "pump")
    assert found.range.start.line == 4
    assert await editor.ask("fdsl/definitionOf", name="gone") is None
