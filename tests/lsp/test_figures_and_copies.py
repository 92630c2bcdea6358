import math

import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

MODEL = """\
let life = 1000 h
event relay = observed(trials = 300, failures = 0)
event leak = initiator(rate = 0.1/year)
event_tree Leak = leak { sequence Dry = not relay  sequence Wet = relay }
tree Pumps = spare(duty, cold) {
  event duty = exponential(rate = 1e-3/h, time = life)
  event cold = exponential(rate = 1e-3/h, time = life, dormancy = 0)
}
tree Fan = motor { event motor = 0.1 }
tree Bank = atleast(2, copy(Fan, 3))
case Short { Bank.Fan_2.motor = true }
"""


@pytest.mark.parametrize(
    ("typed", "offered", "not_offered"),
    [
        ('note "N" with figures = "{{‸}}"', "life Pumps", "tree"),
        ('note "N" with figures = """\n"A" {{life}} and {{2 * Fan.‸\n"""', "exact motor", "life"),
        ('note "N" with figures = "{{life}} ‸"', "", "life"),
        ('note "N" with figures = "A"\nnote "O" = "{{‸"', "", "life"),
        ('note "N" on ‸', "Fan Leak", "life"),
        ('require "Label" ‸', "Fan relay", "tree"),
        ("require relay.‸", "upper", "probability"),
        ("require Fan.average(over = ‸", "life", "Fan"),
        ("require Fan.average(over = life) < ‸", "sil", ""),
        ("case C { Fan.‸", "motor", "exact"),
        ("let rate = 2e-6/‸", "h year life", ""),
        ("assess S = sensitivity(background = ‸", "true", "life"),
    ],
)
async def test_completion(editor, typed, offered, not_offered):
    labels = set(await editor.completions(MODEL + typed))
    assert set(offered.split()) <= labels
    assert not set(not_offered.split()) & labels


async def test_a_cold_spare_shows_the_chance_of_two_failures_in_turn(editor):
    assert f"**{1 - 2 / math.e:.4f}**" in await editor.hover(MODEL.replace("t cold", "t co‸ld"))


async def test_an_initiator_shows_no_probability(editor):
    assert "no probability" in await editor.hover(MODEL.replace("event leak", "event le‸ak"))


async def test_a_figure_in_a_note_is_explained(editor):
    note = 'note "N" with figures = "It is {{relay.up‸per(confidence = 0.9)}}."'
    assert "confidence bound" in await editor.hover(MODEL + note)


async def test_numbered_copies_are_renamed_with_their_tree(editor):
    await editor.type(MODEL.replace("tree Fan", "tree ‸Fan"))
    assert [*(await editor.rename("Blower")).values()] == [MODEL.replace("Fan", "Blower")]


@pytest.mark.parametrize("word", ["event_tree", "Wet"])
async def test_an_event_tree_has_its_diagram(editor, word):
    view = await editor.diagram(MODEL.replace(word, f"‸{word}"))
    assert view.tree == "Leak" and "Dry" in view.sheets[0]
