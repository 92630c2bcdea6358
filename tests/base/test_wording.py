import re
from pathlib import Path
from string import Formatter

import pytest

from fdsl import handbook
from fdsl.base import wording

FOLDER = Path(wording.__file__).parent
SECTIONS = sorted({file.stem for file in FOLDER.glob("*/*.toml")} - {"common"})


def entries(table, path=()):
    for key, value in table.items():
        if isinstance(value, dict):
            yield from entries(value, (*path, key))
        else:
            yield ".".join((*path, key)), value


def placeholders(language, section):
    return {
        key: {field for _, field, _, _ in Formatter().parse(text) if field is not None}
        for key, text in entries(wording.catalogue_section(language, section))
    }


@pytest.mark.parametrize("section", SECTIONS)
def test_both_languages_have_the_same_keys_and_placeholders(section):
    assert placeholders("zh", section) == placeholders("en", section)


@pytest.mark.parametrize("section", SECTIONS)
def test_no_english_sentence_is_left_in_the_chinese(section):
    for key, text in entries(wording.catalogue_section("zh", section)):
        prose = re.sub(r"`[^`]*`|\{[^}]*\}", "", text)
        assert not re.search(r"(\b[a-z]{2,} ){4}", prose), key


def test_every_answer_of_the_handbook_has_its_words():
    coefficients = (each for listed in handbook.coefficients().values() for each in listed)
    answers = {answer for each in coefficients for answer in each.answers}
    assert set(wording.catalogue_section("zh", "page")["answer"]) == answers
