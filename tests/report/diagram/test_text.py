import pytest
from hypothesis import given
from hypothesis import strategies as st

from fdsl.report.drawing.text import width, wrapped
from tests.report.diagram.geometry import advances
from tests.report.diagram.trees import CHINESE, ENGLISH

EUROPEAN = [*range(0x20, 0x7F), *range(0xA1, 0x17F), *range(0x391, 0x3CA), *range(0x410, 0x450)]


@pytest.mark.parametrize("bold", [False, True])
def test_no_common_character_is_taken_for_narrower_than_it_is(bold):
    real = advances(bold)
    letters = [*map(chr, EUROPEAN), *"–—‘’“”…‰℃→≤≥≠∞√Ⅷ①"]
    short = [
        x for x in letters if x in real and x != "\xad" and width(x, bold) < 12 * real[x] - 0.01
    ]
    assert short == []


@given(st.lists(st.sampled_from([*ENGLISH, *CHINESE, " ", " ", " "])), st.integers(40, 200))
def test_wrapping_loses_nothing_and_no_line_is_too_long(words, room):
    text = " ".join("".join(words).split())
    lines = wrapped(text, room, 1000)
    assert "".join(lines).replace(" ", "") == text.replace(" ", "")
    assert all(0 < width(line) <= room + 1e-9 for line in lines)


def test_english_breaks_between_words_into_even_lines():
    assert wrapped("Locks release in the bore", 140, 9) == ("Locks release", "in the bore")


def test_a_long_name_breaks_at_its_joints():
    assert wrapped("LOOP_ISOLATION_VALVE", 90, 9) == ("LOOP_", "ISOLATION_", "VALVE")


@pytest.mark.parametrize("room", range(48, 130, 12))
def test_chinese_punctuation_stays_with_its_words(room):
    lines = wrapped("离心销弹簧折断，保险机构（备用）提前解除。", room, 99)
    assert not any(line[0] in "，。）" or line[-1] == "（" for line in lines)


def test_text_that_has_to_be_cut_says_so():
    lines = wrapped("very " * 100 + "long", 120, 3)
    assert len(lines) == 3
    assert lines[-1].endswith("…")
