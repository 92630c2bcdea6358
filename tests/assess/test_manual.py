"""The manual's reference says what the signatures say."""

import re
from typing import get_type_hints

import pytest

from fdsl.assess.methods import METHODS
from tests.reference import ROOT

PAGE = "".join((ROOT / "docs" / page).read_text("utf-8") for page in ("assessments.md", "lives.md"))
SECTIONS = dict(re.findall(r"^#+ (.+)\n((?:(?!#).*\n)*)", PAGE, re.MULTILINE))
FITS = SECTIONS["Fits"] + SECTIONS["Tests of a fit"] + SECTIONS["sensitivity"]


@pytest.mark.parametrize("name", METHODS)
def test_a_method_stands_with_its_signature_and_every_field(name):
    assert f"```text {METHODS[name]} ```" in " ".join(SECTIONS[name].split())
    fields = get_type_hints(METHODS[name].function)["return"].field_names()
    text = SECTIONS[name] + (FITS if "all_fire_upper" in fields else "")
    assert [field for field in fields if f"`{field}`" not in text] == []


def test_the_warnings_listed_are_those_that_can_be_given():
    source = "".join(file.read_text("utf-8") for file in (ROOT / "fdsl/assess").rglob("*.py"))
    listed = re.findall(r"^\| `([a-z-]+)` \|", SECTIONS["Refusals and warnings"], re.MULTILINE)
    assert set(listed) == set(re.findall(r'warning\(\s*f?"assess\.([a-z-]+)[."]', source))
