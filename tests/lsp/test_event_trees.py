import pytest

from tests.reference import GAS_LEAK

pytestmark = pytest.mark.asyncio(loop_scope="session")

MODEL = f"{GAS_LEAK}\nrequire Leak.Vented.frequency <= 1/year\n"


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ("ev‸", "event_tree", "sequence"),
        ("event_tree E = ‸", "leak Unseen", "Vented"),
        ("event_tree E = leak {\n  ‸", "sequence gate", "phase event_tree"),
        ("event_tree E {\n  gate g = power\n  sequence S = not ‸", "g Unseen Leak", "Vented"),
        ("tree T = Leak.‸", "Vented Fire", "Unseen"),
        ("require Leak.Fire.‸", "probability frequency", "Vented"),
    ],
)
async def test_completion(editor, typed, offered, not_offered):
    labels = set(await editor.completions(MODEL + typed))
    assert set(offered.split()) <= labels
    assert not set(not_offered.split()) & labels


@pytest.mark.parametrize(("name", "at"), [("Vented", "sequence "), ("Leak", "event_tree ")])
async def test_rename_follows_qualified_names(editor, name, at):
    await editor.type(MODEL.replace(at + name, f"{at}‸{name}"))
    assert [*(await editor.rename("New")).values()] == [MODEL.replace(name, "New")]


async def test_renaming_an_event_leaves_the_event_tree_of_its_name(editor):
    text = "event ‸a = 0.1\nevent_tree a = a { sequence S = true }\ntree T = a.S"
    await editor.type(text)
    expected = text.replace("‸a", "b").replace("= a {", "= b {")
    assert [*(await editor.rename("b")).values()] == [expected]


async def test_a_sequence_shows_its_conditional_probability(editor):
    shown = await editor.hover(MODEL.replace("sequence Fire", "sequence Fi‸re"))
    assert "given the initiating event: **0.05114**" in shown
