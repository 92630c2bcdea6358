import random

import pytest

pytestmark = pytest.mark.asyncio(loop_scope="session")

MODEL = """\
tree T "🔥" = g or 弹簧 {
  phase before_arming
  gate g = (a or b) and (a or c)
  event 弹簧 = part.spring(P1 = 2e-6, b1 = loaded, b2 = 1, b3 = 1, b4 = 1) because "<b>试验</b>"
  event a = 0.1 event b = 0.2 event c = 0.3
}
let q = 2 * exponential(rate = 0, time = 1) + 0.25
assess R = binomial(trials = 1, confidence = 0.9)
require R.reliability > 0
"""


def at(word):
    return MODEL.replace(word.replace("‸", ""), word, 1)


async def test_an_event_shows_its_derivation_and_the_handbooks_guidance(editor):
    shown = await editor.hover(at("or 弹‸簧"))
    assert "| b1 = 2 `loaded` | Is the part under load as assembled? |" in shown
    assert "(assumed)" in shown and "table 2" in shown and "has more mass" in shown
    assert "**1.600e-5** = 2e-6 × 2 × 1 × 1 × 1 × 4" in shown
    assert r"\<b\>试验\</b\>" in shown


async def test_a_time_and_its_unit_are_shown_in_hours(editor):
    assert "**17520 h**" in await editor.hover("let li‸fe = 2 years")
    assert "1 year = 8760 h" in await editor.hover("let life = 2 ye‸ars")


async def test_a_gate_shows_its_exact_probability(editor):
    assert f"**{0.1 + 0.9 * 0.2 * 0.3:.4f}**" in await editor.hover(at("= ‸g or"))


@pytest.mark.parametrize(
    ("sound", "wrong"),
    [
        ("a or c", "a or d"),
        ("c = 0.3", "c = 3"),
        ("}", "common_cause G = beta_factor([b, c }"),
    ],
)
async def test_a_gate_over_a_mistake_shows_no_figure(editor, sound, wrong):
    assert "model's errors" in await editor.hover(at("= ‸g or").replace(sound, wrong))


async def test_a_gate_that_cannot_be_solved_in_time_says_so(editor):
    chance = random.Random(1)
    sets = (" and ".join(f"e{n}" for n in chance.sample(range(150), 3)) for _ in range(400))
    events = "".join(f"event e{n} = 0.1\n" for n in range(150))
    assert "too large" in await editor.hover(
        f"{events}tree ‸T = {' or '.join(sets)}\nrequire T < 1"
    )


@pytest.mark.parametrize(
    ("word", "shown"),
    [
        ("pa‸rt.spring", "(table 2, clause 5.1.2)"),
        ("part.spr‸ing", "`b2` Was it stress-screened?"),
        ("b‸1", "`unloaded` = 1, `loaded` = 2"),
        ("lo‸aded", "under load"),
        ("before_‸arming", "arming sequence"),
        ("expo‸nential", "exponential(rate, time, dormancy = 1)"),
        ("confi‸dence", "between 0 and 1"),
        ("let ‸q", "**0.25**"),
        ("assess ‸R", "| `failure_upper` | 0.900000 |"),
        ("R.reli‸ability", "**0.100000**"),
    ],
)
async def test_other_words_explain_themselves(editor, word, shown):
    assert shown in await editor.hover(at(word))


async def test_a_word_in_a_comment_means_nothing(editor):
    assert await editor.hover(MODEL + "# part.sp‸ring") is None
