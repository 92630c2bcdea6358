"""An office suite opens the documents, and works the workbook out for itself."""

import re

import pytest

from tests.helpers import needs_chinese_font
from tests.report.documents.opening import converted, pdf_pages, workbook
from tests.report.samples import PROJECT, handbook_example, product_of_sums, solved

pytestmark = pytest.mark.slow


def test_it_lays_out_the_word_file_in_both_languages(tmp_path):
    needs_chinese_font()
    results = solved(f"{PROJECT}\nassess R = binomial(trials = 22, confidence = 0.9)")
    files = [tmp_path / "en.docx", tmp_path / "zh.docx"]
    for file in files:
        file.write_bytes(results.to_docx(language=file.stem))
    for pdf, heading in zip(converted(files, "pdf"), ("Cases", "方案对比"), strict=True):
        _, contents, *_ = pages = pdf_pages(pdf)
        page = int(re.search(rf"3 +{heading}[. ]+(\d+)", contents)[1])
        assert re.search(rf"3 +{heading}\n", pages[page - 1])
        assert all("CL-SC-004" in each for each in pages)
        assert "¿" not in "".join(pages)  # Its mark for an equation that it cannot read.


def first_terms(content):
    sheets = (x for x in workbook(content, data_only=True) if x.title.endswith("Minimal cut sets"))
    rows = (row for sheet in sheets for row in sheet.values)
    return [row[3] for row in rows if row[1] == "First term: the sum of all"]


def test_the_recalculated_first_term_is_ours(tmp_path):
    cases = {
        "handbook": handbook_example(),
        "project": solved(PROJECT),
        "cut_short": solved(product_of_sums(3, 4), top=10),
        "edited": solved("tree T = a and b or c\nevent a = 0.1\nevent b = 0.2\nevent c = 0.5"),
    }
    files = [tmp_path / f"{name}.xlsx" for name in cases]
    for file, results in zip(files, cases.values(), strict=True):
        book = workbook(results.to_xlsx())
        if file.stem == "edited":
            book["Events and values"]["B2"] = 0.3
        book.save(file)  # openpyxl drops the saved values.
        assert set(first_terms(file.read_bytes())) == {None}
    *unchanged, edited = map(first_terms, converted(files, "xlsx"))
    for theirs, results in zip(unchanged, cases.values(), strict=False):
        ours = [tree.lead.first_term for tree in results.trees.values()]
        assert theirs == pytest.approx(ours, rel=1e-12, abs=0)
    assert edited == pytest.approx([0.3 * 0.2 + 0.5])
