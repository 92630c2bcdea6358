"""The page in real Chromium: without scripts, on a phone, and on paper."""

import re
import shutil
import subprocess

import pytest

from tests.report.samples import PROJECT, product_of_sums, solved

A4_TEXT_WIDTH = 672  # 178 mm in CSS pixels.
LONG = "W" * 90
UNWIELDY = (
    PROJECT.replace("mains", LONG).replace("Pump 1 fails", "泵" * 120).replace("Half", LONG + "_")
)
STICKING_OUT = """() => [...document.querySelectorAll("main table, main svg, main math, h1, h2, p")]
  .filter((each) => each.getBoundingClientRect().right > innerWidth + 1)
  .map((each) => each.outerHTML.slice(0, 200))"""
CELLS_OVERFLOWED = """() => [...document.querySelectorAll(
    "td, th, dd, .ranking span, .controls, .inspector, nav")]
  .filter((each) => each.clientWidth && each.scrollWidth > each.clientWidth + 1)
  .filter((each) => !each.matches(".scale"))
  .map((each) => each.outerHTML.slice(0, 200))"""


def printed_pages(page, tmp_path):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not on PATH")
    page.pdf(path=tmp_path / "report.pdf", prefer_css_page_size=True)
    command = ["pdftotext", "-layout", "-enc", "UTF-8", tmp_path / "report.pdf", "-"]
    return subprocess.check_output(command, encoding="utf-8").split("\f")[:-1]


def test_without_scripts_everything_is_in_view_and_nothing_is_dead(opened):
    page = opened(solved(product_of_sums(2, 90)), scripts=False)
    for part in ("svg.sheet", "tbody tr", "math"):
        assert page.locator(f"{part}:visible").count() == page.locator(part).count() > 3
    assert page.locator("button, input").count() == 0


@pytest.mark.parametrize("language", ["en", "zh"])
def test_it_fits_a_phone_and_a_sheet_of_a4(opened, language):
    page = opened(solved(UNWIELDY), language, width=360)
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 900})
    page.emulate_media(media="print")
    assert page.evaluate(STICKING_OUT) == []


@pytest.mark.parametrize(
    "long", [LONG, "Coolant_loop_A_isolation_V", "一回路冷却剂泵" * 8], ids=len
)
def test_long_names_stay_in_their_cells(opened, long):
    text = PROJECT
    for number, short in enumerate(("mains", "Half", "BothPumps", "Damage", "demand", "bypass")):
        text = text.replace(short, f"{long}{number}")
    page = opened(solved(text))
    page.locator(".cut-sets tr", has_text=f"{long}0").get_by_role("button").first.click()
    page.locator(".chosen-set a.name").first.click()
    assert page.evaluate(CELLS_OVERFLOWED) == []
    page.set_viewport_size({"width": A4_TEXT_WIDTH, "height": 900})
    page.emulate_media(media="print")
    assert page.evaluate(CELLS_OVERFLOWED) == []
    assert page.evaluate(STICKING_OUT) == []


def test_paper_says_how_a_table_is_sorted_and_shows_no_focus(opened):
    page = opened(solved(product_of_sums(2, 3)))
    page.locator("th.product button").first.click()
    page.locator(".node.top").first.press("ArrowDown")
    page.emulate_media(media="print")
    assert page.get_by_text("Sorted by Product, in descending order").is_visible()
    assert page.evaluate("getComputedStyle(document.activeElement).outlineStyle") == "none"


def test_the_document_and_revision_head_every_printed_page(opened, tmp_path):
    pages = printed_pages(opened(solved(PROJECT)), tmp_path)
    for number, text in enumerate(pages, start=1):
        assert re.match(r"\s*Cooling loop safety case, CL-SC-004 +Revision: B", text)
        assert f"Page {number} of {len(pages)}" in text
    assert "FAIL" in pages[0]
    assert "Approved by" in pages[-1]


def test_paper_has_every_row_under_its_heads_whatever_the_screen_hides(opened, tmp_path):
    page = opened(solved(product_of_sums(2, 12), top=200))
    page.locator("#tree-T-cut_sets").get_by_label("Filter").fill("no such row")
    page.locator(".node.top .symbol").click()
    pages = printed_pages(page, tmp_path)
    rows = [re.findall(r"e0_\d+ · e1_\d+ +2 ", text) for text in pages]
    assert sum(map(len, rows)) == 144
    with_rows = [text for text, found in zip(pages, rows, strict=True) if found]
    assert len(with_rows) > 1
    assert all("Cumulative" in text for text in with_rows)
    assert any("Sheet 1 of" in text and "e1_11" in text for text in pages)


def test_the_tallest_sheets_are_printed_whole_and_the_first_with_its_heading(opened, tmp_path):
    page = opened(solved(product_of_sums(1, 90), top=1, importance=False))
    count, pages = page.locator("svg.sheet").count(), printed_pages(page, tmp_path)
    assert "Diagram" in next(text for text in pages if "Sheet 1 of" in text)
    for number in range(2, count + 1):
        assert "From sheet" in next(text for text in pages if f"Sheet {number} of" in text)
