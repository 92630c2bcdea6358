"""Where a note stands, and the figures that it quotes."""

import pytest

from fdsl.syntax.formatter import format_content
from tests.helpers import analyze, codes, errors

PLANT = """
let p = 0.2
let mission = 2 years
assess Trials = binomial(trials = 22, failures = 0, confidence = 0.9)
tree T = a and b { event a = p  event b = 0.25 }
gate votes = T.a and T.b or T.a and d or T.b and d
event d = 0.1
tree U = c { event c = 1e-20 }
"""


def said(text, **options):
    results = analyze(f'{PLANT}note "N" with figures = "<{text}>"', **options)
    return results.to_markdown().partition("### N\n\n")[2].partition("\n")[0].strip("\\<>&lgt;")


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("{{T.exact}}", "0.0500"),
        ("{{ p }} and {{T.b}}", "0.2 and 0.250"),
        ("{{100 * T / p}}%", "25%"),
        ("{{Trials.reliability}}", f"{0.1 ** (1 / 22):.4f}"),
        ("{{mission}}", "17520 h (2 years)"),
        ("{{mission / (1 year)}}", "2"),
        ("{{1 - (1 - U.exact)}}", "1.00e-20"),
        ("｛｛p｝｝", "0.2"),
        (r"\{\{p}}", "{{p}}"),
    ],
)
def test_a_figure_takes_the_place_of_its_braces(text, shown):
    assert said(text).replace("\\", "") == shown


def test_a_cut_off_gives_bounds_that_hold_the_value():
    low, _, high = said("{{votes.exact}}", cutoff=0.03).partition(" to ")
    assert float(low) <= 0.085 <= float(high)


def test_a_figure_follows_an_override():
    results = analyze(PLANT + 'note "N" with figures = "{{T}}"', overrides={"p": 0.4})
    (figure,) = results.to_dict()["notes"][0]["figures"]
    assert (figure["text"], figure["value"]) == ("T", pytest.approx(0.1))


def test_a_note_that_asks_for_no_figures_keeps_its_braces():
    assert "{{T.exact}} {{" in analyze(PLANT + 'note "N" = "{{T.exact}} {{"').to_html()


def test_an_event_without_a_number_gives_a_dash_and_a_warning():
    results = analyze('tree T = a\nevent a\nnote "N" with figures = "It is {{T}}."')
    assert "It is —." in results.to_markdown()
    assert "undecided" in codes(results.diagnostics)


@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
@pytest.mark.parametrize(
    ("note", "place"),
    [('"\\"x\\" {{p + nope}}"', (1, 38)), ('"""\n    é {{p}}\n    and {{2*nope}}"""', (3, 13))],
)
def test_a_mistake_is_reported_at_its_place(note, place, line_end):
    (fault,) = errors(f'note "N" with figures = {note}{PLANT}'.replace("\n", line_end))
    assert (fault.code, fault.span.start) == ("unknown-name", place)


def test_notes_stand_first_beside_their_tree_and_last():
    notes = 'note "Z" last = "omega"\nnote "M" on T = "middle"\nnote "A" = "alpha"'
    text = analyze(PLANT + notes).to_markdown()
    marks = ["alpha", "## `T`", "middle", "## `U`", "`Trials`", "\n## Z\n", "SHA-256"]
    assert sorted(marks, key=text.index) == marks


def test_a_note_stands_only_on_a_tree():
    assert codes(errors(PLANT + 'note "N" on p = "x"')) == ["wrong-kind"]


def test_the_words_of_a_header_are_still_names_and_are_formatted():
    text = (
        b"tree last = with or figures\nevent with = 0.1\nevent figures = 0.2\n"
        b'note "A" on last with figures = "{{with}}"\nnote "B" last = "x"\n'
    )
    assert analyze(text.decode()).model.notes[0].tree == "last"
    assert format_content(text.replace(b" with f", b"   with  f"), "m.fdsl").split() == text.split()


@pytest.mark.parametrize("name", ["Paths", "leak"])
def test_a_note_stands_beside_an_event_tree_even_one_named_after_its_event(name):
    paths = f"event_tree {name} = leak {{ sequence Dry = not pump  sequence Wet = pump }}"
    results = analyze(f'event leak = 0.1 event pump = 0.2 {paths} note "N" on {name} = "Words."')
    text = results.to_markdown()
    assert text.count("Words.") == 1
    assert text.partition("Words.")[0].rpartition("\n## ")[2].startswith(f"`{name}`")
