"""The catalogues, the pages of messages and the snapshots have the same codes."""

import re
from pathlib import Path

import pytest

from fdsl.base import wording
from tests.messages.test_snapshots import FOLDERS
from tests.reference import ROOT

PAGES = {"en": ROOT / "docs/messages.md", "zh": ROOT / "docs/messages.zh.md"}


def holds_a_message(table):
    return isinstance(table, dict) and (
        "message" in table or any(map(holds_a_message, table.values()))
    )


def codes(language):
    return {
        code
        for file in (Path(wording.__file__).parent / language).glob("*.toml")
        for code, table in wording.catalogue_section(language, file.stem).items()
        if holds_a_message(table)
    }


@pytest.mark.parametrize("language", wording.LANGUAGES)
def test_the_page_gives_each_code_once_in_order_with_its_cause_and_cure(language):
    text = PAGES[language].read_text("utf-8")
    assert re.findall(r"^\| `(\S+)` \|(?: [^|\n]+ \|){3}$", text, re.M) == sorted(codes(language))


def test_each_code_has_a_snapshot():
    assert {folder.name.partition(".")[0] for folder in FOLDERS} == codes("en")
