import re

import pytest
import typst

import fdsl
from fdsl.base.equations import equation
from fdsl.report.document import Column, Equations, Paragraph, Table
from fdsl.report.drawing import fonts
from fdsl.report.writers.pdf import as_pdf
from tests.helpers import needs_chinese_font
from tests.report.documents.opening import call, note, pdf_pages, pdf_text, report_of
from tests.report.samples import PROJECT, handbook_example, solved


@pytest.fixture(scope="module")
def project():
    needs_chinese_font()
    return solved(PROJECT).to_pdf()


def test_the_cover_and_the_margins_name_the_document(project):
    cover, *pages = pdf_pages(project)
    assert re.search(r"Revision +B", cover)
    for number, page in enumerate(pages, start=2):
        assert "CL-SC-004" in page
        assert f"Page {number} of {len(pages) + 1}" in page


def test_the_contents_give_the_page_of_each_heading(project):
    pages = pdf_pages(project)
    entries = re.findall(
        r"(?m)^ *([\d.]+) +(\w+).*?(?: ?\.){3,} *(\d+)$", pages[1].replace("\u2060", "")
    )
    assert len(entries) > 30
    for number, word, page in entries:
        assert re.search(rf"(?m)^ *{number} +{word}", pages[int(page) - 1])


def test_it_has_bookmarks_and_no_bitmaps(project):
    assert b"/Outlines" in project
    assert len(call("pdfimages", "-list", "-", given=project).splitlines()) == 2


def test_a_note_has_the_structure_of_a_tagged_pdf():
    pdf = as_pdf(note("# Scope\n- a\n\n| b |\n|---|\n| c |\n\n    d"))
    tags = call("pdfinfo", "-struct", "-", given=pdf).decode().split()
    assert {"H2", "L", "LI", "Table", "TH", "Code"} <= {*tags}


def test_an_equation_is_set_as_mathematics():
    assert "𝑥=𝜇" in pdf_text(report_of(Equations([equation("x = μ")]))).replace(" ", "")


def test_a_long_word_is_broken_and_stays_on_the_page():
    table = Table([Column("name", "Name")] * 2, [["Q" * 300, "Z" * 300]])
    text = pdf_text(report_of(table, Paragraph("K" * 300)))
    assert [*map(text.count, "QZK")] == [300] * 3


def test_a_row_that_is_taller_than_a_page_goes_on_over_it():
    table = Table([Column("name", "Name")] * 2, [["Pump", "why " * 4000]])
    assert pdf_text(report_of(table)).count("why") == 4000


def test_without_fonts_english_is_written_and_chinese_is_refused(monkeypatch):
    monkeypatch.setattr(fonts, "installed", lambda: typst.Fonts(include_system_fonts=False))
    results = solved(
        "tree T = a and b\nevent a = 0.1\nevent b = 0.1\n"
        "common_cause C = beta_factor([a, b], beta = 0.1)"
    )
    assert "ρₖ" in "".join(pdf_pages(results.to_pdf()))
    with pytest.raises(fdsl.ModelError, match="install a Chinese font"):
        results.to_pdf(language="zh")


@pytest.mark.slow
@pytest.mark.parametrize("language", ["en", "zh"])
def test_no_page_is_nearly_empty(language):
    needs_chinese_font()
    pdf = handbook_example().to_pdf(language=language)
    pages = call("pdftotext", "-bbox", "-", "-", given=pdf).decode().split("<page ")[2:]
    top, bottom = 63, 779
    for page in pages:
        lowest = max(y for y in map(float, re.findall(r'yMax="([\d.]+)', page)) if y <= bottom)
        assert lowest - top > (bottom - top) / 4
