"""The catalogues, the pages of messages and the snapshots have the same codes."""

import re

import pytest

from fdsl.base import wording
from tests.messages.test_snapshots import FOLDERS
from tests.reference import ROOT

PAGES = {"en": ROOT / "docs/messages.md", "zh": ROOT / "docs/messages.zh.md"}


@pytest.mark.parametrize("language", wording.LANGUAGES)
def test_the_page_gives_each_code_once_in_order_with_its_cause_and_cure(language):
    text = PAGES[language].read_text("utf-8")
    assert re.findall(r"^\| `(\S+)` \|(?: [^|\n]+ \|){3}$", text, re.M) == sorted(
        wording.message_codes()
    )


def test_each_code_has_a_snapshot():
    assert {folder.name.partition(".")[0] for folder in FOLDERS} == wording.message_codes()
